"""No command replaces a user's own file, mixes two runs, or writes under a misleading name."""

import json
import os
from types import SimpleNamespace

import pandas as pd
import pytest

import gprl
from gprl.cli.main import main
from gprl.core.storage import write_json, write_text
from gprl.errors import InputError
from gprl.plan.publishing import enter_true_copies, publish, remove_earlier_copies
from gprl.rule.files import read_rule_file

BOX = [-118, -117, 35, 36, 0, 15]
FRAME = ["--box", *BOX, "--target", "2019-07"]
JUDGE = ["judge", "--box", *BOX, "--alarms", "alarms.csv", "-o", "out"]
FORECAST = ["forecast", *FRAME, "--model", "etas_ml", "--catalogs", 5, "-o", "out"]
EXPLAIN = ["explain", *FRAME, "-o", "out"]
SKILL = ["skill", "--box", *BOX, "--test-start", "2019-06", "--test-end", "2019-07", "-o", "out"]
FILES = {
    "judge": ["targets.csv", "report.html", "molchan.png"],
    "forecast": [f"forecast_etas_ml_2019-07.{ending}" for ending in ("dat", "png", "csv")],
    "explain": ["explanation.json", "report.html"],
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


@pytest.mark.parametrize(
    "command",
    [
        JUDGE,
        FORECAST,
        pytest.param(EXPLAIN, marks=pytest.mark.slow),
        pytest.param(SKILL, marks=pytest.mark.slow),
    ],
    ids=lambda command: command[0],
)
def test_a_folder_is_filled_again_whole_and_a_users_files_are_kept(
    command, out, capsys, monkeypatch
):
    words, names = list(map(str, command)), FILES[command[0]]
    for name in names:
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        (out / name).write_text("my notes")
    main(words)
    said = capsys.readouterr().err
    for name in names:
        assert f"out/{name} to out/set_aside/{name}" in said
        assert (out / "set_aside" / name).read_text() == "my notes"
        assert (out / name).read_bytes() != b"my notes"

    first = contents(out)
    with monkeypatch.context() as patch:
        patch.setattr("matplotlib.figure.Figure.savefig", interrupt)
        with pytest.raises(SystemExit):
            main([*words, "--threshold", "3.99"])
    assert contents(out) == first


def interrupt(*_, **__):
    raise KeyboardInterrupt


def test_only_the_bytes_that_we_wrote_are_replaced_and_every_edit_is_kept(out):
    judgement = gprl.judge("bundled", BOX, alarms="alarms.csv")
    judgement.save(out)
    gprl.judge("bundled", BOX, alarms="alarms.csv", threshold=5).save(out)
    assert not (out / "set_aside").exists()
    edits = []
    for note in ("first", "second"):
        edits.append((out / "targets.csv").read_text() + note)
        (out / "targets.csv").write_text(edits[-1])
        judgement.save(out)
    assert [path.read_text() for path in sorted((out / "set_aside").iterdir())] == edits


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


def test_publishing_keeps_a_users_files_in_a_folder_and_removes_only_our_own(tmp_path):
    run, shown = tmp_path / "runs/a/full", tmp_path / "shown"
    for name in ("figures/kept.png", "figures/edited.png", "figures/old.png", "maps/old.dat"):
        write_text(run / name, name)
    shown.mkdir()
    ledger = tmp_path / "ledger"
    originals = [*sorted(run.glob("figures/*")), run / "maps"]
    publish(originals, [shown / path.name for path in originals], ledger)
    for name in ("edited.png", "maps/mine.dat"):
        (shown / name).write_text("mine")

    (run / "maps/old.dat").rename(run / "maps/new.dat")
    current = [shown / "kept.png", shown / "maps"]
    publish([run / "figures/kept.png", run / "maps"], current, ledger)
    remove_earlier_copies(tmp_path / "runs", current, ledger)
    left = {str(path.relative_to(shown)) for path in shown.rglob("*.???")}
    assert left == {"kept.png", "edited.png", "maps/mine.dat", "maps/new.dat"}


def test_copies_from_before_the_ledger_are_known_by_their_originals(tmp_path):
    originals, copies = (
        [f"{folder}/same.txt", f"{folder}/edited.txt"] for folder in ("run", "out")
    )
    for name in (*originals, *copies):
        write_text(name, "mine" if name == "out/edited.txt" else "old")
    job = SimpleNamespace(input={"originals": originals}, output=copies)
    enter_true_copies([job], tmp_path / "run", tmp_path / "ledger")
    for name in originals:
        write_text(name, "new")
    publish(originals, copies, tmp_path / "ledger")
    assert [path.read_text() for path in tmp_path.glob("out/set_aside/*")] == ["mine"]


def test_a_file_name_that_is_not_utf8_is_read(tmp_path, bundled, capsys):
    name = os.fsdecode(b"s\xe9isme.csv")
    bundled.events.to_csv(name, index=False)
    os.rename("alarms.csv", alarms := os.fsdecode(b"al\xe9rte.csv"))  # noqa: PTH104
    main(["catalog", name, "-o", "saved.parquet"])
    assert json.loads(capsys.readouterr().out)["events"] == len(bundled.events)
    main(["judge", "--catalog", name, "--box", *map(str, BOX), "--alarms", alarms, "-o", "out"])
    assert "isme.csv" in (tmp_path / "out/report.html").read_text()


@pytest.mark.parametrize("trained", [7, "yes", {"catalog": 1}, {"frame": {}}, [1]])
def test_a_rule_with_a_damaged_record_of_its_training_is_refused(trained, refusal):
    write_json("r.json", "rule", read_rule_file("published") | {"trained": trained})
    assert "r.json is not a whole rule" in refusal("predict", *FRAME, "--rule", "r.json")


@pytest.mark.parametrize("run", [{}, {"catalog": {}, "quick": False, "rules": {}}, {"rules": 3}])
def test_a_run_file_that_lacks_keys_is_refused(run, refusal):
    write_json("results/run.json", "run", run)
    assert "run.json is damaged" in refusal("verify")
