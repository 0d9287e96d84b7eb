import pandas as pd
import pytest

from gprl.catalog.info import CatalogInfo
from gprl.paper.claims.on_ablations import comparative_claims
from gprl.paper.claims.table import claims_table, paper_claims
from gprl.paper.field_facts import FieldFacts, LayerFacts
from gprl.report.answers import questions
from gprl.report.expected import stored_claims, stored_pictures
from gprl.report.paper_questions import paper_answers
from gprl.studies.experiments import FrameTest
from gprl.studies.seeds import RuleResult, Seeds

FULL, THIN = (CatalogInfo("x", "", 0, 1, 1, smallest) for smallest in (0.1, 3.5))


def frame_test(key, alarm_cells=10, km=20, predicted=7.15, cost=0.1, **changes):
    """`changes` are to its summary, or to its own fields."""
    alarm = {"km": km, "predicted": predicted} if alarm_cells else None
    summary = {"alarm_cells": alarm_cells, "cells": 10_000, "cost": cost, "quick": False}
    summary["matches"] = [{"observed": 7.2, "depth": 7.5, "alarm": alarm}]
    summary |= {"baselines": {"everywhere": {"cost": 0.15}}, "shape": {"vorticity": "paper"}}
    summary |= {"perfect_but_moved": {"cost": 0.1, "km": 22}, "days_to_largest": 29}
    own = {"role": "training", "is_papers": True, "departures": {}, "seeds": None}
    own |= {name: changes.pop(name) for name in own if name in changes}
    about = {"alarm_penalty": 0, "search": "paper", "summary": summary | changes}
    return FrameTest(*key.split(), **own, **about)


def figure_facts(active=2e-5, high=0.9, shares=(0.6, 0.2, 0.1, 0.1), patches=0, km=10):
    def layer(peaks):
        return LayerFacts(peaks, [km] * len(peaks), 5, len(peaks) + patches)

    layers = {2.5: layer([3.7, 3.2]), 12.5: layer([4.31])}
    in_radians = {"alarm_cells": 10, "cost": 1}
    return FieldFacts(4e-6, active, 0.4, (0, high), (10, 3), shares[0], layers, in_radians)


def published(left_in_south=5, without_power=0.2):
    return [
        frame_test(
            f"published {region} 2019-07",
            matches=[{"observed": 4.31, "depth": 12.5}],
            exact_vorticity={"alarm_cells": left, "cost": 1},
            without_power={"alarm_cells": 5, "cost": without_power},
        )
        for region, left in (("south", left_in_south), ("north", 5))
    ]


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
        ({"high": 0.05, "shares": (1, 0, 0, 0)}, {"first_link_dominates"}),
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
        ({"predicted": 7.0}, ["holds"]),
        ({"predicted": 7.0, "role": "test"}, ["differs", "differs"]),
        ({"predicted": 7.3, "role": "test"}, ["differs", "differs"]),
        ({"quick": True}, ["cannot be tested in a quick run"]),
    ],
    ids=str,
)
def test_large_events_at_our_radius_and_the_papers(changes, expected):
    assert (
        verdicts([frame_test("large_event large 1992-04", **changes)], None).tolist()[:-1]
        == expected
    )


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
        tests = [frame_test("large_event large 1992-04", departures={setting: 7})]
        row, _ = claims_table(paper_claims(tests, None), FULL).itertuples()
        assert row.verdict == verdict
        assert f"with {setting} = 7" in row.claim


def answer(tests, name):
    found = paper_answers(claims_table(paper_claims(tests, None), FULL))
    return next((each for each in found if each.name == name), None)


@pytest.mark.parametrize(
    ("distances", "predicted", "verdict"),
    [
        ([20, 160, 300], 7.25, "Yes."),
        ([20, 160, 300], 7.0, "Its place, to 200 km, but not its size."),
        ([20, 300, 300], 7.25, "No."),
        ([20, 300], 7.25, "Undecided."),
        ([], 7.25, "No verdict: this run lacks the rules or seeds for one."),
    ],
)
def test_most_seeds_decide_and_a_tie_is_no_no(distances, predicted, verdict):
    results = [RuleResult(0.1, 10, 7.2, km, predicted) for km in distances]
    seeds = Seeds("ranked", results) if results else None
    tests = [frame_test("large_event_penalty large 2010-04", role="test", seeds=seeds)]
    assert answer(tests, "large_event").verdict == verdict


@pytest.mark.parametrize(("search", "count"), [("ranked", "2 of 2"), ("paper", "3 of 3")])
def test_a_hit_stands_beside_its_share_of_the_past_and_the_first_rule_counts_with_its_own_search(
    search, count
):
    results = [RuleResult(0.1, 10, 7.2, 60, 7, {50: far / 4, 200: far}) for far in (0.3, 0.5)]
    seeds = Seeds(search, results)
    tests = [frame_test("large_event_penalty large 2010-04", role="test", seeds=seeds)]
    place, _, width, _ = answer(tests, "large_event").table
    assert f"holds in {count} seeds" in place["We find"] and "; 40% of the past" in place["We find"]
    assert width["Verdict"] == "undecided"


@pytest.mark.parametrize(("days", "verdict"), [(3.9, "differs"), (29.5, "holds")])
def test_thirty_days_of_notice(days, verdict):
    tests = [frame_test("large_event large 2010-04", role="test", days_to_largest=days)]
    assert verdicts(tests, None)["thirty_days_before"] == verdict


@pytest.mark.parametrize(("moved", "verdict"), [(0.2, "Not always."), (0.1, "Yes.")])
def test_the_cost_is_flawed_where_it_prefers_the_whole_map_to_a_near_miss(moved, verdict):
    tests = [
        frame_test("mine here 2020-01", is_papers=False, perfect_but_moved={"cost": moved, "km": 9})
    ]
    assert answer(tests, "cost").verdict == verdict


def test_a_month_with_nothing_to_predict_answers_nothing():
    assert answer([frame_test("mine here 2020-01", 0, is_papers=False, matches=[])], "cost") is None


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
    (claim,) = comparative_claims(pd.DataFrame(rows), {})
    assert (claim.id, claim.verdict(FULL)) == ("two_ranges", verdict)


@pytest.mark.parametrize(("catalog", "stored"), [(FULL, 0), (THIN, 3)])
def test_only_a_thin_catalog_gets_stored_answers_and_each_has_its_stored_figures(catalog, stored):
    answers = list(paper_answers(claims_table(paper_claims(published(), figure_facts()), catalog)))
    assert sum(each.is_stored for each in answers) == stored
    for each in answers:
        assert (each.catalog == "west_all_magnitudes.parquet") == each.is_stored
        assert not each.is_stored or set(each.pictures) <= set(stored_pictures())
    assert ("10 km from the M3.70" in answers[1].table[1]["We find"]) == (not stored)


def test_every_claim_that_the_report_lists_is_measured():
    listed = {name for each in questions("paper").values() for name in each["claims"]}
    assert listed <= set(stored_claims()["id"])
