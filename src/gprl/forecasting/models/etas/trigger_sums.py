"""What the likelihood of ETAS needs from the events, reduced once so that a fit takes seconds."""

from dataclasses import dataclass

import numpy as np

from gprl.forecasting.gaussians import share_in_region
from gprl.forecasting.mapped_events import MappedEvents
from gprl.forecasting.running_sums import Basis, fade, sums_at


@dataclass(frozen=True)
class TriggerSums:
    """Sums over events that do not depend on the laws, with one entry for each entry of a `Basis`.

    Multiplied by a table of the laws, `at_events` [event, basis] gives the triggered rate at each
    fitted event, and `total` gives that rate's integral over the region and the fitted months.
    """

    at_events: np.ndarray
    total: np.ndarray


def trigger_sums(mapped: MappedEvents, basis: Basis) -> tuple[TriggerSums, TriggerSums]:
    """Two `TriggerSums`s: from all events before each instant, and from earlier months alone."""
    fitted = mapped.select(mapped.fitted_events)
    starts = mapped.month_edges[fitted.month]
    tents, km, memories = basis.tent_matrix(mapped.mag), basis.ranges_km, basis.memories_days
    opening = sums_at(mapped, km, tents, memories, starts, fitted.cell)
    instant = opening * fade(fitted.day - starts, memories).astype("f4")[:, None, None]
    opening *= mapped.month_lengths[fitted.month, None, None, None]
    for month in np.unique(fitted.month):
        now, span = fitted.during(month), mapped.during(month)
        points = fitted.day[now], fitted.cell[now]
        instant[now] += sums_at(mapped.select(span), km, tents[span], memories, *points)
    for indexes in (instant, opening):
        indexes[indexes < 1e-14] = 0
    over_time, over_months = _totals(mapped, basis)
    flat = (len(starts), -1)
    return TriggerSums(instant.reshape(flat), over_time), TriggerSums(
        opening.reshape(flat), over_months
    )


def _totals(mapped: MappedEvents, basis: Basis) -> tuple[np.ndarray, np.ndarray]:
    """Both totals: the sums fade continuously, or keep their start-of-month values."""
    days, edges = basis.memories_days, mapped.month_edges
    held, over_time, over_months = np.zeros((3, *basis.shape))
    for month in range(mapped.months):
        events = mapped.select(mapped.during(month))
        inside = share_in_region(events, basis.ranges_km)
        added = inside[:, :, None] * basis.tent_matrix(events.mag)[:, None]
        left = (edges[month + 1] - events.day)[:, None] / days
        length = (edges[month + 1] - edges[month]) / days
        if month in mapped.fitted_months:
            over_months += held * mapped.month_lengths[month]
            over_time -= days * (
                held * np.expm1(-length) + np.tensordot(added, np.expm1(-left), (0, 0))
            )
        held = held * np.exp(-length) + np.tensordot(added, np.exp(-left), (0, 0))
    return over_time.ravel(), over_months.ravel()
