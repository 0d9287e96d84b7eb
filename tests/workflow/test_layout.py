"""Names are not shared, old import paths still work, and a new rival needs only its entry."""

import ast
import json
import shutil
from collections import Counter

import pandas as pd
import pytest
from running import ROOT, Folder

# As the docs of some release name them, and what each must be today.
RELEASED = {
    "gprl.api.forecast": "forecast",
    "gprl.api.judge": "judge",
    "gprl.api.predict": "predict",
    "gprl.api.train": "train",
    "gprl.catalog.load.load_catalog": "load_catalog",
    "gprl.evaluation.prediction.Prediction": "Prediction",
    "gprl.judging.judgement.Judgement": "Judgement",
    "gprl.rule.files.load_rule": "load_rule",
    "gprl.skill.next_month.Forecast": "Forecast",
    "gprl.skill.period_forecast.Forecast": "Forecast",
    "gprl.grid.Box": "core.grid.Box",
}
NEW_RIVAL = """RIVALS = {
    "last_year": map_rival("last year's map", "the same area", lambda age: 1.0 * (age <= 12)),
"""


def test_every_released_import_path_still_works(tmp_path):
    lines = ["import gprl, gprl.core.grid", "assert gprl.evaluation.prediction.Prediction"]
    for path, today in RELEASED.items():
        module, _, name = path.rpartition(".")
        lines += [f"from {module} import {name}", f"import {module}"]
        lines += [f"assert {name} is {path} is gprl.{today}"]
    lines += ["from gprl.forecasting.next_month import forecast_month"]
    Folder(tmp_path).run("python", "-c", "\n".join(lines))


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_text()) for path in ROOT.glob("src/gprl/**/*.py"))
    names = Counter(
        node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1] == []


@pytest.mark.slow
def test_a_new_rival_is_one_entry(tonga, tmp_path):
    clone = Folder(
        shutil.copytree(tonga.path, tmp_path / "work"),
        shutil.copytree(tonga.clone, tmp_path / "clone"),
    )
    file = clone.clone / "src/gprl/judging/rivals.py"
    file.write_text(file.read_text().replace("\nRIVALS = {\n", f"\n{NEW_RIVAL}"))

    (clone.path / "a.csv").write_text("month,longitude,latitude\n2019-07,-117.6,35.8\n")
    box = [-119, -116, 34, 37, 0, 20]
    judged = clone.run("gprl", "judge", "--box", *box, "--alarms", "a.csv", "-o", "out")
    assert "last_year" in json.loads(judged.stdout)["rivals"]
    assert (
        "Last year&#39;s map</em> gets the same area"
        in (clone.path / "out/report.html").read_text()
    )

    clone.shell("gprl run --cores 2 --config quick=true")
    assert "last_year" in set(pd.read_csv(clone.path / "results/evidence.csv")["rival"])
    page = (clone.path / "results/report.html").read_text()
    assert "Last year&#39;s map</em>" in page and '<option value="last_year">' in page
