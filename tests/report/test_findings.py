"""The sentences follow the table, on made-up outcomes whose answer is known."""

import numpy as np
import pandas as pd
import pytest
from synthetic import far_apart

from gprl.judging.rivals import RIVALS_AND_FLOOR
from gprl.report.findings import findings
from gprl.studies.evidence import design
from gprl.studies.evidence.table import evidence_table
from gprl.studies.stored import with_stored_rows

NO_MAGNITUDES = {"mag": 7, "predicted_mag": np.nan, "constant_mag": 7.3}
ABOUT = {"rule": "r", "quick": False, "catalog": "made up"}
ABOUT |= {"training_month": "2020-06", "first_month": "2020-07", "last_month": "2020-11"}
ABOUT |= {"threshold": 4.5, "largest_predicted": 6.0}


def outcomes(experiment, region, hit, strength=np.nan, targets=20, rivals=0.0):
    place = {"time": far_apart(targets), "longitude": len(region), "latitude": 0}
    hits = dict.fromkeys(RIVALS_AND_FLOOR, rivals) | {"hit": hit} | NO_MAGNITUDES
    labels = {
        "experiment": experiment,
        "region": region,
        "variant": "",
        "strength": strength,
        **ABOUT,
    }
    return pd.DataFrame(
        place
        | hits
        | labels
        | {
            "near_km": 50,
            "area_share": 0.1,
            "seismicity_share": 0.2,
            "follower": np.arange(targets) < 8,
        }
    )


def gains(converged=True, **by_quantity):
    means = {design.TOGETHER: 0, design.NOISE: 0, design.LEAK: 5} | by_quantity
    months = {"month": np.arange(40), "active_cells": 10, "converged": converged}
    labels = {"experiment": design.INFORMATION, "region": "greece", "strength": np.nan, **ABOUT}
    return pd.concat(
        pd.DataFrame(months | labels | {"variant": name, "gain": mean + np.tile([-1, 1], 20)})
        for name, mean in means.items()
    )


def answer(*cases, controls=()):
    (finding,) = findings(evidence_table(cases, controls))
    return finding


def test_a_win_in_one_region_is_shown_beside_the_loss_in_all():
    found = answer(
        outcomes(design.LARGE_EVENTS, "chile", 1),
        outcomes(design.LARGE_EVENTS, "california", 0, targets=100, rivals=1),
    )
    assert found.verdict.startswith("This rule showed no skill")
    pooled, chile, _ = (list(row.values()) for row in found.table)
    assert pooled[:4] == ["All", "no skill shown", "17% of 120", "83%"]
    assert chile[:4] == ["Chile", "yes, beyond aftershocks", "100% of 20", "0%"]


@pytest.mark.filterwarnings("error")
def test_a_region_with_no_target_is_pooled_quietly():
    chile = outcomes(design.LARGE_EVENTS, "chile", 1)
    greece = chile[:1].assign(region="greece", rule="other", time=np.nan)
    verdicts = [row["Verdict"] for row in answer(chile, greece).table]
    assert verdicts == ["yes, beyond aftershocks"] * 2 + ["too few earthquakes"]


@pytest.mark.parametrize("recent", [0.0, 1.0])
def test_a_found_precursor_is_told_with_what_the_recent_map_catches(recent):
    found = answer(outcomes(design.PLANTED, "california", 1, 3).assign(recent=recent))
    assert found.verdict.endswith("do not clearly beat a map of recent earthquakes.") == bool(
        recent
    )
    assert found.table[0]["A map of recent earthquakes"] == f"{recent:.0%}"


@pytest.mark.parametrize(
    ("hits", "opening"),
    [((0, 1, 1), "Yes."), ((0, 0, 1), "Sometimes."), ((0, 0, 0), "Not at"), ((1, 1, 1), "No ver")],
)
def test_a_precursor_is_found_only_if_nothing_is_found_without_one(hits, opening):
    pairs = zip((0, 3, 10), hits, strict=True)
    cases = (outcomes(design.PLANTED, "california", hit, k) for k, hit in pairs)
    assert answer(*cases).verdict.startswith(opening)


@pytest.mark.parametrize(
    ("tied", "opening"), [("long_term", "Yes."), ("shifted", "Not at"), ("recent", "Yes.")]
)
def test_a_precursor_is_found_only_by_beating_the_earlier_zones(tied, opening):
    case = outcomes(design.PLANTED, "california", 1, 3).assign(**{tied: 1.0})
    assert answer(case).verdict.startswith(opening)


@pytest.mark.parametrize(
    ("changes", "opening"),
    [
        ({}, "Nothing that we can detect."),
        ({design.TOGETHER: 2}, "Yes."),
        ({design.TOGETHER: -2}, "No."),
        ({"power": 2}, "In places: they help in All and Greece."),
        ({design.TOGETHER: 2, design.LEAK: 0}, "No verdict"),
        ({design.TOGETHER: 2, design.NOISE: 2}, "No verdict"),
        ({design.TOGETHER: 2, "converged": False}, "No verdict"),
    ],
)
def test_information_gets_a_verdict_only_from_a_test_that_works(changes, opening):
    assert answer(gains(**changes)).verdict.startswith(opening)


def test_one_target_that_is_hit_is_no_yes():
    found = answer(controls=[outcomes("mine", "tonga", 1, targets=1)])
    assert found.verdict == (
        "There are too few earthquakes to judge this rule. The test has 1 separate sequence, and "
        "needs 5."
    )


def world(variant="", hits=(1, 0), strength=np.nan, shifted=0.0):
    """Two rules. The first has 60% of the seismicity, and the second 10%."""
    return pd.concat(
        outcomes(design.WORLD, "all", hit, strength, 40).assign(
            rule=rule, variant=variant, seismicity=share, seismicity_share=share, shifted=shifted
        )
        for rule, hit, share in zip(("N00E000", "S10W010"), hits, (0.6, 0.1), strict=True)
    )


def test_the_world_has_rows_for_the_mean_and_for_each_rule_alone():
    table = evidence_table([world().assign(stored_rules=True)], [])
    rows = table[table["rival"] == "seismicity"].set_index("setting")
    assert rows["lead"].to_dict() == pytest.approx(
        {"50 km": 0.15, "one rule N00E000, 50 km": 0.4, "one rule S10W010, 50 km": -0.1}
    )
    assert rows["answer"].tolist() == ["none", "beyond_aftershocks", "none"]


@pytest.mark.parametrize(
    ("changes", "expected", "opening", "verdicts"),
    [
        ({}, "beyond_aftershocks", "Yes: these rules know", "shown, shown, shown, rival loses"),
        ({"recent": 1.0}, "beyond_aftershocks", "Yes:", "shown, shown, shown, undecided"),
        (
            {"shifted": lambda table: 1.0 - table["follower"]},
            "when",
            "These rules know something of when",
            "shown, shown, not shown, rival loses",
        ),
        ({"shifted": 1.0}, "where", "These rules know where", "shown, not shown, not shown, riv"),
        ({"shifted": np.nan}, "where", "These rules know where", "shown, too few, too few, riv"),
        ({"shifted": 1.0, "random": 1.0}, "none", "These rules showed no", "not shown, not shown"),
        ({"hindsight": True}, "withheld", "The answer is withheld", "withheld, withheld, withheld"),
    ],
)
def test_the_answer_rests_on_random_and_shifted_and_the_words_on_the_answer(
    changes, expected, opening, verdicts
):
    case = world(hits=(1, 1)).assign(**changes)
    assert set(evidence_table([case], [])["answer"]) == {expected}
    assert (found := answer(case)).verdict.startswith(opening)
    assert ("map of recent earthquakes" in found.verdict) == (expected != "withheld")
    assert ", ".join(row["Verdict"] for row in found.table).startswith(verdicts)


def test_stored_rows_fill_only_what_the_run_lacks_and_are_marked(bundled, monkeypatch):
    others = [outcomes(name, "chile", 1) for name in (design.LARGE_EVENTS, design.PUBLISHED_RULE)]
    stored = evidence_table([world(hits=(1, 1)), world(design.RANKED_SEARCH), *others], [])
    own = evidence_table([world()], [])
    results = {"evidence": stored.to_dict("records")}
    monkeypatch.setattr("gprl.studies.stored.stored_results", lambda kind: results)
    table, _ = with_stored_rows(own, [design.WORLD, design.LARGE_EVENTS], bundled.info)
    pd.testing.assert_frame_equal(table[~table["stored"]], own, check_dtype=False)
    added = table[table["stored"]]
    assert set(zip(added["experiment"], added["variant"], strict=True)) == {
        (design.WORLD, design.RANKED_SEARCH),
        (design.LARGE_EVENTS, ""),
    }
    assert [each.is_stored for each in findings(table)] == [False, True, True]


def test_followers_others_and_magnitudes_each_get_their_own_numbers():
    case = outcomes("mine", "tonga", 1.0 * (np.arange(20) < 11), rivals=0.25)
    case = case.assign(predicted_mag=np.where(case["hit"], 8.0, np.nan))
    found = answer(controls=[case.assign(random=0.1, recent=0.5)])
    assert [" ".join(list(row.values())[3:]).partition(" (")[0] for row in found.table] == [
        "20 55% 10% +45",
        "20 55% 25% +30",
        "12 others 25% 25% +0.0",
        "20 55% 50% +5.0",
    ]
    assert "median error of magnitude is 1.00. Always guessing M7.3 gives 0.30." in found.text
    two = pd.concat([case, case.assign(rule="other")])
    assert "Caught, on average" in answer(controls=[two]).table[0]
