"""The abstract is true of its table, for a win, a loss, a tie, one target and none."""

import pandas as pd
import pytest
from synthetic import far_apart

from gprl.report.abstract import LeadExperiment, write_abstract
from gprl.studies.evidence.table import evidence_table
from gprl.studies.stored import stored_evidence, stored_results, with_stored_rows

OWN = LeadExperiment("mine", ["tonga"])


def controls(targets, hit, recent):
    rivals = {"long_term": 0.0, "recent": recent, "shifted": 0.25, "random": 0.1}
    rivals |= {"seismicity": 0.2, "recent_by_seismicity": recent, "follower": False}
    rivals |= {"mag": 5.0, "predicted_mag": 5.8 if hit else None, "constant_mag": 5.1}
    about = {"experiment": "mine", "region": "tonga", "rule": "r", "quick": False, "catalog": "c"}
    about |= {"training_month": "2020-06", "first_month": "2020-07", "last_month": "2020-11"}
    about |= {"threshold": 4.5, "largest_predicted": 6.0}
    place = {
        "longitude": 0,
        "latitude": 0,
        "near_km": 50,
        "area_share": 0.1,
        "seismicity_share": 0.2,
    }
    table = pd.DataFrame({"time": far_apart(targets), "hit": hit} | rivals | about | place)
    return evidence_table([], [table])


@pytest.mark.parametrize(
    ("targets", "hit", "recent", "verdict", "words"),
    [
        (30, 1, 0.2, "Yes: this rule", "own zones of a year earlier is +75 points"),
        (30, 0, 1.0, "This rule showed no skill", "a year earlier is -25 points"),
        (30, 1, 1.0, "Yes:", "magnitude is 0.80, and that of a constant guess 0.10"),
        (1, 1, 0.0, "There are too few", "1 later earthquake above M4.5 in tonga. For an answer"),
        (0, 0, 0.0, "There are too few", "0 later earthquakes"),
    ],
)
def test_a_users_region_is_named_and_gets_its_verdict(targets, hit, recent, verdict, words):
    abstract = write_abstract(controls(targets, hit, recent), OWN, quick=False)
    assert abstract.question.endswith("in tonga?")
    assert abstract.verdict.startswith(verdict)
    assert words in abstract.text


def test_each_share_stands_beside_its_own_name():
    table = controls(200, 0, 0).assign(hits=60, area_share=0.039).set_index("rival")
    hits = {"long_term": 66, "recent": 90, "shifted": 99, "random": 10, "seismicity": 54}
    table["rival_hits"] = pd.Series(hits | {"recent_by_seismicity": 64})
    table.loc["shifted", ["lead", "lead_low", "lead_high"]] = 0.03, -0.02, 0.11
    abstract = write_abstract(table.reset_index(), OWN, quick=False)
    assert abstract.verdict.endswith("it catches 45%, against 30%.")
    assert (
        "The alarms catch 30% within 50 km, and a random zone of that area 5%. The lead over "
        "their own zones of a year earlier is +3.0 points (95% interval -2.0 to +11)."
    ) in abstract.text


def test_a_run_without_the_alarm_test_claims_nothing():
    abstract = write_abstract(evidence_table([], []), OWN, quick=False)
    assert abstract.verdict == "This run does not test that."


def test_the_default_runs_abstract_is_short_and_has_its_tables_numbers(bundled):
    own = stored_evidence(stored_results("bundled")["fair_tests"])
    table, _ = with_stored_rows(own.assign(catalog="c"), ["world"], bundled.info)
    text = write_abstract(table, LeadExperiment("large_event_penalty", []), quick=False).text
    assert "(a stored result)" in text
    assert "scores stored rules" in text and "our own penalty" in text
    assert len(text.split()) <= 130
    first = table.iloc[0]
    assert f"{first['targets']} later earthquakes" in text
    assert f"catch {first['hits'] / first['targets']:.0%}" in text
