"""What a reader sees on each page, given made-up results."""

import re
from collections import defaultdict
from dataclasses import asdict, replace

import pandas as pd
import pytest
from PIL import Image

import gprl
from gprl.catalog.summary import summarise
from gprl.core.storage import write_csv, write_json
from gprl.forecasting.settings import SKILL_FIGURES, SkillSettings
from gprl.report.abstract import LeadExperiment
from gprl.report.judgement import write_judgement_page
from gprl.report.reproduction import RunFiles, write_report
from gprl.report.skill import write_skill_page
from gprl.studies.evidence.table import pooled_rows, rows_of
from gprl.studies.stored import stored_evidence, stored_results
from gprl.studies.verdicts import RunVerdicts

STORED = stored_results("bundled")


@pytest.fixture
def png(tmp_path):
    Image.new("RGB", (1, 1)).save(tmp_path / "dot.png")
    return tmp_path / "dot.png"


@pytest.fixture
def page(tmp_path):
    return tmp_path / "page.html"


def table_rows(page):
    rows = re.findall("<tr>(<td.*)</tr>", page.read_text())
    return [re.findall("<td[^>]*>(.*?)</td>", row) for row in rows]


def test_an_alarm_tests_page_has_the_numbers_of_its_own_radius_alone(page, bundled):
    alarms = {"month": ["2019-07"], "longitude": -117.6, "latitude": 35.88}
    judged = gprl.judge(bundled, [-119, -116, 34, 37, 0, 20], alarms=alarms, threshold=7)
    row = {"targets": 20, "hits": 6, "rival_hits": 13, "detectable_lead": 0.28}
    row |= {"lead": -0.35, "lead_low": -0.55, "lead_high": -0.15}
    verdicts = {25: "undecided", 50: "worse", 100: "better", 200: "better"}
    comparisons = judged.comparisons.assign(
        **row, verdict=judged.comparisons["near_km"].map(verdicts), answer="none", sequences=20
    )
    pictures = {"map": {}, "molchan": {}}
    write_judgement_page(page, replace(judged, comparisons=comparisons), pictures)
    assert "does better: it catches 65%, against 30%." in page.read_text()
    where, *_, target = table_rows(page)
    assert where[:6] == [
        "Does it know where?",
        "not shown: rival wins",
        "a zone laid at random",
        "20",
        "30%",
        "65%",
    ]
    numbers = ["20", "30.0%", "65.0%", "-35 (-55 to -15)", "28"]
    assert ["a map of recent earthquakes", "the alarms lose", "area", *numbers] in table_rows(page)
    assert target[:7] == ["2019-07-06 03:19", "7.1", "yes", "-117.60", "35.77", "12", "no"]


def test_the_report_gives_the_power_of_the_test_of_timing(tmp_path, page, png, bundled):
    summary = summarise(bundled) | {"catalog": asdict(bundled.info)}
    write_json(tmp_path / "catalog.json", "catalog_summary", summary)
    leads = {"long_term": 0.11, "recent": 0.17, "shifted": 0.14, "random": 0.19}
    leads |= {"seismicity": 0.1, "recent_by_seismicity": 0.1}
    evidence = pooled_rows(rows_of(stored_evidence(STORED["fair_tests"]), "world"))
    evidence = evidence.assign(detectable_lead=evidence["rival"].map(leads), catalog="c")
    evidence = evidence.assign(
        study="controls",
        region="here",
        training_months="1990-01",
        threshold=6.8,
        first_month="",
        last_month="",
    )
    tables = {
        "evidence.csv": evidence,
        "claims.csv": pd.DataFrame(STORED["claims"]).assign(stored=False, catalog="c"),
        "scores.csv": pd.DataFrame(STORED["scores"]).assign(catalog="c"),
    }
    for name, table in tables.items():
        write_csv(tmp_path / name, table)
    pictures = defaultdict(lambda: {"png": png, "title": "", "caption": ""})
    files = RunFiles(
        *(tmp_path / name for name in ("catalog.json", *tables)), None, [], pictures, {}
    )
    verdicts, lead = (
        RunVerdicts([], [], [], "", bundled.info),
        LeadExperiment("world", []),
    )
    write_report(page, verdicts, files, lead, {"quick": False})
    assert "lead of 14 " in page.read_text()


@pytest.mark.parametrize("unconverged", [None, "etas", "rate_rule"])
def test_the_skill_page_gives_a_verdict_only_if_both_fits_converged(page, unconverged):
    laws = {"laws": {}, "forecast_laws": {}, "branching_ratios": defaultdict(float)}
    models = {
        name: {"searches": {"fit": {"converged": name != unconverged, "at_bounds": []}}}
        | {"formula": "", "shifts": {}, **laws}
        for name in ("etas", "rate_rule")
    }
    win = {"model": "rate_rule", "gain": 0.3, "gain_low": 0.1, "gain_high": 0.5, "events": 9}
    results = defaultdict(
        dict,
        catalog=STORED["catalog"],
        settings=asdict(SkillSettings()),
        fits=defaultdict(str, models=models, training_scored_events=100),
        scores=[STORED["skill"][0] | win],
    )
    write_skill_page(page, results, {name: {} for name in SKILL_FIGURES})
    outcome = "A fit did not converge" if unconverged else "Our rate rule beats ETAS"
    gain = "+0.300 nats per event over ETAS (95% interval +0.100 to +0.500, 9 events)"
    assert f"{gain}. {outcome}" in page.read_text()
