"""The shape of a rule, the ranges of its parameters and the constants of its cost."""

from dataclasses import dataclass

from gprl.core.errors import InputError
from gprl.rule.quantities import E_SQUARED, QUANTITIES
from gprl.rule.user_field import UserField

SPLINE_NAMES = ("a1", "a2", "a3", "a4", "a5", "knot1", "knot2", "knot3")
LINK_PARAMETERS = {"exponential": ("a", "b"), "spline": SPLINE_NAMES}
PAPER_FACTORS = ("energy", "power", "vorticity")

_CELL_COLUMNS = ("longitude", "latitude", "depth", "predicted", "observed")


@dataclass(frozen=True)
class RuleShape:
    """Everything about a rule but its parameters. The defaults are the paper's best rule.

    `factors` names the quantities, and the user's `fields`, whose splines are multiplied.
    """

    index_link: str = "exponential"
    combination: str = "sum"
    vorticity: str = "paper"
    vorticity_type: str = "longitude"
    vorticity_scale: float = E_SQUARED
    power_scale: float = E_SQUARED
    factors: tuple[str, ...] = PAPER_FACTORS
    fields: tuple[UserField, ...] = ()

    def __post_init__(self) -> None:
        # A config or a rule file gives lists and mappings.
        fields = [UserField(**each) if isinstance(each, dict) else each for each in self.fields]
        object.__setattr__(self, "fields", tuple(fields))
        object.__setattr__(self, "factors", tuple(self.factors))
        known = [*QUANTITIES, *(field.name for field in fields)]
        for field in fields:
            if known.count(field.name) > 1 or field.name in _CELL_COLUMNS:
                raise InputError(f"setting shape.fields: the name {field.name} is taken; change it")
        for name in self.factors:
            if name not in known:
                raise InputError(
                    f"setting shape.factors has {name!r}; use {', '.join(known)}, or add a field "
                    "of that name to shape.fields"
                )

    @property
    def used_fields(self) -> dict[str, UserField]:
        """The user's fields that are among the factors, by name."""
        return {field.name: field for field in self.fields if field.name in self.factors}

    def sigmoid_scale(self, quantity: str) -> float | None:
        """The factor on a quantity inside its sigmoid. The energy has no sigmoid."""
        chosen = {"energy": None, "power": self.power_scale, "vorticity": self.vorticity_scale}
        return chosen.get(quantity, QUANTITIES[quantity].scale)

    def links(self, pairs: list[tuple[float, float]]) -> dict[str, str]:
        """The name and kind of every link, in the order of Table S2."""
        on_index = {f"L{km:g}_T{epochs:g}": self.index_link for km, epochs in pairs}
        return on_index | dict.fromkeys(self.factors, "spline")

    def parameter_names(self, pairs: list[tuple[float, float]]) -> list[str]:
        links = self.links(pairs).items()
        return [f"{link}.{name}" for link, kind in links for name in LINK_PARAMETERS[kind]]


@dataclass(frozen=True)
class CostSettings:
    threshold: float = 3.49
    magnitude_weight: float = 0.5
    count_weight: float = 0.1
    r_max_km: float = 200
