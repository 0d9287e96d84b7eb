"""The shape of a rule, the ranges of its parameters and the constants of its cost."""

import math
from dataclasses import dataclass

SPLINE_NAMES = ("a1", "a2", "a3", "a4", "a5", "knot1", "knot2", "knot3")
LINK_PARAMETERS = {"exponential": ("a", "b"), "spline": SPLINE_NAMES}
# The quantities whose splines are multiplied to give a magnitude.
FACTORS = ("energy", "power", "vorticity")
# The components of the curl, in the order of the paper's VORTICITY_TYPE 1 to 3.
COMPONENTS = ("longitude", "latitude", "height")


@dataclass(frozen=True)
class RuleShape:
    """Everything about a rule but its parameters. The defaults are the paper's best rule."""

    index_link: str = "exponential"
    combination: str = "sum"
    vorticity: str = "paper"
    vorticity_type: str = "longitude"
    vorticity_scale: float = round(math.e**2, 10)
    power_scale: float = round(math.e**2, 10)

    @property
    def bounded(self) -> bool:
        """Whether training can rule out cells by interval bounds, as it can for the default."""
        simple = self.index_link == "exponential" and self.combination == "sum"
        return simple and self.vorticity_type != "horizontal"

    def links(self, pairs: list[tuple[float, float]]) -> dict[str, str]:
        """The name and kind of every link, in the order of Table S2."""
        on_index = {f"L{km:g}_T{epochs:g}": self.index_link for km, epochs in pairs}
        return on_index | dict.fromkeys(FACTORS, "spline")

    def parameter_names(self, pairs: list[tuple[float, float]]) -> list[str]:
        links = self.links(pairs).items()
        return [f"{link}.{name}" for link, kind in links for name in LINK_PARAMETERS[kind]]


@dataclass(frozen=True)
class CostSettings:
    threshold: float = 3.49
    magnitude_weight: float = 0.5
    count_weight: float = 0.1
    r_max_km: float = 200
