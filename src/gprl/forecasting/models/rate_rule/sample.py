"""The cells and months on which the rate rule is fitted."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gprl.forecasting.gaussians import widen
from gprl.forecasting.mapped_events import MappedEvents, tempered
from gprl.forecasting.models.rate_rule.indexes import (
    MEMORIES_DAYS,
    RANGES_KM,
    per_month,
    regional_rates,
    smoothed_indexes,
)
from gprl.forecasting.models.rate_rule.marks import MARKS, marks
from gprl.forecasting.running_sums import running_maps, sums_at, without_tiny
from gprl.forecasting.smoothing import active_cell_maps

_SAMPLE_SIZE = 16_000


@dataclass(frozen=True)
class Sample:
    """The *points* of a fit: every cell-month with a scored event, and a draw of the empty ones.

    `sums` is [point, range x mark x memory], and `smoothed` is [point, map]. `exposure` is how many
    cell-months a point stands for: its month's length divided by its chance of being drawn.
    """

    sums: np.ndarray
    smoothed: np.ndarray
    counts: np.ndarray
    exposure: np.ndarray

    @cached_property
    def tempered(self) -> np.ndarray:
        return tempered(self.counts)


def draw_sample(mapped: MappedEvents, seed: int) -> Sample:
    weights = marks(mapped)
    chances = _chances(mapped, weights[:, list(MARKS).index("exp(m)")])
    months, cells = np.nonzero(np.random.default_rng(seed).random(chances.shape) < chances)
    local = sums_at(mapped, RANGES_KM, weights, MEMORIES_DAYS, mapped.month_edges[months], cells)
    local *= per_month(mapped)[months, None, None]
    regional = regional_rates(mapped, weights)
    even = regional[months, None] * mapped.area_shares[cells, None, None, None]
    return Sample(
        np.concatenate([without_tiny(local), without_tiny(even)], axis=1).reshape(len(cells), -1),
        smoothed_indexes(mapped, regional, months, cells),
        mapped.counts[months, cells],
        mapped.month_lengths[months] / chances[months, cells],
    )


def _chances(mapped: MappedEvents, sizes: np.ndarray) -> np.ndarray:
    """The chance of drawing each [month, cell]: higher near recent or long-run activity.

    A poor choice here adds noise but no bias, since every point is weighted by 1 / chance.
    """
    km, memories = 15.0, np.array([7.0, 120.0])
    readouts = np.tile(1 / memories, (mapped.months, 1, 1))
    sums = running_maps(
        mapped, km, np.c_[sizes, sizes], memories, mapped.month_edges[:-1], readouts
    )
    recent = widen(sums[:, 0], mapped, km) + np.float32(1e-12)
    usual = active_cell_maps(mapped)[..., -1].astype(np.float32)[np.arange(mapped.months) // 12]
    fitted = np.outer(np.arange(mapped.months) >= mapped.fitted_months.start, mapped.in_region)
    mixture = ((0.3, recent * fitted), (0.35, usual * fitted), (0.35, np.sqrt(usual) * fitted))
    chances = _SAMPLE_SIZE * sum(share * part / part.sum() for share, part in mixture)
    return np.where((mapped.counts > 0) & fitted, 1, np.minimum(chances, 1))
