"""Flags that a study fills in, the flags of `init`, and boxes of four numbers."""

import json
from pathlib import Path

import pandas as pd
import pytest
import yaml
from running import write_tonga_catalog

from gprl.cli.main import main
from gprl.plan.build import make_plan

ALARM = "month,longitude,latitude\n2020-07,180.5,-20.5\n2020-10,180.5,-20.5\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_tonga_catalog("events.csv")
    Path("alarms.csv").write_text(ALARM)

    def run(*words, fails=False):
        capsys.readouterr()
        try:
            main(list(map(str, words)))
            assert not fails
        except SystemExit as stop:
            assert fails and stop.code == 2, capsys.readouterr().err
        return capsys.readouterr()

    return run


def config():
    return yaml.safe_load(Path("config.yaml").read_text())


@pytest.mark.parametrize(("given", "name"), [("South Fiji", "South_Fiji"), ("2023", "2023")])
def test_init_takes_a_name_and_months_and_records_where_the_catalog_ended(run, given, name):
    run(
        "init", "--catalog", "events.csv", "--name", given, "--start", "2016-07", "--end", "2020-06"
    )
    rows = make_plan(config()).rows("default")
    assert {row.first_frame.region for row in rows} == {name}
    assert min(row.train.frame.history.start for row in rows) == 10438  # 2016-07
    assert config()["evidence"]["blind_from"] == "2020-07"


@pytest.mark.parametrize(("name", "cure"), [("japan", "such as Japan"), ("a/b", "plain letters")])
def test_a_name_that_cannot_be_used_is_refused(run, name, cure):
    assert cure in run("init", "--catalog", "events.csv", "--name", name, fails=True).err
    assert not Path("config.yaml").exists()


def test_judge_takes_the_studys_catalog_options_box_and_threshold_and_says_so(run):
    pd.read_csv("events.csv").rename(columns={"mag": "zz"}).to_csv("events.csv", index=False)
    run("init", "--catalog", "events.csv", "--columns", "mag=zz")
    assert config()["evidence"]["blind_from"] == "2020-12"
    printed = run("judge", "--alarms", "alarms.csv", "-o", "judged")
    summary = json.loads(printed.out)
    assert summary["box"] == config()["regions"]["my_region"]
    assert summary["threshold"] == config()["cost"]["threshold"]
    assert "from the study of my_region in config.yaml: the catalog events.csv" in printed.err
    assert "no rules yet" in run("predict", fails=True).err

    elsewhere = ["--catalog", "bundled", "--box", -118, -117, 35, 36, "--target", "2019-07"]
    assert "study" not in run("predict", *elsewhere).err


def test_a_box_of_four_numbers_gets_depths_that_suit_the_command(run):
    box, source = ["--box", 179, 182, -22, -19], ["--catalog", "events.csv"]
    whole = json.loads(run("catalog", *box, -10, 900, "events.csv").out)
    assert json.loads(run("catalog", *box, "events.csv").out) == whole
    small = ["--target", "2020-06", "--history-epochs", 24, "--population", 20, "--generations", 1]
    trained = json.loads(run("train", *source, *box, *small, "-o", "rule.json").out)["frame"]["box"]
    assert pd.read_csv("events.csv")["depth"].between(*trained[4:]).mean() > 0.98
    predicted = json.loads(run("predict", *source, *box, "--rule", "rule.json").out)["frame"]
    assert (predicted["box"], predicted["target"]) == (trained, "2020-11")
    judged = run("judge", *source, *box, "--alarms", "alarms.csv", "-o", "judged")
    assert json.loads(judged.out)["box"][4:] == [-10, 1000]
    assert "--box has 5 numbers" in run("explain", *box, 0, "-o", "why", fails=True).err


def test_the_help_of_run_fits_one_screen(run):
    lines = run("run", "--help").out.splitlines()
    assert len(lines) <= 24 and max(map(len, lines)) <= 100
