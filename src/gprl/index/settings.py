"""The choices that define an index. The defaults are those of Table S3."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import pandas as pd

from gprl.catalog.completeness import estimate_completeness, suitable_events_per_epoch
from gprl.catalog.info import CatalogInfo
from gprl.core.grid import DEFAULT_STEP, Box, Grid
from gprl.core.machine import require_memory
from gprl.epochs.frame import Frame
from gprl.epochs.select import select_events

AUTO = "auto"
MONTHS_AT_ONCE = 4  # of `rolling_indexes`. More would be a little faster, but each holds an index.


@dataclass(frozen=True)
class IndexSettings:
    spatial_km: tuple[float, ...] = (10.0, 25.0)
    temporal_epochs: tuple[float, ...] = (3.0, 6.0)
    step: tuple[float, float, float] = DEFAULT_STEP
    history_epochs: int = 119
    normalisation: str = "upper_bound"
    bound_epochs: float = 60
    events_per_epoch: float | str = AUTO
    smallest_magnitude: float | None = None

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> "IndexSettings":
        lists = ("spatial_km", "temporal_epochs", "step")
        tuples = {key: tuple(map(float, values[key])) for key in lists if key in values}
        return cls(**{**values, **tuples})

    @property
    def pairs(self) -> list[tuple[float, float]]:
        """Every (L, T), in the order of Table S2."""
        return list(product(self.spatial_km, self.temporal_epochs))

    @property
    def is_local(self) -> bool:
        """Whether a cell's index is its own sum over events, whatever the rest of the map holds."""
        return self.normalisation != "min_max"

    @property
    def memory(self) -> int:
        """How many months of the history matter. Past 8 T, a weight is under 1e-13."""
        return min(self.history_epochs, math.ceil(8 * max(self.temporal_epochs)) + 1)

    @property
    def kept_epochs(self) -> int:
        """How many months `rolling_indexes` makes room for."""
        return self.memory + MONTHS_AT_ONCE

    def frame(self, box: Box, target: int) -> Frame:
        return Frame(Grid(box, self.step), target, self.history_epochs)

    def large_enough(self, events: pd.DataFrame) -> pd.DataFrame:
        least = self.smallest_magnitude
        return events if least is None else events[events["mag"] >= least]

    def events_read(self, events: pd.DataFrame, box: Box, epochs: range) -> pd.DataFrame:
        return self.large_enough(select_events(events, box, epochs))

    def scale_for(self, history: pd.DataFrame, catalog: CatalogInfo) -> float:
        """`events_per_epoch` as a number. `auto` follows the completeness of the box's history."""
        if not isinstance(self.events_per_epoch, str):
            return self.events_per_epoch
        own = estimate_completeness(history["mag"].to_numpy())
        return suitable_events_per_epoch((catalog.complete_from or 0) if own is None else own)

    def for_rule(self, own: "IndexSettings") -> "IndexSettings":
        """These settings, but where they say `auto`, with the number among a rule's `own`."""
        is_auto = self.events_per_epoch == AUTO
        return replace(self, events_per_epoch=own.events_per_epoch) if is_auto else self

    def memory_bytes(self, grid: Grid) -> float:
        """The measured peak of a process that holds this index and trains on it."""
        return 4e8 + grid.size * (700 + 400 * len(self.pairs))

    def rolling_memory_bytes(self, grid: Grid) -> float:
        """What `rolling_indexes` allocates: the kept months' sums for each L, and some indexes."""
        sums = 32 * self.kept_epochs * len(self.spatial_km)
        return grid.size * (200 + sums + (MONTHS_AT_ONCE + 2) * 64 * len(self.pairs))

    def check_memory(self, grid: Grid) -> None:
        work = f"a grid of {grid.size:,} cells"
        require_memory(self.memory_bytes(grid), work, "use a larger step or a smaller box")

    def check_rolling_memory(self, box: Box) -> None:
        grid = Grid(box, self.step)
        work = f"the index of {grid.size:,} cells"
        require_memory(self.rolling_memory_bytes(grid), work, "choose a smaller box")
