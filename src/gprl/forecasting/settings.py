"""The choices of the walk-forward test."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gprl.core.errors import InputError, name_of
from gprl.core.grid import Box, Grid
from gprl.core.months import month_label, parse_epoch

CELL_DEGREES = 0.1
LEAST_TRAINING_MONTHS = 24
CALIFORNIA = (-125, -114, 32, 42)
SKILL_FIGURES = ("gain", "accumulation", "molchan", "numbers", "links")

_ALL_DEPTHS_KM = 1e4
_MOST_CELLS = 100_000


def map_grid(edges: Sequence[float]) -> Grid:
    """The 0.1° cells of the box W E S N, in a single layer that holds every depth."""
    name = " ".join(f"{edge:g}" for edge in edges[:4])
    try:
        box = Box.parse([*edges[:4], -_ALL_DEPTHS_KM, _ALL_DEPTHS_KM])
    except InputError:
        raise InputError(f"box {name} is inverted or off the globe; the order is W E S N") from None
    sides = [extent / CELL_DEGREES for extent in box.extent[:2]]
    if any(side < 0.5 or abs(side - round(side)) > 1e-6 for side in sides):
        raise InputError(f"the sides of box {name} must be multiples of {CELL_DEGREES} degrees")
    grid = Grid(box, (CELL_DEGREES, CELL_DEGREES, 2 * _ALL_DEPTHS_KM))
    if grid.size > _MOST_CELLS or box.extent[0] > 60:
        raise InputError(
            f"box {name} has {grid.size:,} cells; forecasts are regional, so choose a box of at "
            f"most {_MOST_CELLS:,} cells and 60 degrees of longitude"
        )
    return grid


@dataclass(frozen=True)
class SkillSettings:
    box: Sequence[float] = CALIFORNIA
    threshold: float = 3.49
    smallest_magnitude: float = 2.0
    test_starts: Sequence[str] = ("2010-01", "2019-11")
    test_end: str | None = None
    rules: Sequence[str] = ("published", "south", "south_penalty")
    rule_depths_km: Sequence[float] = (-10, 30)
    large_magnitude: float = 6.5
    export_months: Sequence[str] = ()
    resamples: int = 2000
    seed: int = 0
    # Only `gprl forecast` and `gprl skill` set these two.
    depths_km: Sequence[float] | None = None  # the top and bottom of the events used; None is any
    cells: Sequence[int] | None = None  # those of the box that make up the region; None is all

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> "SkillSettings":
        tuples = {key: tuple(value) for key, value in values.items() if isinstance(value, list)}
        return cls(**{**values, **tuples})

    def __post_init__(self) -> None:
        map_grid(self.box)
        Box.parse([*self.box, *self.rule_depths_km])
        starts = [*map(parse_epoch, self.test_starts)]
        if starts != sorted(set(starts)):
            raise InputError(
                f"give {name_of('skill.test_starts')} in order of time, each month once"
            )
        if self.test_end is not None and parse_epoch(self.test_end) < starts[0]:
            raise InputError(
                f"{name_of('skill.test_end')} is before the test's start; choose a later month"
            )
        for month in map(parse_epoch, self.export_months):
            if month < starts[0]:
                raise InputError(f"export_months has {month_label(month)}, before the test starts")

    @property
    def grid(self) -> Grid:
        return map_grid(self.box)

    def periods(self, catalog: str, epochs: range) -> list[range]:
        """The test periods as ranges of epochs, cut off where the catalog's months `epochs` end."""
        starts = [*map(parse_epoch, self.test_starts)]
        if not epochs.start + LEAST_TRAINING_MONTHS <= starts[0] < epochs.stop:
            raise InputError(
                f"catalog {catalog} has whole months from {month_label(epochs.start)} to "
                f"{month_label(epochs.stop - 1)}, but the test starts in {month_label(starts[0])}; "
                f"set {name_of('skill.test_starts')} within it, {LEAST_TRAINING_MONTHS} months or "
                "more after its start"
            )
        stop = epochs.stop
        if self.test_end is not None:
            stop = min(stop, parse_epoch(self.test_end) + 1)
        starts = [start for start in starts if start < stop]
        return [range(*pair) for pair in zip(starts, [*starts[1:], stop], strict=True)]
