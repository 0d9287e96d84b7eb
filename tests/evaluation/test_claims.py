import pytest

from gprl.evaluation.claims import baseline_claims


@pytest.mark.parametrize(
    ("costs", "wins", "holds"),
    [([0.1, 0.1, 0.3], 2, True), ([0.1, 0.3], 1, False), ([0.1, 0.2, 0.2], 1, False)],
    ids=["most seeds win", "half is not most", "a tie is no win"],
)
def test_a_rule_beats_naive_forecasts_if_most_seeds_cost_less_than_all(costs, wins, holds):
    naive = {"everywhere": {"cost": 0.2}, "never": {"cost": 1.4}, "last_month": {"cost": 0.8}}
    seeds = [{"cost": cost, "alarm_cells": 10, "search": "ranked"} for cost in costs]
    about = {"role": "test", "papers": True, "trained": True, "quick": False}
    test = {**seeds[0], **about, "baselines": naive, "matches": [{"observed": 4.0}], "seeds": seeds}
    _, over_seeds = baseline_claims({"south/north_2019-07": test})
    assert over_seeds.seeds == (wins, len(costs))
    assert over_seeds.holds == holds
