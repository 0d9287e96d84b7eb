"""`gprl floatcsep` on files as floatCSEP writes them, and the example in the real floatCSEP."""

import json
import shutil
from importlib.util import find_spec
from pathlib import Path

import pandas as pd
import pytest
from forecasting.simulation import simulate
from running import ROOT, Folder, doc_blocks

import gprl
from gprl.cli.main import main

BOX = [20, 21, 37, 38]
START = pd.Timestamp("2004-03-10", tz="UTC")
ARGUMENTS = f"""start_date = 2004-03-10T00:00:00
end_date = 2004-03-17T00:00:00
box = {BOX}
force = False
n_sims = 200
"""

NO_NETWORK = """
import sys

def refuse(event, _):
    if event in ("socket.connect", "socket.getaddrinfo"):
        raise SystemExit("the network was used")

sys.addaudithook(refuse)
"""


@pytest.fixture(scope="module")
def events():
    return simulate(0, BOX, 60, 6).round({"mag": 1, "longitude": 4, "latitude": 4})


def hand_over(folder, events, arguments=ARGUMENTS):
    (folder / "input").mkdir(parents=True, exist_ok=True)
    (folder / "input/args.txt").write_text(arguments)
    table = events[["longitude", "latitude", "mag"]].set_axis(["lon", "lat", "mag"], axis=1)
    times = events["time"].dt.strftime("%Y-%m-%dT%H:%M:%S.%f")
    table = table.assign(time_string=times, depth=8, catalog_id=0, event_id="")
    table.to_csv(folder / "input/catalog.csv", index=False)


def run(folder, capsys):
    main(["floatcsep", str(folder)])
    return json.loads(capsys.readouterr().out)


def test_only_the_handed_events_before_the_window_count(events, tmp_path, capsys):
    hand_over(tmp_path, events)
    summary = run(tmp_path, capsys)
    file = tmp_path / "forecasts/gprl_2004-03-10_2004-03-17.csv"
    assert summary["catalogs"] == str(file)
    assert (summary["lowest_magnitude"], summary["catalog_count"], summary["days"]) == (3.5, 200, 7)
    earlier = events[events["time"] < START]
    direct = gprl.forecast(earlier, BOX, start=START, days=7, catalogs=200)
    direct.save_catalogs(tmp_path / "direct.csv")
    assert file.read_text() == (tmp_path / "direct.csv").read_text()


def test_a_real_lull_before_the_window_is_quiet_and_the_keys_take_effect(events, tmp_path):
    (tmp_path / "cells.txt").write_text("20 21 37 37.5\n")
    more = "mag_min = 3.7\nmag_max = 4.5\nprefix = ours\ncells = cells.txt\nlulls_are_real = True\n"
    hand_over(tmp_path, events[events["time"] < "2003-12-10"], ARGUMENTS + more)
    main(["floatcsep", str(tmp_path)])
    rows = pd.read_csv(tmp_path / "forecasts/ours_2004-03-10_2004-03-17.csv").dropna()
    assert 3.7 <= rows["magnitude"].min() < 3.75 < rows["magnitude"].max() <= 4.5
    assert rows["lat"].max() < 37.5


def test_a_second_window_of_one_day_is_refused_and_a_users_file_is_kept(events, tmp_path, capsys):
    def file_of(start, end):
        window = f"start_date = 2004-03-10T{start}\nend_date = 2004-03-10T{end}\n"
        hand_over(tmp_path, events, ARGUMENTS + window)
        return Path(run(tmp_path, capsys)["catalogs"])

    morning = file_of("00:00", "12:00")
    assert morning.name == "gprl_2004-03-10_2004-03-10.csv"  # the name that floatCSEP looks for
    text = morning.read_text()
    with pytest.raises(SystemExit):
        file_of("12:00", "23:00")
    assert "another window of the same dates" in capsys.readouterr().err
    assert morning.read_text() == text
    assert file_of("00:00", "12:00") == morning
    morning.write_text("my own forecast")
    assert file_of("00:00", "12:00").read_text() == text
    assert (morning.parent / "set_aside" / morning.name).read_text() == "my own forecast"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (None, "give the model's folder"),
        ("start_date = 2004-03-10", "has no end_date"),
        (ARGUMENTS + "end_date = 2004-03-10", "not after its start_date"),
        (ARGUMENTS + "start_date = soon", "line 6: write it as start_date = 2019"),
        (ARGUMENTS + "start_date = 1990-01-01", "no earthquake before 1990"),
        (ARGUMENTS + "n_sims = many", "line 6: write it as n_sims = 10000"),
        (ARGUMENTS + "n_sims = 0", "args.txt: n_sims is 0"),
        (ARGUMENTS + "mag_max = 3", "args.txt: mag_max is 3"),
        (ARGUMENTS + "mag_min = nan", "args.txt: "),
        (ARGUMENTS + "box = [20, 21]", "args.txt: the box is W E S N"),
        (ARGUMENTS + "box = [30, 31, 37, 38]", "args.txt: catalog catalog.csv has 0 events"),
        (ARGUMENTS + "box = [30, 31, 37, 38]", "change box, mag_min or the months"),
        (ARGUMENTS + "seed = -1", "args.txt: seed: -1 is less"),
        (ARGUMENTS.replace("2004", "2009"), "is real, add lulls_are_real = True"),
        (ARGUMENTS + "min_mag = 4", "line 6: 'min_mag' is unknown"),
        (ARGUMENTS + "prefix = ../up", "line 6: write it as prefix = gprl"),
    ],
)
def test_wrong_arguments_get_one_line(events, tmp_path, capsys, arguments, message):
    if arguments is not None:
        hand_over(tmp_path, events, arguments)
    with pytest.raises(SystemExit):
        run(tmp_path, capsys)
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not list(tmp_path.glob("forecasts/*"))


@pytest.mark.slow
@pytest.mark.skipif(not find_spec("floatcsep"), reason="floatCSEP is not installed")
def test_floatcsep_runs_the_example_offline_as_the_docs_say(bundled, tmp_path):
    example = tmp_path / "a clone/examples/floatcsep"
    example.mkdir(parents=True)
    for name in ("config.yml", "prepare.py"):
        shutil.copy(ROOT / "examples/floatcsep" / name, example)
    (tmp_path / "sitecustomize.py").write_text(NO_NETWORK)
    (block,) = (each for each in doc_blocks("skill.md", "sh") if "floatcsep run" in each)
    commands = [line for line in block.splitlines() if not line.startswith("pip install")]
    offline = f"export PIP_NO_INDEX=1 PYTHONPATH='{tmp_path}'"
    Folder(tmp_path / "a clone").shell("\n".join([offline, *commands]))

    assert (example / "results/report.pdf").exists()
    results = {
        (path.parents[1].name[:10], path.stem): json.loads(path.read_text())
        for path in example.glob("results/*/evaluations/*.json")
    }
    assert len(results) == 3 * 3
    # The first week's forecast is made from a file that already holds the Ridgecrest sequence.
    assert pd.read_csv(example / "model/input/catalog.csv")["time_string"].max() > "2019-07-12"
    number = results["2019-06-29", "Number_gprl"]
    week = gprl.forecast(bundled, [-125.4, -113.1, 31.5, 43], start="2019-06-29", days=7)
    assert len(number["test_distribution"]) == 1000
    assert min(number["test_distribution"]) == 0
    share_in_region = sum(number["test_distribution"]) / 1000 / week.summary["expected_events"]
    assert 0.6 < share_in_region < 1.1
    assert number["observed_statistic"] > max(number["test_distribution"]) / 2 > 10
