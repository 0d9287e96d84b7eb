"""The abstract is true of its table, for a win, a loss, a tie, one target and none."""

import pandas as pd
import pytest

from gprl.report.abstract import LeadExperiment, write_abstract
from gprl.report.expected import stored_evidence, stored_results
from gprl.studies.evidence.table import evidence_table

OWN = LeadExperiment("mine", 4.5, ["tonga"])


def controls(targets, hit, recent):
    rivals = {"long_term": 0.0, "recent": recent, "shifted": 0.0, "random": 0.1}
    about = {"experiment": "mine", "region": "tonga", "rule": "r", "quick": False, "catalog": "c"}
    place = {"longitude": 0, "latitude": 0, "near_km": 50, "area_share": 0.1}
    table = pd.DataFrame({"time": range(targets) or [None], "hit": hit} | rivals | about | place)
    return evidence_table([], [table])


@pytest.mark.parametrize(
    ("targets", "hit", "recent", "verdict", "words"),
    [
        (30, 1, 0.2, "Yes.", "is +80 percentage points"),
        (30, 0, 1.0, "No.", "so the method is behind"),
        (30, 1, 1.0, "In part.", "which does not tell the two apart"),
        (1, 1, 0.0, "Undecided.", "1 later earthquake above M4.5 in tonga. A verdict needs 5"),
        (0, 0, 0.0, "Undecided.", "0 later earthquakes"),
    ],
)
def test_a_users_region_is_named_and_gets_its_verdict(targets, hit, recent, verdict, words):
    abstract = write_abstract(controls(targets, hit, recent), OWN, quick=False)
    assert abstract.question.endswith("in tonga?")
    assert abstract.verdict == verdict
    assert words in abstract.text


def test_the_best_rival_is_quoted_with_its_lead_and_interval_from_low_to_high():
    table = controls(200, 0, 0).assign(hits=60, area_share=0.039).set_index("rival")
    table["rival_hits"] = pd.Series({"long_term": 66, "recent": 90, "shifted": 52, "random": 10})
    table.loc["recent", ["lead", "lead_low", "lead_high", "verdict"]] = -0.15, -0.22, -0.08, "worse"
    assert (
        "Its alarms cover 3.9% of the map and catch 30% of those earthquakes, where chance would "
        "catch 5%. The best of three simple rivals, a map of recent earthquakes, catches 45%. The "
        "difference is -15 percentage points (95% interval -22 to -8), so the method is behind."
    ) in write_abstract(table.reset_index(), OWN, quick=False).text


def test_a_run_without_the_alarm_test_claims_nothing():
    abstract = write_abstract(evidence_table([], []), OWN, quick=False)
    assert abstract.verdict == "This run does not test that."


def test_the_default_runs_abstract_is_short_and_has_its_tables_numbers():
    table = stored_evidence(stored_results("bundled")["fair_tests"]).assign(catalog="c")
    text = write_abstract(table, LeadExperiment("large_event_penalty", 6.8, []), quick=True).text
    assert len(text.split()) <= 200
    first = table.iloc[0]
    assert f"{first['targets']} later earthquakes" in text
    assert f"catch {first['hits'] / first['targets']:.0%}" in text
