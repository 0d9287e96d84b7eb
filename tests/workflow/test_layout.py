"""Names are not shared, and a new rival needs only its entry."""

import ast
import json
import shutil
from collections import Counter

import pandas as pd
import pytest
from running import ROOT, Folder

NEW_RIVAL = """RIVALS = {
    "last_year": map_rival("last year's map", "the same area", lambda age: 1.0 * (age <= 12)),
"""


def test_the_documented_error_needs_only_the_package_imported(tmp_path):
    check = "import gprl; assert issubclass(gprl.errors.InputError, ValueError)"
    Folder(tmp_path).run("python", "-c", check)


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
