import pytest

from gprl.catalog.info import CatalogInfo
from gprl.evaluation.claims import claims_table
from gprl.paper.answers import answers
from gprl.paper.claims import paper_claims
from gprl.paper.comparative_claims import comparative_claims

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
    month = {"perfect_but_moved": {"cost": 0.1, "km": 22}, "days_to_largest": 29}
    return {**scores, "matches": [event], **month, **role, **changes}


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
    claims = paper_claims(tests, facts)
    return (
        claims_table(claims, catalog).set_index("id")["verdict"].drop("S5_ratio", errors="ignore")
    )


@pytest.mark.parametrize(
    ("changes", "differing"),
    [
        ({}, set()),
        ({"active": 9e-5}, {"S4_scale"}),
        ({"high": 0.05, "shares": (1, 0, 0, 0)}, set()),
        ({"high": 1.2}, {"index_in_unit_range"}),
        ({"shares": (0.25,) * 4}, {"first_link_dominates"}),
        ({"patches": 1}, {"fig3_predicted_peaks", "fig4_predicted_peaks"}),
        ({"km": 140}, {"fig3_predicted_near", "fig4_predicted_near"}),
        ({"km": 201}, {f"fig{n}_predicted_near{km}" for n in (3, 4) for km in ("", "_200km")}),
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
        ({}, ["holds"]),
        ({"alarm_cells": 500}, ["differs"]),
        ({"alarm_cells": 500, "role": "test"}, ["holds", "holds"]),
        ({"alarm_cells": 0, "cost": 1.4}, ["differs"]),
        ({"km": 141, "role": "test"}, ["differs", "holds"]),
        ({"predicted": 8.0, "cost": 0.2}, ["differs"]),
        ({"quick": True}, ["cannot be tested in a quick run"]),
    ],
    ids=str,
)
def test_large_events_at_our_radius_and_the_papers(changes, expected):
    assert verdicts({"large_event/large_1992-04": summary(**changes)}, {}).tolist()[:-1] == expected


def test_a_thin_catalog_gives_no_verdict_on_the_papers_input():
    found = verdicts(published(), figure_facts(), THIN)
    assert set(found.index[found != "cannot be tested on this catalog"]) == {
        "fig4_observed",
        "fig4_overall_peak",
        "cost_ranks_forecasts",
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
        row, _ = claims_table(paper_claims(tests, {}), FULL).itertuples()
        assert row.verdict == verdict
        assert f"with {setting} = 7" in row.claim


def answer(tests, number):
    return answers(claims_table(paper_claims(tests, {}), FULL), tests, {}, {})[number - 1]["answer"]


@pytest.mark.parametrize(
    ("distances", "opening"),
    [
        ([20, 30, 300], "Yes."),
        ([20, 300, 300], "No."),
        ([20, 300], "Undecided."),
        ([20, 60, 60], "Within the paper's own 200 km, yes; within our 50 km, no."),
        ([20, 60], "Within the paper's own 200 km, yes; within our 50 km, undecided."),
        ([], "No verdict rests on one rule."),
    ],
)
def test_most_seeds_decide_and_a_tie_is_no_no(distances, opening):
    seeds = [summary(km=km, role="test", search="ranked") for km in distances]
    tests = {"large_event_penalty/large_2010-04": summary(role="test", seeds=seeds)}
    assert answer(tests, 3).startswith(opening)


@pytest.mark.parametrize(("days", "verdict"), [(3.9, "differs"), (29.5, "holds")])
def test_thirty_days_of_notice(days, verdict):
    tests = {"large_event/large_2010-04": summary(role="test", days_to_largest=days)}
    assert verdicts(tests, {})["thirty_days_before"] == verdict


@pytest.mark.parametrize(("moved", "opening"), [(0.2, "Not always. The"), (0.1, "The score")])
def test_the_cost_is_flawed_where_it_prefers_the_whole_map_to_a_near_miss(moved, opening):
    tests = {"mine/here_2020-01": summary(papers=False, perfect_but_moved={"cost": moved, "km": 9})}
    assert answer(tests, 5).startswith(opening)


def test_a_month_with_nothing_to_predict_answers_nothing():
    assert answer({"mine/here_2020-01": summary(0, papers=False, matches=[])}, 5) is None


@pytest.mark.parametrize(
    ("one", "nine", "verdict"),
    [(0.4, 0.4, "holds"), (0.4, 0.25, "undecided"), (0.05, 0.4, "differs")],
)
def test_a_comparison_is_decided_only_where_the_seeds_do_not_overlap(one, nine, verdict):
    about = {"role": "training", "seeds": 5, "quick": False}
    rows = [
        {"variant": name, "objective_least": least, "objective_greatest": least + 0.1, **about}
        for name, least in {"paper_rule": 0.2, "one_range": one, "nine_ranges": nine}.items()
    ]
    (claim,) = comparative_claims(rows, {})
    assert (claim.id, claim.verdict(FULL)) == ("two_ranges", verdict)
