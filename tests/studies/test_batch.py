import logging
from dataclasses import replace

import pandas as pd
import pytest
from rule_rows import SMALL, train_and_score, train_rows

import gprl
from gprl.catalog.model import make_catalog
from gprl.plan.build import make_plan
from gprl.studies import batch
from gprl.studies.ablations import ablation_table
from gprl.studies.seeds import RuleResult, results_in

BOX = [-118, -117, 35, 36, 0, 15]
JULY, AUGUST = ({"region": "r", "target": month} for month in ("2019-07", "2019-08"))


def plan_of(count=3, **changes):
    mine = {"name": "mine", "train": JULY, "tests": [AUGUST], "training": SMALL}
    seeds = {"experiments": ["mine"], "count": count}
    return make_plan({"regions": {"r": BOX}, "experiments": [mine], "seeds": seeds, **changes})


@pytest.fixture
def trained(bundled, tmp_path, caplog):
    """The seeds that a batch trains in this test's folder."""

    def trained(plan, code="code", catalog=bundled, forced=False):
        caplog.clear()
        earlier = [] if forced else list(tmp_path.glob("seeds/mine/*.json"))
        with caplog.at_level(logging.INFO, "gprl"):
            train_rows(catalog, plan.batch("seeds/mine"), tmp_path, code, earlier)
        return [int(text[-1]) for text in caplog.messages if text.startswith("training seeds")]

    return trained


def test_a_batch_keeps_the_rules_whose_settings_and_code_are_the_same(trained, tmp_path):
    assert trained(plan_of(2)) == [1, 2]
    assert trained(plan_of(3)) == [3]
    assert trained(plan_of(3), forced=True) == [1, 2, 3]
    (tmp_path / "seeds/mine/seed_2.generation.parquet").unlink()
    assert trained(plan_of(4)) == [2, 4]
    assert trained(plan_of(2), code="edited") == [1, 2]
    assert sorted(file.stem for file in tmp_path.glob("seeds/*/*.json")) == ["seed_1", "seed_2"]
    assert trained(plan_of(3, cost={"r_max_km": 100}), code="edited") == [1, 2, 3]


@pytest.mark.parametrize(
    ("day", "longitude", "again"),
    [
        ("2019-08-01", -117.5, []),
        ("2009-07-31", -117.5, []),
        ("2019-07-31", -116.5, []),
        ("2019-07-31", -117.5, [1]),
        ("2009-08-01", -117.5, [1]),
    ],
)
def test_only_an_event_of_its_own_box_and_months_trains_a_rule_again(
    trained, bundled, day, longitude, again
):
    event = {"time": pd.Timestamp(day, tz="UTC"), "longitude": longitude, "latitude": 35.5}
    events = pd.concat([bundled.events, pd.DataFrame([event | {"depth": 5.0, "mag": 4.0}])])
    assert trained(plan_of(1)) == [1]
    assert trained(plan_of(1), catalog=make_catalog(events, "one more")) == again


def test_a_change_to_the_scoring_leaves_the_batch_as_it_is():
    controlled, other = (plan_of(controls={"experiments": names}) for names in (["mine"], []))
    assert controlled.rows("seeds") != other.rows("seeds")
    assert controlled.batch("seeds/mine") == other.batch("seeds/mine")


def test_a_killed_batch_keeps_the_rules_that_it_had_finished(trained, monkeypatch):
    def dies_on_seed_3(index, catalog, setup, *rest, train=batch.train_to_file, **options):
        if setup.training.seed == 3:
            raise KeyboardInterrupt
        train(index, catalog, setup, *rest, **options)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(batch, "train_to_file", dies_on_seed_3)
        trained(plan_of(4))
    assert trained(plan_of(4)) == [3, 4]


def test_each_seed_equals_a_training_and_a_prediction_of_its_own(bundled, tmp_path):
    scores = train_and_score(bundled, plan_of().rows("seeds"), tmp_path)
    results = results_in(scores[(scores["frame"] == "r_2019-08") & (scores["role"] == "test")])
    seeds = [row.setup.training.seed for row in plan_of().rows("seeds")]
    for seed, found in zip(seeds, results, strict=True):
        rule = gprl.train(bundled, BOX, "2019-07", training=SMALL | {"seed": seed}).rule
        alone = gprl.predict(bundled, BOX, "2019-08", rule).summary
        largest, alarm = alone["matches"][0]["observed"], alone["matches"][0]["alarm"]
        numbers = alone["cost"], alone["alarm_cells"], largest, alarm["km"], alarm["predicted"]
        assert found == RuleResult(*numbers, found.chance)
        assert 0 < found.chance[50] <= found.chance[200] <= 1


def test_an_ablation_has_the_median_of_its_seeds(bundled, tmp_path):
    shape = {"factors": ["energy"]}
    ablations = {"base": "mine", "seeds": [0, 1, 2], "variants": [{"name": "e", "shape": shape}]}
    rows = plan_of(ablations=ablations | {"population": 40, "generations": 3}).rows("ablations")
    table = ablation_table(train_and_score(bundled, rows, tmp_path))
    costs = [
        gprl.train(bundled, BOX, "2019-07", shape=shape, training=SMALL | {"seed": n}).summary[
            "cost"
        ]
        for n in range(3)
    ]
    assert table["role"].tolist() == ["training", "test"]
    assert table.loc[0, ["cost_least", "cost_median", "cost_greatest"]].tolist() == sorted(costs)


def test_a_month_after_the_catalogs_end_is_not_scored(bundled, tmp_path, caplog):
    to_july = replace(bundled, info=replace(bundled.info, last_epoch=10474))
    assert set(train_and_score(to_july, plan_of(1).rows("seeds"), tmp_path)["month"]) == {"2019-07"}
    assert "r_2019-08 is not scored" in caplog.text
