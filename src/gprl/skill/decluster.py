"""Stochastic declustering: how fast earlier events were triggering others where each one struck."""

import math

import numpy as np

from gprl.compiled import compiled
from gprl.skill.etas_laws import REFERENCE_MAGNITUDE, Laws, etas_basis
from gprl.skill.memory import Memory, fade
from gprl.skill.record import Record


def triggered_rates(record: Record, laws: Laws) -> np.ndarray:
    """Targets per day that earlier events trigger in each event's cell, at its instant."""
    basis = etas_basis(record.mag.min())
    by_memory = laws.intensity_table(basis) * np.eye(basis.shape[2])[:, None, None]
    cells = record.nearest_cell
    rates = np.zeros(len(cells))
    memory = Memory(record, basis)
    for month in memory:
        span = record.during(month)
        if span.start == span.stop:
            continue
        events, excess = record.select(span), record.mag[span] - REFERENCE_MAGNITUDE
        fading = fade(events.day - record.month_edges[month], basis.memories_days)
        rates[span] = (memory.field(by_memory)[cells[span]] * fading).sum(axis=1)
        _add_same_month(
            rates[span],
            events.day,
            events.row,
            events.column,
            record.cell_height_km,
            record.cell_width_km(events.row),
            laws.productivity * np.exp(laws.alpha * excess),
            laws.width_km * np.exp(laws.gamma * excess),
            *(laws.c_days, laws.p, laws.q),
        )
    return rates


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
    # The weights need only be rough, so density times area stands in for the cell's integral, and
    # the sum stops at a rate that leaves no doubt.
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
