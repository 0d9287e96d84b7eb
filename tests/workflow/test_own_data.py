"""docs/your-own-data.md: experiments of one's own, single steps, and use as a module."""

import json
import re
import shutil

import pandas as pd
import pytest
import yaml
from running import Folder, walk_through, write_tonga_catalog

import gprl
from gprl.rule.files import read_rule_file

pytestmark = pytest.mark.slow


def test_only_the_users_own_experiment_is_run_and_reported(tonga):
    figures = {path.name for path in (tonga.path / "paper_figures").iterdir()}
    assert figures == {"map_tonga.png", "map_tonga.pdf"}
    scores = pd.read_csv(tonga.path / "results/scores.csv")
    assert scores[["frame", "role"]].to_numpy().tolist() == [
        ["tonga_2020-06", "training"],
        ["tonga_2020-07", "test"],
    ]
    assert scores["quick"].all()
    page = (tonga.path / "results/report.html").read_text()
    drawn = {path.stem for path in tonga.path.glob("results/runs/*/quick/figures/*")}
    assert page.count("<figure") == len(drawn) == 15
    assert "QUICK RUN" in page
    assert "events.csv" in page


def test_the_users_rule_gets_the_alarm_test_that_the_command_gives_it(tonga):
    (rule,) = tonga.path.glob("results/runs/events-*/quick/rules/tonga.json")
    box = [179, 182, -22, -19, 0, 40]
    summary = gprl.judge(tonga.path / "events.csv", box, rule).summary
    evidence = pd.read_csv(tonga.path / "results/evidence.csv")
    assert set(evidence["experiment"]) == {"tonga"}
    rows = evidence.query("near_km == 50").set_index("rival")
    for name, rival in summary["rivals"].items():
        assert rows.loc[name, ["targets", "hits"]].tolist() == [
            rival["targets"],
            rival["alarm_hits"],
        ]
        assert rows.loc[name, "verdict"] == rival["verdict"]
    assert rows.loc["recent", "lead"] == summary["rivals"]["recent"]["lead"]
    assert set(rows["answer"]) == {summary["answer"]}
    for file in ("answers.txt", "report.html"):
        assert "Does the rule tonga predict" in (tonga.path / "results" / file).read_text()


def test_the_workflow_and_the_library_give_the_same_scores(tonga):
    (rule,) = tonga.path.glob("results/runs/events-*/quick/rules/tonga.json")
    catalog = gprl.load_catalog(tonga.path / "events.csv")
    scores = pd.read_csv(tonga.path / "results/scores.csv")
    direct = gprl.predict(catalog, [179, -178, -22, -19, 0, 40], "2020-07", rule).summary
    assert direct["quick"]
    assert scores["cost"].tolist() == pytest.approx(
        [read_rule_file(rule)["trained"]["cost"], direct["cost"]]
    )


def test_the_commands_and_the_notebook_agree(tonga, tmp_path, monkeypatch):
    shutil.copy(tonga.path / "events.csv", tmp_path)
    steps = walk_through("gprl train")
    folder = Folder(tmp_path)
    _, predicted = map(json.loads, folder.shell(steps).stdout.splitlines())
    cells, rule = pd.read_parquet(tmp_path / "cells.parquet"), (tmp_path / "rule.json").read_text()

    monkeypatch.chdir(tmp_path)
    notebook = {}
    exec(walk_through("import gprl"), notebook)
    assert (tmp_path / "rule.json").read_text() == rule
    assert notebook["prediction"].summary["cost"] == predicted["cost"]
    pd.testing.assert_frame_equal(notebook["prediction"].cells, cells)


def test_another_workflow_imports_ours(tonga, tmp_path):
    shutil.copy(tonga.path / "events.csv", tmp_path)
    (tmp_path / "gprl").symlink_to(tonga.clone)
    settings = (tonga.path / "config.yaml").read_text() + "quick: true\n"
    (tmp_path / "config.yaml").write_text("theirs: 1\ngprl:\n  " + settings.replace("\n", "\n  "))
    module = walk_through("module gprl")
    (tmp_path / "Snakefile").write_text('configfile: "config.yaml"\n' + module)
    Folder(tmp_path, tonga.clone).run("snakemake", "--cores", 1, "gprl_all")
    assert (tmp_path / "results/scores.csv").read_text() == (
        tonga.path / "results/scores.csv"
    ).read_text()


def test_seeds_controls_and_a_run_of_frames_on_ones_own_region(tonga, tmp_path):
    folder = Folder(shutil.copytree(tonga.path, tmp_path / "copy"), tonga.clone)
    config = yaml.safe_load((folder.path / "config.yaml").read_text())
    months = {"name": "months", "train": {"region": "tonga", "targets": ["2020-03", "2020-12"]}}
    config["experiments"].append(months | {"cost": {"threshold": 4.5}})
    config |= {block: {"experiments": ["tonga"]} for block in ("seeds", "controls")}
    (folder.path / "config.yaml").write_text(yaml.safe_dump(config))
    done = folder.shell("gprl run --cores 2 --config quick=true")
    assert "steps done" in done.stderr
    assert "generation" not in done.stderr

    controls = pd.read_csv(folder.path / "results/controls.csv")
    assert ",".join(controls).startswith(
        "experiment,seed,month,alarm_cells,largest_observed,distance_km"
    )
    assert controls.groupby("seed")["month"].agg(list).to_dict() == {
        seed: [f"2020-{month:02}" for month in range(7, 11)] for seed in (0, 1, 2)
    }
    scores = pd.read_csv(folder.path / "results/scores.csv")
    assert controls["alarm_cells"][0] == scores["alarm_cells"][1]
    assert set(pd.read_csv(folder.path / "results/evidence.csv")["rules"]) == {3}
    # The catalog's last events are on 2 November, so that month is not scored.
    assert pd.read_csv(folder.path / "results/frames/months.csv")["month"].max() == "2020-10"
    assert "2020-11 looks unfinished" in done.stderr
    assert folder.planned() == set()

    # One more seed trains one rule, and a lost rule is trained again.
    (seeds,) = folder.path.glob("results/runs/*/quick/seeds/tonga")
    (seeds / "seed_1.json").unlink()
    assert "train_batch" in folder.planned()
    done = folder.shell(
        "gprl run train --snakemake-log --cores 1 --config quick=true 'quick_training={seeds: 3}'"
    )
    assert re.findall(r"training seeds/tonga/(\w+)", done.stderr) == ["seed_1", "seed_3"]


def test_one_run_spans_two_catalogs(tonga, tmp_path):
    folder = Folder(shutil.copytree(tonga.path, tmp_path / "copy"), tonga.clone)
    write_tonga_catalog(folder.path / "other.csv", seed=1)
    config = yaml.safe_load((folder.path / "config.yaml").read_text())
    config["experiments"].append(config["experiments"][0] | {"name": "two", "catalog": "other.csv"})
    config |= {block: {"experiments": ["tonga", "two"]} for block in ("seeds", "controls")}
    (folder.path / "config.yaml").write_text(yaml.safe_dump(config))
    folder.shell("gprl run --cores 2 --config quick=true")

    for name in ("scores", "controls", "evidence"):
        table = pd.read_csv(folder.path / f"results/{name}.csv")
        is_second = table["experiment"] == "two"
        assert (table["catalog"].str.startswith("other.csv") == is_second).all()
        assert is_second.mean() == 0.5
    (rule,) = folder.path.glob("results/runs/*/quick/seeds/two/seed_2.json")
    other = gprl.load_catalog(folder.path / "other.csv")
    alone = gprl.predict(other, config["regions"]["tonga"], "2020-09", rule).summary
    controls = pd.read_csv(folder.path / "results/controls.csv", index_col=[0, 1, 2])
    assert controls.loc[("two", 2, "2020-09"), "alarm_cells"] == alone["alarm_cells"]
    assert read_rule_file(rule)["trained"]["catalog"]["checksum"] == other.info.checksum
