"""The choices that define an index. The defaults are those of Table S3."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

from gprl.catalog.completeness import (
    BUNDLED_EVENTS_PER_EPOCH,
    PAPER_EVENTS_PER_EPOCH,
    suitable_events_per_epoch,
)
from gprl.catalog.info import CatalogInfo
from gprl.core.errors import logger
from gprl.core.grid import DEFAULT_STEP, Box, Grid
from gprl.core.machine import require_memory
from gprl.epochs.frame import Frame

MONTHS_AT_ONCE = 4  # of `rolling_indexes`. More would be a little faster, but each holds an index.


@dataclass(frozen=True)
class IndexSettings:
    spatial_km: tuple[float, ...] = (10.0, 25.0)
    temporal_epochs: tuple[float, ...] = (3.0, 6.0)
    step: tuple[float, float, float] = DEFAULT_STEP
    history_epochs: int = 119
    normalisation: str = "upper_bound"
    bound_epochs: float = 60
    events_per_epoch: float | str = "auto"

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
    def kept_epochs(self) -> int:
        """How many months `rolling_indexes` makes room for. Past 8 T, a weight is under 1e-13."""
        mattering = min(self.history_epochs, math.ceil(8 * max(self.temporal_epochs)) + 1)
        return mattering + MONTHS_AT_ONCE

    def frame(self, box: Box, target: int) -> Frame:
        return Frame(Grid(box, self.step), target, self.history_epochs)

    def events_per_epoch_for(self, catalog: CatalogInfo) -> float:
        if not isinstance(self.events_per_epoch, str):
            return self.events_per_epoch
        return BUNDLED_EVENTS_PER_EPOCH if catalog.bundled else PAPER_EVENTS_PER_EPOCH

    def warn_if_unsuited(self, catalog: CatalogInfo) -> None:
        """Warn if `events_per_epoch: auto` is far too large here. A number is the user's choice."""
        if self.events_per_epoch != "auto" or catalog.complete_from is None:
            return
        used, suited = (
            self.events_per_epoch_for(catalog),
            suitable_events_per_epoch(catalog.complete_from),
        )
        if self.normalisation == "upper_bound" and used >= 5 * suited:
            logger.warning(
                f"{catalog.name} is complete from about M{catalog.complete_from:.1f}, which suits "
                f"index.events_per_epoch: {suited:g} (--events-per-epoch {suited:g}); "
                f"it is now {used:g}"
            )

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
