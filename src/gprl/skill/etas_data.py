"""What the likelihood of ETAS needs from a record, reduced once so that a fit takes seconds."""

import math
from dataclasses import dataclass

import numpy as np

from gprl.compiled import compiled
from gprl.skill.kernels import interval_share, share_in_region
from gprl.skill.memory import Basis, Memory, fade
from gprl.skill.record import Record


@dataclass(frozen=True)
class Exposure:
    """Basis indexes [target, basis] in the targets' cells, and their total over region and time."""

    at_targets: np.ndarray
    total: np.ndarray


def exposures(record: Record, basis: Basis) -> tuple[Exposure, Exposure]:
    """The indexes at the instant of each fitted target, and at the start of its month."""
    targets = np.flatnonzero(record.is_target & (record.month >= record.fitted_months.start))
    instant = np.zeros((len(targets), *basis.shape), np.float32)
    opening = np.zeros_like(instant)
    memory = Memory(record, basis)
    scratch = (*basis.tents(record.mag), np.zeros(len(basis.memories_days), np.float32))
    places = (record.day, record.row, record.column, record.cell_width_km(record.row))
    for month in memory:
        span = record.during(month)
        now = slice(*np.searchsorted(targets, [span.start, span.stop]))
        if now.start == now.stop:
            continue
        cells, which = np.unique(record.cell[targets[now]], return_inverse=True)
        opening[now] = memory.at(cells)[which] * record.month_lengths[month]
        fading = fade(record.day[targets[now]] - record.month_edges[month], basis.memories_days)
        instant[now] = opening[now] * (fading / record.month_lengths[month])[:, None, None]
        scales = (record.cell_height_km, basis.ranges_km, basis.memories_days)
        _add_same_month(instant[now], targets[now], span.start, *places, *scales, *scratch)
    for indexes in (instant, opening):
        indexes[indexes < 1e-14] = 0
    over_time, over_months = _totals(record, basis)
    flat = (len(targets), -1)
    return Exposure(instant.reshape(flat), over_time), Exposure(opening.reshape(flat), over_months)


def _totals(record: Record, basis: Basis) -> tuple[np.ndarray, np.ndarray]:
    days, edges = basis.memories_days, record.month_edges
    held, over_time, over_months = np.zeros((3, *basis.shape))
    for month in range(record.months):
        events = record.select(record.during(month))
        inside = share_in_region(events, basis.ranges_km)
        added = inside[:, :, None] * basis.tent_matrix(events.mag)[:, None]
        left = (edges[month + 1] - events.day)[:, None] / days
        length = (edges[month + 1] - edges[month]) / days
        if month in record.fitted_months:
            over_months += held * record.month_lengths[month]
            over_time -= days * (
                held * np.expm1(-length) + np.tensordot(added, np.expm1(-left), (0, 0))
            )
        held = held * np.exp(-length) + np.tensordot(added, np.exp(-left), (0, 0))
    return over_time.ravel(), over_months.ravel()


@compiled
def _add_same_month(
    indexes: np.ndarray,
    targets: np.ndarray,
    first_event: int,
    day: np.ndarray,
    row: np.ndarray,
    column: np.ndarray,
    width_km: np.ndarray,
    height_km: float,
    ranges_km: np.ndarray,
    memories_days: np.ndarray,
    lower: np.ndarray,
    tents: np.ndarray,
    fading: np.ndarray,
) -> None:
    for slot, target in enumerate(targets):
        for source in range(first_event, target):
            age = day[target] - day[source]
            if age <= 0:
                break
            for k, memory in enumerate(memories_days):
                fading[k] = math.exp(-age / memory) if age < 25 * memory else 0.0
            north, east = int(row[target]) - row[source], int(column[target]) - column[source]
            gap_km = max(
                (abs(north + 0.5) - 0.5) * height_km, (abs(east + 0.5) - 0.5) * width_km[source]
            )
            for rung, km in enumerate(ranges_km):
                if gap_km > 5 * km:
                    continue
                share = interval_share(north, km / height_km)
                share *= interval_share(east, km / width_km[source])
                for side in range(2):
                    weight = np.float32(share * tents[source, side])
                    channels = indexes[slot, rung, lower[source] + side]
                    for k in range(len(fading)):
                        channels[k] += weight * fading[k]
