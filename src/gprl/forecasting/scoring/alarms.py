"""Forecasts read as alarms: the paper's cost, hits and misses, and the months of large events."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from gprl.core.months import month_label
from gprl.core.sphere import wrapped
from gprl.forecasting.mapped_events import MappedEvents
from gprl.rule.cost import alarm_magnitude, score
from gprl.rule.settings import CostSettings


def largest_magnitudes(mapped: MappedEvents) -> np.ndarray:
    """Each cell's largest scored event as [month, cell], and 0 where it had none."""
    largest, scored = np.zeros(mapped.counts.shape), mapped.select(mapped.is_scored)
    np.maximum.at(largest, (scored.month, scored.cell), scored.mag)
    return largest


def alarms_from_rates(rates: np.ndarray, threshold: float) -> np.ndarray:
    """Alarm each month's likeliest cells, as many as should have an event. Returns magnitudes."""
    active = np.rint(-np.expm1(-rates).sum(axis=1, keepdims=True))
    magnitudes = np.zeros(rates.shape)
    for month, count in enumerate(active[:, 0].astype(int)):
        if count:
            likely = np.flatnonzero(rates[month] >= np.partition(rates[month], -count)[-count])
            chosen = likely[np.argsort(-rates[month, likely], kind="stable")[:count]]
            magnitudes[month, chosen] = alarm_magnitude(threshold)
    return magnitudes


def alarm_scores(
    predicted: np.ndarray, observed: np.ndarray, mapped: MappedEvents
) -> dict[str, Any]:
    """The paper's cost of magnitudes [month, cell], averaged over months, and hits and misses."""
    settings = CostSettings(threshold=mapped.threshold)
    months = zip(predicted.astype(float), observed, strict=True)
    costs = [score(*month, mapped.grid, settings).cost for month in months]
    above = ((each > mapped.threshold)[:, mapped.in_region] for each in (predicted, observed))
    return {"cost": float(np.mean(costs)), **_tally(*above)}


def large_event_months(
    mapped: MappedEvents, predictions: Mapping[str, np.ndarray], least_magnitude: float
) -> list[dict[str, Any]]:
    """A row for each large event and rule: the prediction in its cell, and the month's hits."""
    large = mapped.select(mapped.is_scored & (mapped.mag >= least_magnitude))
    longitude, latitude, _ = mapped.grid.centres
    return [
        {
            "month": month_label(mapped.first_epoch + month),
            "magnitude": float(magnitude),
            "longitude": float(wrapped(longitude[cell])),
            "latitude": float(latitude[cell]),
            "model": name,
            "predicted": float(predicted[month, cell]),
            "alarmed": bool(predicted[month, cell] > mapped.threshold),
            **_tally(predicted[month] > mapped.threshold, mapped.counts[month] > 0),
        }
        for month, cell, magnitude in zip(large.month, large.cell, large.mag, strict=True)
        for name, predicted in predictions.items()
    ]


def _tally(alarmed: np.ndarray, active: np.ndarray) -> dict[str, Any]:
    return {
        "hits": int((alarmed & active).sum()),
        "misses": int((~alarmed & active).sum()),
        "alarmed_share": float(alarmed.mean()),
    }
