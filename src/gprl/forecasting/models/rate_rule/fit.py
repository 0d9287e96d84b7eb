"""Adapting the pooled rate rule to one region, by penalised Poisson likelihood."""

import numpy as np

from gprl.forecasting.development_regions import regions_seen
from gprl.forecasting.mapped_events import MappedEvents
from gprl.forecasting.models.rate_rule.adaptation import DIRECTIONS, PRECISION, SHIFTS, adapted
from gprl.forecasting.models.rate_rule.formula import Formula
from gprl.forecasting.models.rate_rule.model import RateRule
from gprl.forecasting.models.rate_rule.pooling import read_pooled
from gprl.forecasting.models.rate_rule.sample import Sample, draw_sample
from gprl.forecasting.models.search import search


def fit_rate_rule(mapped: MappedEvents, seed: int = 0) -> RateRule:
    """If the pooled rule learned from the months to forecast, use one that left this region out."""
    seen = regions_seen(mapped.grid.box, mapped.first_epoch + mapped.months)
    return fit_to_sample(draw_sample(mapped, seed), read_pooled(without=next(iter(seen), None)))


def fit_to_sample(sample: Sample, pooled: Formula) -> RateRule:
    """Fit the shifts to `tempered` counts, then scale the rate to match the true event total."""
    events = sample.tempered.sum()

    def cost(shifts: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = adapted(pooled.vector, shifts).cost(sample)
        pull = PRECISION @ shifts
        return (value + shifts @ pull / 2) / events, (DIRECTIONS @ gradient + pull) / events

    shifts, outcome = search(cost, np.zeros(len(SHIFTS)), [(-10, 10)] * len(SHIFTS), list(SHIFTS))
    formula = adapted(pooled.vector, shifts)
    level = sample.counts.sum() / (formula.rate(formula.indexes(sample)) @ sample.exposure)
    return RateRule(formula, float(level), dict(zip(SHIFTS, shifts.tolist(), strict=True)), outcome)
