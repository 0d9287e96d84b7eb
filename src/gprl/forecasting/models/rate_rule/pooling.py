"""Learning the rate rule's links from several regions at once, and the file that holds them."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.optimize import minimize

from gprl.catalog.load import load_region
from gprl.core.months import parse_epoch
from gprl.core.storage import PACKAGE, read_json, write_json
from gprl.forecasting.development_regions import DEVELOPMENT_REGIONS, FIRST_TEST_MONTH
from gprl.forecasting.models.rate_rule.adaptation import (
    DIRECTIONS,
    FIRST_EXPONENTS,
    LOG_MEMORIES,
    LOG_RANGES,
    PRECISION,
    adapted,
)
from gprl.forecasting.models.rate_rule.formula import Formula
from gprl.forecasting.models.rate_rule.sample import Sample, draw_sample
from gprl.forecasting.periods import split_events

POOLED_FILE = PACKAGE / "data/rate_rule.json"

# Each region's likelihood is scaled to this many events, so that all regions count equally.
_EVENTS_A_REGION = 2000

# The search is stopped early on purpose: run to its end, it carries less well to other regions.
_ITERATIONS = 90

# Learning starts from five broad indexes: two of recent large events, two of lasting activity, and
# one of the surroundings. A Gaussian prior of this precision draws it back to them.
_START = Formula.of(
    by_range=np.maximum(-((LOG_RANGES - np.log([[6], [20], [8], [30], [300]])) ** 2) / 3, -5),
    by_memory=np.maximum(
        -((LOG_MEMORIES - np.log([[5], [30], [5000], [5000], [500]])) ** 2) / 8, -5
    ),
    by_mark=np.array([[0, 0, 0, 0, 1, 1, 1]] * 2 + [[0, 1.5, 1.5, 1.5, 0, 0, 0]] * 2 + [[0] * 7]),
    exponents=FIRST_EXPONENTS,
    log_amplitudes=-1.2,
).vector
_PRECISION = Formula.of(by_range=1, by_mark=1, by_memory=1, exponents=10, log_amplitudes=0.1).vector

# The search divides the parameters by these scales, so that a step in each matters about equally.
_STEPS = Formula.of(by_range=4, by_mark=4, by_memory=4, exponents=0.4, log_amplitudes=1).vector


def development_sample(region: str) -> Sample:
    """A sample of one development region, from the months before FIRST_TEST_MONTH."""
    first = parse_epoch(FIRST_TEST_MONTH)
    catalog = load_region(region, DEVELOPMENT_REGIONS[region].box)
    return draw_sample(
        split_events(catalog, DEVELOPMENT_REGIONS[region], range(first, first + 1))[0], seed=0
    )


def learn_pooled(samples: Sequence[Sample]) -> Formula:
    """Maximise the penalised likelihood of all regions, which share a formula but not shifts."""
    size, events = len(_START), _EVENTS_A_REGION * len(samples)

    def cost(numbers: np.ndarray) -> tuple[float, np.ndarray]:
        away = numbers[:size] * _STEPS
        total, by_pooled, by_local = away @ (_PRECISION * away) / 2, _PRECISION * away, []
        for sample, shifts in zip(samples, np.split(numbers[size:], len(samples)), strict=True):
            weight = _EVENTS_A_REGION / sample.tempered.sum()
            value, gradient = adapted(_START + away, shifts).cost(sample)
            total += weight * value + shifts @ PRECISION @ shifts / 2
            by_pooled += weight * gradient
            by_local.append(weight * DIRECTIONS @ gradient + PRECISION @ shifts)
        return total / events, np.r_[by_pooled * _STEPS, *by_local] / events

    start = np.zeros(size + len(samples) * len(DIRECTIONS))
    options = {"maxiter": _ITERATIONS, "maxcor": 40}
    best = minimize(cost, start, jac=True, method="L-BFGS-B", options=options).x
    return Formula.from_vector(_START + best[:size] * _STEPS)


def write_pooled(formulas: Mapping[str | None, Formula]) -> None:
    """Store the formulas, each keyed by the region left out of its learning (None for none)."""
    numbers = {
        _key(without): {name: part.round(4).tolist() for name, part in vars(formula).items()}
        for without, formula in formulas.items()
    }
    write_json(POOLED_FILE, "rate_rule", {"before": FIRST_TEST_MONTH, **numbers})


def read_pooled(without: str | None = None) -> Formula:
    """The formula learned from all development regions, or from all but one."""
    return Formula.of(**read_json(POOLED_FILE, "rate_rule")[_key(without)])


def _key(without: str | None) -> str:
    return f"without {without}" if without else "all regions"
