"""No command replaces a user's own file, mixes two runs, or writes under a misleading name."""

import json
import shutil

import pandas as pd
import pytest
from PIL import Image, PngImagePlugin
from running import Folder

import gprl
from gprl.cli.main import main
from gprl.core.outputs import check_replaceable
from gprl.core.storage import write_table
from gprl.errors import InputError

BOX = [-118, -117, 35, 36, 0, 15]
FRAME = ["--box", *BOX, "--target", "2019-07"]
JUDGE = ["judge", "--box", *BOX, "--alarms", "alarms.csv", "-o", "out"]
FORECAST = ["forecast", *FRAME, "--model", "etas_ml", "--catalogs", 5, "-o", "out"]
SKILL = ["skill", "--box", *BOX, "--test-start", "2019-06", "--test-end", "2019-07", "-o", "out"]
FILES = {
    "judge": ["targets.csv", "report.html", "molchan.png"],
    "forecast": [f"forecast_etas_ml_2019-07.{ending}" for ending in ("dat", "png", "csv")],
    "skill": ["scores.csv", "report.html", "figures/gain.png"],
}


@pytest.fixture(autouse=True)
def out(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "alarms.csv").write_text("month,longitude,latitude\n2019-07,-117.6,35.8\n")
    return tmp_path / "out"


@pytest.fixture
def refusal(capsys):
    def refusal(*words):
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, words)))
        assert stop.value.code == 2
        return capsys.readouterr().err.splitlines()[-1]

    return refusal


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def as_earlier_releases_drew_it(picture):
    with Image.open(picture) as image:
        texts = PngImagePlugin.PngInfo()
        texts.add_text("Software", image.text["Software"])
        image.copy().save(picture, pnginfo=texts)


@pytest.mark.parametrize(
    "command",
    [JUDGE, FORECAST, pytest.param(SKILL, marks=pytest.mark.slow)],
    ids=lambda command: command[0],
)
def test_a_folder_is_filled_again_whole_and_only_if_it_is_ours(command, out, refusal, monkeypatch):
    words = list(map(str, command))
    for name in FILES[command[0]]:
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        (out / name).write_text("time,catalog,my notes\n")
        assert f"out/{name} was not written by gprl" in refusal(*words)
        assert contents(out) == {out / name: b"time,catalog,my notes\n"}
        shutil.rmtree(out)

    main(words)
    for picture in out.rglob("*.png"):
        as_earlier_releases_drew_it(picture)
    first = contents(out)
    with monkeypatch.context() as patch:
        patch.setattr("matplotlib.figure.Figure.savefig", interrupt)
        with pytest.raises(SystemExit):
            main([*words, "--threshold", "3.99"])
    assert contents(out) == first


def interrupt(*_, **__):
    raise KeyboardInterrupt


def test_a_judgement_replaces_an_earlier_releases_files_but_not_a_users(out):
    judgement = gprl.judge("bundled", BOX, alarms="alarms.csv")
    judgement.save(out)
    first = contents(out)
    as_earlier_releases_drew_it(out / "molchan.png")
    judgement.save(out)
    assert contents(out) == first

    ours = pd.read_csv(out / "targets.csv")
    for columns in (["notes", *ours], [*ours, "notes"]):
        ours.assign(notes="mine")[columns].to_csv(out / "targets.csv", index=False)
        with pytest.raises(InputError, match=r"targets\.csv was not written by gprl"):
            judgement.save(out)
    as_earlier_releases_drew_it(out / "molchan.png")  # alone, it may be anyone's plot
    for name in ("targets.csv", "targets.png", "molchan.csv", "report.html"):
        (out / name).unlink()
    with pytest.raises(InputError, match=r"molchan\.png was not written by gprl"):
        judgement.save(out)


@pytest.mark.parametrize(
    ("command", "better"),
    [
        (["predict", *FRAME, "-o", "next.png"], "next.parquet"),
        (["predict", *FRAME, "-o", "next.CSV"], "next.parquet"),
        (["train", *FRAME, "-o", "rule.parquet"], "rule.json"),
        (["catalog", "bundled", "-o", "events.csv"], "events.parquet"),
    ],
)
def test_a_name_that_promises_another_format_is_refused(command, better, refusal, tmp_path):
    assert refusal(*command).endswith(f"name it {better}")
    assert [path.name for path in tmp_path.iterdir()] == ["alarms.csv"]


def test_a_name_that_promises_nothing_is_taken(tmp_path, capsys):
    main(["predict", *map(str, FRAME), "-o", "cells.2019"])
    assert len(pd.read_parquet("cells.2019")) == json.loads(capsys.readouterr().out)["cells"]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (["judge", "--box", *BOX, "--rule", "alarms.csv", "-o", "out"], "is for --alarms"),
        (["predict", *FRAME, "--rule", "alarms.csv"], "alarms.csv is not a gprl rule file"),
        (["forecast", "--seed", -1], "error: --seed: -1 is less than"),
        (["skill", "--seed", "x"], "error: --seed: 'x' is not"),
        (["skill", "--test-start", "soon"], "error: --test-start: 'soon' is not a month"),
        (["train", *FRAME, "--seed", -1, "-o", "r.json"], "error: --seed (training.seed): "),
        ([*JUDGE, "--threshold", "x"], "error: --threshold: "),
        (["forecast", "--start", "0001-01-01T00:00+09:00"], "is not a time"),
        (["forecast", "--start", "9999-12-31T23:00-09:00"], "is not a time"),
        (["forecast", "--start", "0001-01-01"], "a fit needs 10"),
    ],
)
def test_a_refusal_names_what_the_user_typed(command, message, refusal):
    line = refusal(*command)
    assert message in line
    assert "remove it" not in line


def test_a_box_too_large_to_judge_is_refused_before_any_catalog_is_read(refusal, monkeypatch):
    monkeypatch.setattr("gprl.core.machine.memory_bytes", lambda _: 24e9)
    world = [-180, 180, -90, 90, 0, 70]
    command = ["judge", "--catalog", "alarms.csv", "--rule", "published", "-o", "out"]
    assert "choose a smaller box" in refusal(*command, "--box", *world)
    with pytest.raises(InputError, match="choose a smaller box"):
        gprl.judge("none.csv", world, "published")


@pytest.mark.parametrize("name", ["results/report.html", "paper_figures/table_S1_epochs.csv"])
@pytest.mark.slow
def test_the_workflow_does_not_start_over_a_users_file(tmp_path, name):
    (tmp_path / name).parent.mkdir()
    (tmp_path / name).write_text("mine")
    line = Folder(tmp_path).error("gprl", "run", "-c1", "--config", "quick=true")
    assert f"{name} was not written by gprl" in line
    assert (tmp_path / name).read_text() == "mine"


def test_our_parquet_file_is_known_however_long_its_metadata(tmp_path):
    path, table = tmp_path / "all_months.parquet", pd.DataFrame({"rate": range(100_000)})
    write_table(path, "forecasts", table, {"fits": "x" * 200_000})
    check_replaceable([path], "")
    table.to_parquet(path)
    with pytest.raises(InputError, match="was not written by gprl"):
        check_replaceable([path], "")
