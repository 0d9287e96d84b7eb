import pytest

from gprl.catalog.info import CatalogInfo
from gprl.evaluation.claims import baseline_claims, claims_table
from gprl.paper.answers import answers
from gprl.paper.claims import paper_claims

FULL, THIN = (CatalogInfo("x", "", 0, 1, 1, smallest) for smallest in (0.1, 3.5))


def summary(alarm_cells=10, km=20, predicted=7.0, cost=0.1, **changes):
    event = {
        "observed": 7.2,
        "depth": 7.5,
        "alarm": {"km": km, "predicted": predicted} if alarm_cells else None,
    }
    baselines = {"everywhere": {"cost": 0.15}, "never": {"cost": 1.4}, "last_month": {"cost": 0.8}}
    role = {"role": "training", "papers": True, "trained": True, "quick": False}
    role |= {"departures": {}, "trained_on_cost": "printed cost", "shape": {"vorticity": "paper"}}
    scores = {"alarm_cells": alarm_cells, "cells": 10_000, "cost": cost, "baselines": baselines}
    return {**scores, "matches": [event], **role, **changes}


def figure_facts(active=2e-5, high=0.9, shares=(0.6, 0.2, 0.1, 0.1), patches=0, km=10):
    def layer(peaks):
        found = {"observed_peaks": peaks, "peak_km_to_alarm": [km] * len(peaks)}
        return {**found, "alarm_cells": 5, "alarm_patches": len(peaks) + patches}

    traced = {
        "index_low": [0],
        "index_high": [high],
        "energy_shares": shares,
        "pairs": [(10, 3)] * 4,
    }
    traced |= {"layer 2.5": layer([3.7, 3.2]), "layer 12.5": layer([4.31])}
    traced |= {"setting consistent": {"alarm_cells": 10, "cost": 1}}
    return {
        "overview": {"active_peak": active, "quiet_peak": 4e-6, "normalised_peak": 0.4},
        "published_rule": traced,
    }


def published(left_in_south=5, without_power=0.2):
    return {
        f"published/{region}_2019-07": summary(
            trained=False,
            matches=[{"observed": 4.31, "depth": 12.5}],
            exact_vorticity={"alarm_cells": left, "cost": 1},
            without_power={"alarm_cells": 5, "cost": without_power},
        )
        for region, left in (("south", left_in_south), ("north", 5))
    }


def verdicts(tests, facts, catalog=FULL):
    claims = [*paper_claims(tests, facts), *baseline_claims(tests)]
    return (
        claims_table(claims, catalog).set_index("id")["verdict"].drop("S5_ratio", errors="ignore")
    )


@pytest.mark.parametrize(
    ("changes", "differing"),
    [
        ({}, set()),
        ({"active": 9e-5}, {"S4_scale"}),
        ({"high": 0.05}, {"index_range_used"}),
        ({"high": 1.2}, {"index_in_unit_range"}),
        ({"shares": (1, 0, 0, 0)}, {"all_links_contribute"}),
        ({"shares": (0.25,) * 4}, {"first_link_dominates"}),
        ({"patches": 1}, {"fig3_predicted_peaks", "fig4_predicted_peaks"}),
        ({"km": 140}, {"fig3_predicted_near", "fig4_predicted_near"}),
    ],
    # A set prints in another order in each process, and the test workers must agree on the ids.
    ids=lambda value: str(sorted(value) if isinstance(value, set) else value),
)
def test_each_verdict_follows_its_measurement(changes, differing):
    found = verdicts(published(), figure_facts(**changes))
    assert set(found.index[found != "holds"]) == differing


def test_alarms_that_vanish_with_the_exact_curl():
    found = verdicts(published(left_in_south=4), figure_facts())
    assert set(found.index[found != "holds"]) == {"exact_vorticity_south"}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, ["holds", "holds"]),
        ({"alarm_cells": 500}, ["differs", "holds"]),
        ({"alarm_cells": 500, "role": "test"}, ["holds", "holds"]),
        ({"alarm_cells": 0, "cost": 1.4}, ["differs", "differs"]),
        ({"km": 60}, ["differs", "holds"]),
        ({"predicted": 8.0, "cost": 0.2}, ["differs", "differs"]),
        ({"quick": True}, ["cannot be tested in a quick run"] * 2),
    ],
    ids=str,
)
def test_large_events_and_baselines(changes, expected):
    assert verdicts({"large_event/large_1992-04": summary(**changes)}, {}).tolist() == expected


def test_a_thin_catalog_gives_no_verdict_on_the_papers_input():
    found = verdicts(published(), figure_facts(), THIN)
    assert set(found.index[found != "cannot be tested on this catalog"]) == {
        "fig4_observed",
        "fig4_overall_peak",
    }


def test_the_ratio_that_chose_the_catalog_gets_no_verdict():
    table = claims_table(paper_claims(published(), figure_facts()), FULL).set_index("id")
    assert "calibration" in table.loc["S5_ratio", "verdict"]


def test_a_power_that_changes_nothing():
    found = verdicts(published(without_power=0.12), figure_facts())
    assert set(found.index[found != "holds"]) == {"power_south", "power_north"}


def test_another_shape_withholds_the_verdict_and_another_size_is_only_named():
    for setting, verdict in (
        ("shape.vorticity", "cannot be tested with these settings"),
        ("training.population", "holds"),
    ):
        tests = {"large_event/large_1992-04": summary(departures={setting: 7})}
        (row,) = claims_table(paper_claims(tests, {}), FULL).itertuples()
        assert row.verdict == verdict
        assert f"with {setting} = 7" in row.claim


@pytest.mark.parametrize(
    ("distances", "chances", "opening"),
    [
        ([20, 30, 300], [0.01, 0.02, 0.5], "Yes."),
        ([20, 30, 300], [0.01, 0.2, 0.5], "Partly."),
        ([20, 60, 300], [1, 1, 1], "No."),
    ],
)
def test_seeds_and_controls_are_counted_and_decide_the_answer(distances, chances, opening):
    seeds = [summary(km=km, role="test", search="ranked") for km in distances]
    tests = {"large_event_penalty/large_2010-04": summary(role="test", seeds=seeds)}
    tally = {"experiment": "large_event_penalty", "search": "ranked", "hits": 1, "events": [{}] * 6}
    tally |= {"false_alarm_months": 90, "quiet_months": 300}
    controls = [{**tally, "chance": chance} for chance in (1, *chances)]
    table = claims_table([*paper_claims(tests, {}, controls), *baseline_claims(tests)], FULL)
    counts = table.set_index("id")["seeds"]
    near, unlikely = sum(km <= 50 for km in distances), sum(chance < 0.05 for chance in chances)
    assert counts["fig5_large_event_penalty_2010-04_seeds"] == f"{near} of 3 seeds"
    assert counts["controls_large_event_penalty_seeds"] == f"{unlikely} of 3 seeds"
    found = [each["answer"] for each in answers(table, tests, {}, controls)]
    assert [text is None for text in found] == [True, True, False, True, False]
    assert found[2].startswith(opening)
    assert f"{near} of 3 seeds of the ranked search" in found[2]


def test_a_month_with_nothing_to_predict_is_no_success():
    tests = {"mine/here_2020-01": summary(0, cost=0, role="test", papers=False, matches=[])}
    table = claims_table(baseline_claims(tests), FULL)
    assert table["verdict"].tolist() == ["cannot be tested: there was nothing to predict"]
    assert answers(table, tests, {}, [])[-1]["answer"] == "No test frame had an event to predict."
