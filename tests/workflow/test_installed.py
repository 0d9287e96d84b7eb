"""The wheel in a clean environment, running the whole quick workflow in an empty folder."""

import itertools
import json
import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from running import ROOT

from gprl.figures.draw import draw
from gprl.plan.build import make_plan
from gprl.plan.figure_list import all_figures
from gprl.report.expected import stored_pictures

pytestmark = pytest.mark.slow

FIGURES = all_figures(make_plan({"quick": True}))


def run(*command, cwd=None):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(
        command, cwd=cwd, env=environment | {"PATH": os.defpath}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr[-4000:]
    return done.stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    base = tmp_path_factory.mktemp("installed")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", base, ROOT)
    run(sys.executable, "-m", "venv", base / "clean env")
    (wheel,) = base.glob("*.whl")
    run(
        base / "clean env/bin/python",
        "-m",
        "pip",
        "install",
        "--constraint",
        ROOT / "envs/requirements.txt",
        wheel,
    )
    return base / "clean env/bin"


@pytest.fixture(scope="module")
def work(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("my results")
    run(installed / "gprl", "run", "--cores", "2", "--config", "quick=true", cwd=folder)
    return folder


def test_the_whole_paper_is_there(work):
    for number, kind in itertools.product(
        [*"12345", *(f"S{n}" for n in range(1, 19))], ("png", "pdf")
    ):
        (figure,) = work.glob(f"paper_figures/fig_{number}_*.{kind}")
        assert figure.read_bytes()[1:4] == kind.upper().encode()
    assert not list(work.glob("paper_figures/extra_*"))  # those are in the report
    tables = list(map(pd.read_csv, sorted(work.glob("paper_figures/table_S*.csv"))))
    assert len(tables) == 6
    assert all(
        table["catalog"].str.startswith("bundled").all() and table["quick"].all()
        for table in tables
    )
    assert tables[0]["events"].sum() == 14_555
    assert tables[1].set_index("parameter").loc["L10_T3.a", "published"] == 1.74118
    differing = tables[2].query("paper != this_run")
    assert differing["config_key"].tolist() == ["index.events_per_epoch"]


def test_the_report_stands_alone_and_agrees_with_the_reference(work):
    page = (work / "results/report.html").read_text()
    assert page.count('src="') == page.count('src="data:image/')
    assert page.count("<figure") == len(FIGURES) + len(stored_pictures())
    assert set(re.findall(r'<a [^>]*href="#([^"]+)"', page)) <= set(
        re.findall(r' id="([^"]+)"', page)
    )
    assert len(page.encode()) < 8e6
    scores = pd.read_csv(work / "results/scores.csv").query("experiment == 'published'")
    assert scores["alarm_cells"].tolist() == [63, 75]
    claims = pd.read_csv(work / "results/claims.csv").set_index("id")
    assert claims.loc["S4_scale", "verdict"] == "cannot be tested on this catalog"
    sections = ("abstract", "method", "predicts", "map", "reproduces", "limits", "details")
    places = [page.index(f'id="{name}"') for name in sections]
    assert places == sorted(places)
    assert "cannot be tested on this catalog" not in page
    assert "not from this run" in page
    assert claims.loc["fig4_observed", "verdict"] == "holds"


@pytest.mark.parametrize("name", FIGURES)
def test_text_is_large_enough_for_print_and_overlaps_nothing(work, name, monkeypatch):
    entry = FIGURES[name]
    figure = draw(entry.draw, *(work / path for path in entry.inputs), **entry.options)
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    boxes, plain_draw = [], Text.draw

    def record(text, renderer):
        plain_draw(text, renderer)
        if text.get_visible() and text.get_text().strip():
            assert text.get_fontsize() >= 7, text
        if text.get_visible() and text.get_text().strip() and text.get_rotation() % 90 == 0:
            boxes.append((text.get_text(), Text.get_window_extent(text, renderer).padded(-0.75)))

    monkeypatch.setattr(Text, "draw", record)
    figure.canvas.draw()
    assert boxes
    assert figure.get_figwidth() <= 180 / 25.4
    assert [
        text
        for text, box in boxes
        if not all(figure.bbox.contains(*corner) for corner in box.get_points())
    ] == []
    pairs = itertools.combinations(boxes, 2)
    assert [
        (a, b)
        for (a, one), (b, other) in pairs
        if one.overlaps(other) and not np.allclose(one, other)
    ] == []


def test_the_quick_run_equals_the_stored_results_and_a_change_is_named(installed, work, tmp_path):
    verify = [installed / "gprl", "verify"]
    assert "equals the stored results (quick)" in run(*verify, cwd=work)
    shutil.copytree(work / "results", tmp_path / "results")
    rule = tmp_path / "results/runs/bundled/quick/rules/south.json"
    content = json.loads(rule.read_text())
    content["parameters"]["power.a2"] += 1e-12
    rule.write_text(json.dumps(content))
    scores = pd.read_csv(tmp_path / "results/scores.csv")
    scores.loc[0, "cost"] += 1e-5
    scores.to_csv(tmp_path / "results/scores.csv", index=False)
    done = subprocess.run(verify, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert [line.split(" is ")[0] for line in done.stdout.splitlines()[:2]] == [
        "rule south: 1 of 32 parameters differ; power.a2",
        "scores, published south_2019-07: cost",
    ]
    assert "differs from the stored results (quick) in 2 places" in done.stdout


def test_snakemakes_own_report_has_captions_and_categories(installed, work):
    run(installed / "gprl", "run", "--report", "snakemake.html", "--config", "quick=true", cwd=work)
    page = (work / "snakemake.html").read_text()
    assert "Supplementary figures" in page
    assert "Events become smooth indexes" in page


def test_ablations(installed, work):
    small = "ablations={population: 100, generations: 2, seeds: [0, 1]}"
    run(
        installed / "gprl",
        "run",
        "ablations",
        "--cores",
        "2",
        "--config",
        "quick=true",
        small,
        cwd=work,
    )
    table = pd.read_csv(work / "results/ablations/ablations.csv")
    assert len(table) == 25 * 3
    assert (table["seeds"] == 2).all()
    assert table.query("role == 'training'")["cost_median"].nunique() > 5
    assert (work / "results/ablations/ablations.png").exists()


def test_install_from_a_git_url(installed, tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    url = f"git+{ROOT.as_uri()}"
    run(installed / "python", "-m", "pip", "install", "--force-reinstall", "--no-deps", url)
    run(installed / "gprl", "init", cwd=tmp_path)
    config = tmp_path / "config.yaml"
    config.write_text(config.read_text().replace("run: full", "run: edited"))
    assert "bundled/edited/rules/south.json" in run(installed / "gprl", "run", "-n", cwd=tmp_path)
