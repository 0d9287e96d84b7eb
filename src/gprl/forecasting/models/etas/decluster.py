"""Stochastic declustering (Zhuang, Ogata and Vere-Jones 2002).

No event is labelled an aftershock. Instead each gets its chance of being a background event,

    background rate / (background rate + rate triggered by earlier events),

with both rates taken where and when it struck.
"""

import math

import numpy as np

from gprl.core.compiled import compiled
from gprl.forecasting.gaussians import RANGES_KM, axis_shares
from gprl.forecasting.mapped_events import MONTH_DAYS, MappedEvents
from gprl.forecasting.models.etas.laws import MEMORIES_DAYS, REFERENCE_MAGNITUDE, Laws
from gprl.forecasting.running_sums import fade, without_tiny

_BATCH_EVENTS = 64


def background_chances(mapped: MappedEvents, laws: Laws, background: np.ndarray) -> np.ndarray:
    """Each event's chance of being untriggered. `background` [year, cell] is a monthly rate."""
    spontaneous = background[mapped.month // 12, mapped.nearest_cell] / MONTH_DAYS
    return spontaneous / (spontaneous + triggered_rates(mapped, laws))


def triggered_rates(mapped: MappedEvents, laws: Laws) -> np.ndarray:
    """Scored events per day that earlier events trigger in each event's cell, at its instant."""
    cells, edges = mapped.nearest_cell, mapped.month_edges
    rates, by_memory = np.zeros(len(cells)), laws.in_time()
    # What the events of earlier months trigger in every cell, as [memory, cell].
    held = np.zeros((len(MEMORIES_DAYS), mapped.grid.size), np.float32)
    for month in range(mapped.months):
        span = mapped.during(month)
        events, excess = mapped.select(span), mapped.mag[span] - REFERENCE_MAGNITUDE
        fading = fade(events.day - edges[month], MEMORIES_DAYS)
        rates[span] = (held[:, cells[span]].T * fading) @ by_memory
        held *= fade(edges[month + 1] - edges[month], MEMORIES_DAYS).astype(np.float32)[:, None]
        held *= held > 1e-20
        for first in range(0, len(events.day), _BATCH_EVENTS):
            batch = events.select(slice(first, first + _BATCH_EVENTS))
            fading = without_tiny(fade(edges[month + 1] - batch.day, MEMORIES_DAYS))
            held += fading.T @ _kernels(batch, laws)
        _add_same_month(
            rates[span],
            events.day,
            events.row,
            events.column,
            mapped.cell_height_km,
            mapped.cell_width_km(events.row),
            laws.productivity * np.exp(laws.alpha * excess),
            laws.width_km * np.exp(laws.gamma * excess),
            *(laws.c_days, laws.p, laws.q),
        )
    return rates


def _kernels(events: MappedEvents, laws: Laws) -> np.ndarray:
    """[event, cell]: each event's productivity, spread by the spatial law."""
    along, across = axis_shares(events, RANGES_KM)
    shares = laws.in_space(events.mag).T
    along *= np.where(shares > 1e-12, shares, 0).astype(np.float32)[:, :, None]
    return (along.mT @ across).reshape(len(shares), -1)


@compiled
def _add_same_month(
    rates: np.ndarray,
    day: np.ndarray,
    row: np.ndarray,
    column: np.ndarray,
    cell_height: float,
    cell_width: np.ndarray,
    productivity: np.ndarray,
    width: np.ndarray,
    c_days: float,
    p: float,
    q: float,
) -> None:
    """Add what earlier events of the same month trigger, which the running sums do not hold yet.

    Two shortcuts keep this quick in a great sequence. The kernel's share of a cell is taken as
    its density at the event times the cell's area. And the sum stops once it passes one event a
    day: that is far above any background, so the event is an aftershock whatever else is added.
    """
    for event in range(len(day)):
        area = cell_height * cell_width[event]
        for source in range(event - 1, -1, -1):
            north = (row[event] - row[source]) * cell_height
            east = (column[event] - column[source]) * cell_width[event]
            spread = width[source] ** 2
            share = area * q / (math.pi * spread)
            share *= (1 + (north**2 + east**2) / spread) ** -(1 + q)
            age = day[event] - day[source]
            rates[event] += productivity[source] * min(share, 1.0) * (age + c_days) ** -p
            if rates[event] > 1:
                break
