from dataclasses import replace

import numpy as np
import pytest
from forecasting.simulation import as_events, as_mapped, background, magnitudes, simulate

from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.forecasting.development_regions import DEVELOPMENT_REGIONS, regions_seen
from gprl.forecasting.models.rate_rule.adaptation import DIRECTIONS
from gprl.forecasting.models.rate_rule.fit import fit_rate_rule, fit_to_sample
from gprl.forecasting.models.rate_rule.formula import Formula
from gprl.forecasting.models.rate_rule.indexes import MEMORIES_DAYS, regional_rates
from gprl.forecasting.models.rate_rule.marks import MARKS, crowds, marks
from gprl.forecasting.models.rate_rule.pooling import learn_pooled, read_pooled
from gprl.forecasting.models.rate_rule.sample import draw_sample

BOX = [10, 11.5, 44, 45.5]


@pytest.fixture(autouse=True)
def small_samples(monkeypatch):
    monkeypatch.setattr("gprl.forecasting.models.rate_rule.sample._SAMPLE_SIZE", 3000)


def echoes(seed, days, degrees):
    """A world without the Omori law: aftershocks fade exponentially, and lie in a Gaussian."""
    rng = np.random.default_rng(seed)
    parents = born = background(rng, BOX, 120, 3)
    while len(parents):
        parents = np.repeat(parents, rng.poisson(0.7, len(parents)), axis=0)
        parents[:, 0] += rng.exponential(days, len(parents))
        parents[:, 1:3] += rng.normal(0, degrees, (len(parents), 2))
        parents[:, 3] = magnitudes(rng, len(parents))
        born = np.r_[born, parents]
    return as_mapped(as_events(born), BOX, 120)


def test_the_gradient_equals_finite_differences():
    sample = draw_sample(as_mapped(simulate(0, BOX, 40, 4), BOX, 40), 0)
    vector = read_pooled().vector
    numeric = [
        np.subtract(*(Formula.from_vector(vector + s).cost(sample)[0] for s in (step, -step)))
        / 4e-3
        for step in 2e-3 * np.eye(len(vector))
    ]
    np.testing.assert_allclose(read_pooled().cost(sample)[1], numeric, rtol=5e-3, atol=5e-3)


def test_the_sample_stands_for_the_forecast_of_every_cell_and_month():
    mapped = as_mapped(simulate(1, BOX, 100, 4), BOX, 100)
    sample = draw_sample(mapped, 0)
    rule = fit_to_sample(sample, read_pooled())
    rates, counts = rule.forecast(mapped)[mapped.fitted_months], mapped.counts[mapped.fitted_months]
    at_points = rule.level * rule.formula.rate(rule.formula.indexes(sample))
    lengths = mapped.month_lengths[mapped.fitted_months, None]
    assert len(sample.counts) < rates.size / 2
    np.testing.assert_allclose(at_points[sample.counts > 0], (rates / lengths)[counts > 0], 0.05)
    assert rates.sum() == pytest.approx(counts.sum(), rel=0.05)
    assert f"I1^{rule.formula.exponents[0, 0]:+.2f}" in str(rule)


def test_the_local_numbers_follow_how_far_aftershocks_fall():
    near, far = (fit_rate_rule(echoes(0, 60, degrees)) for degrees in (0.005, 0.12))
    assert far.shifts["wider ranges"] > near.shifts["wider ranges"] + 0.5


def test_links_learned_in_other_regions_carry_to_one_of_their_kind():
    *others, unseen = (draw_sample(echoes(seed, 100, 0.02), 0) for seed in range(3))
    pooled = learn_pooled(others)
    learned, shipped = (fit_to_sample(unseen, each).formula for each in (pooled, read_pooled()))
    assert learned.cost(unseen)[0] < shipped.cost(unseen)[0]
    assert len(DIRECTIONS) < len(pooled.vector) / 10


def test_crowds_count_the_cell_that_month_its_neighbours_that_year_and_the_area():
    rows = [[1, 10.55, 44.55, 4], [2, 10.55, 44.55, 4], [40, 10.65, 44.55, 4]]
    rows += [[41, 10.95, 44.55, 4], [900, 10.55, 44.55, 4]]
    in_cell, in_area = crowds(as_mapped(as_events(rows), BOX, 31), np.ones(5))
    np.testing.assert_allclose(in_cell**2, [4, 4, 3, 1, 1])
    np.testing.assert_allclose(in_area, [2, 2, 2, 2, 1])


def test_small_events_do_not_raise_the_total_of_a_mark():
    mapped = as_mapped(as_events(background(np.random.default_rng(0), BOX, 60, 200)), BOX, 60)
    totals = dict(zip(MARKS, marks(replace(mapped, threshold=4.5)).sum(axis=0), strict=True))
    assert totals["any"] == pytest.approx(np.count_nonzero(mapped.mag > 4.5), rel=0.1)


def test_a_development_regions_early_years_are_forecast_with_links_that_never_saw_it():
    box = [20, 21, 37, 38]
    mapped = as_mapped(simulate(0, box, 40, 4), box, 40)
    expected = fit_to_sample(draw_sample(mapped, 0), read_pooled(without="greece"))
    np.testing.assert_array_equal(fit_rate_rule(mapped).formula.vector, expected.formula.vector)
    assert regions_seen(Box.parse([*box, 0, 1]), parse_epoch("2010-01")) == []
    assert len({read_pooled(name).vector.tobytes() for name in (None, *DEVELOPMENT_REGIONS)}) == 8


def test_the_regional_rate_is_that_of_a_steady_stream_whatever_happens_in_the_margin():
    inside = [[day + 0.5, 10.55, 44.55, 4] for day in range(366)]
    in_margin = [[day + 0.5, 9.55, 44.55, 4] for day in range(366)]
    mapped = as_mapped(as_events(inside + in_margin), BOX, 12)
    rates = regional_rates(mapped, np.ones((len(mapped.day), len(MARKS))))
    # One event a day is steady only to a memory of some days.
    np.testing.assert_allclose(rates[1:, :, MEMORIES_DAYS >= 7], 30.4375, rtol=2e-3)
