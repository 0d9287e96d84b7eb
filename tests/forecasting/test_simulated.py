"""`gprl forecast --catalogs`, its file and its summary."""

import json
import math
import re
import shutil
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from forecasting.simulation import simulate
from running import Folder, doc_blocks

import gprl
from gprl.catalog.model import make_catalog
from gprl.cli.main import main
from gprl.core.errors import InputError
from gprl.forecasting import simulated
from gprl.forecasting.models.etas.cascade import Cascade

BOX = (179.5, 180.5, -18, -17)
WEEK = {"start": "2004-03-10T06:00", "days": 7}


@pytest.fixture(scope="module")
def catalog():
    events = simulate(0, BOX, 60, 6).round({"mag": 3})
    events["depth"] = np.where(events["time"] < "2004-03", np.where(events.index % 10, 5, 35), 12)
    return make_catalog(events[events["time"] < "2005-01"], "Fiji")


@pytest.fixture(scope="module")
def week(catalog):
    return gprl.forecast(catalog, BOX, **WEEK, catalogs=400)


@pytest.mark.slow
def test_the_command_writes_catalogs_that_bear_out_its_summary(
    catalog, tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr(simulated, "_EVENTS_IN_A_BATCH", 3000)
    catalog.events.to_csv(file := tmp_path / "fiji.csv", index=False)
    (half := tmp_path / "half.txt").write_text("179.5 -18\n-179.5 -18\n-179.5 -17.5\n179.5 -17.5\n")
    flags = ["--catalog", file, "--polygon", half, "--box", *BOX, 0, 20, "--target", "2004-02"]
    flags += ["--catalogs", 4000, "--max-magnitude", 6.5, "--seed", 3, "-o", tmp_path]
    main(["forecast", *map(str, flags)])
    summary = json.loads(capsys.readouterr().out)
    assert summary["catalogs"] == str(tmp_path / "forecast_etas_2004-02.csv")
    rows = pd.read_csv(summary["catalogs"], parse_dates=["time_string"])
    assert rows["catalog_id"].is_monotonic_increasing
    by_catalog, events = rows.groupby("catalog_id"), rows.dropna()
    counts, largest = by_catalog["lon"].count(), by_catalog["magnitude"].max()
    assert list(counts.index) == list(range(4000))
    assert len(rows) - len(events) == (counts == 0).sum() > 0

    assert summary["simulated_mean"] == counts.mean()
    # In so small a region the map and the catalogs may differ by 5%.
    room = 0.05 * summary["expected_events"] + 3 * counts.sem()
    assert counts.mean() == pytest.approx(summary["expected_events"], abs=room)
    assert summary["events_range_95"] == counts.sort_values().iloc[[99, 3899]].tolist()
    chances = [summary[f"chance_above_m{size}"] for size in (5, 6, 7)]
    assert chances == [(largest > 5).mean(), (largest > 6).mean(), 0]
    assert (summary["max_magnitude"], summary["seed"], summary["catalog_count"]) == (6.5, 3, 4000)

    assert events["magnitude"].between(summary["lowest_magnitude"], 6.5).all()
    assert events["time_string"].between("2004-02-01", "2004-03-01", inclusive="left").all()
    assert events["time_string"].max().day == 29
    assert events.groupby("catalog_id")["time_string"].is_monotonic_increasing.all()
    assert not events.duplicated(["catalog_id", "event_id"]).any()
    assert events["lon"].abs().between(179.5, 180).all()
    assert (events["lon"] < 0).mean() == pytest.approx(0.5, abs=0.15)
    assert events["lat"].between(-18, -17.5).all()
    assert set(events["depth"]) == {5}


def after_a_shock(catalog, magnitude):
    marks = {"longitude": 179.9, "latitude": -17.5, "mag": magnitude}
    shock = catalog.events.iloc[[0]].assign(time=pd.Timestamp("2003-01-31T23:59Z"), **marks)
    return make_catalog(pd.concat([catalog.events, shock]), "Fiji")


def test_a_short_month_is_simulated_as_it_is_forecast(catalog):
    """Just after a large event, 28 days hold far more than 28/30 of an average month."""
    given = {"catalog": after_a_shock(catalog, 6.5), "target": "2003-02", "model": "etas_ml"}
    given["box"] = (179, 181, -18.5, -16.5)
    plain, forecast = gprl.forecast(**given), gprl.forecast(**given, catalogs=4000)
    pd.testing.assert_frame_equal(forecast.cells, plain.cells)
    summary = forecast.summary
    assert summary["simulated_mean"] == pytest.approx(plain.summary["expected_events"], 0.025)
    assert (summary["max_magnitude"], summary["warnings"]) == (8, plain.summary["warnings"])


@pytest.mark.slow
def test_a_map_that_misjudges_a_long_cascade_in_a_small_box_is_warned_of(catalog):
    summary = gprl.forecast(after_a_shock(catalog, 7.5), BOX, "2003-02", catalogs=400).summary
    assert summary["simulated_mean"] > 1.05 * summary["expected_events"]
    assert "choose a wider one" in summary["warnings"][-1]


def test_the_table_is_the_file_and_a_seed_fixes_both(catalog, week, tmp_path):
    week.save_catalogs(tmp_path / "week.csv")
    rows = pd.read_csv(tmp_path / "week.csv").dropna()
    table = week.catalogs
    ours = table[["longitude", "latitude", "mag", "depth", "catalog_id"]].to_numpy(float)
    np.testing.assert_array_equal(rows[["lon", "lat", "magnitude", "depth", "catalog_id"]], ours)
    assert list(pd.to_datetime(rows["time_string"], utc=True)) == list(table["time"])
    assert table["catalog_id"].value_counts().mean() == week.summary["simulated_mean"]
    again, other = (gprl.forecast(catalog, BOX, **WEEK, catalogs=400, seed=n) for n in (0, 1))
    assert again.catalogs.equals(table)
    assert not other.catalogs.equals(table)


@pytest.mark.parametrize("days", [0.01, 7])
def test_pycsep_reads_every_catalog_even_if_all_are_empty(catalog, tmp_path, days):
    csep = pytest.importorskip("csep")
    count = 3 if days < 1 else 200
    forecast = gprl.forecast(catalog, BOX, start=WEEK["start"], days=days, catalogs=count)
    forecast.save_catalogs(file := tmp_path / "week.csv")
    theirs = list(csep.load_catalog_forecast(str(file)))
    sizes = forecast.catalogs["catalog_id"].value_counts().sort_index()
    assert [each.event_count for each in theirs] == list(sizes)
    assert (sizes.min(), sizes.max() > 0) == (0, days == 7)
    magnitudes = np.concatenate([each.get_magnitudes() for each in theirs])
    np.testing.assert_array_equal(magnitudes, forecast.catalogs["mag"])


@pytest.mark.slow
def test_no_chance_is_given_for_a_magnitude_under_the_threshold(bundled):
    box = [-119.5, -115.5, 32, 38]
    summary = gprl.forecast(bundled, box, "2000-01", threshold=5.2, catalogs=2000).summary
    assert summary["chance_above_m5"] is None
    assert 0 < summary["chance_above_m7"] < summary["chance_above_m6"]


def test_the_limit_of_magnitudes_rises_above_a_great_earthquake():
    limits = [simulated.SimulationSettings(1).magnitude_law(m, 4, 1).highest for m in (6, 8.3, 9.1)]
    assert limits == [8, 8.8, 9.5]


def test_a_stopped_catalog_is_kept_and_warned_of(catalog, monkeypatch, caplog):
    def with_little_room(*arguments):
        cascade = Cascade(*arguments)
        cascade.most_events = 4
        return cascade

    monkeypatch.setattr("gprl.forecasting.one_period.Cascade", with_little_room)
    forecast = gprl.forecast(catalog, BOX, **WEEK, catalogs=400)
    assert (
        "of 400 catalogs, and each was stopped at about 4 events"
        in forecast.summary["warnings"][-1]
    )
    assert "ran away" in caplog.text
    assert len(forecast.catalogs["catalog_id"].value_counts()) == 400


@pytest.mark.parametrize(
    ("given", "message"),
    [
        *(({"catalogs": n}, "give how many to simulate") for n in (0, -1, 2.5, True, "9", 10**9)),
        *(({"catalogs": 9, "max_magnitude": m}, "from 3.59 to 9.5") for m in (3, 11, np.nan, "8")),
        ({"catalogs": 9, "seed": -1}, "seed"),
        ({"max_magnitude": 8}, "give catalogs"),
        ({"catalogs": 9, "model": "rate_rule"}, "does not simulate catalogs; use etas"),
        ({"catalogs": 10**7, "start": "2004-01-01", "days": 366}, "choose fewer catalogs"),
    ],
)
def test_a_wrong_request_names_its_cure(catalog, given, message):
    with pytest.raises(InputError, match=message):
        gprl.forecast(catalog, BOX, **given)


def test_a_forecast_without_catalogs_says_how_to_get_them(catalog, tmp_path):
    with pytest.raises(InputError, match="catalogs=N"):
        gprl.forecast(catalog, BOX, model="uniform").save_catalogs(tmp_path / "none.csv")


@pytest.mark.slow
def test_the_examples_of_the_docs_run(tmp_path):
    folder = Folder(tmp_path)
    summary = json.loads(folder.shell(doc_blocks("skill.md", "sh")[1]).stdout)
    assert summary["simulated_mean"] == pytest.approx(summary["expected_events"], rel=0.01)
    assert summary["catalogs"] == "maps/forecast_etas_2019-07-06T033000_7d.csv"
    folder.run("python", "-c", *doc_blocks("skill.md", "python"))
    assert pd.read_csv(tmp_path / "week.csv")["catalog_id"].nunique() == 1000


def test_thresholds_that_select_the_same_events_give_the_same_catalogs(catalog):
    in_tenths = catalog.events.round({"mag": 1})
    first, *others = (
        gprl.forecast(in_tenths, BOX, **WEEK, catalogs=2000, threshold=threshold)
        for threshold in (3.6, 3.65, 3.69)
    )
    for other in others:
        assert other.summary["chance_above_m5"] == first.summary["chance_above_m5"]
        assert other.catalogs.equals(first.catalogs)
    magnitudes, b = first.catalogs["mag"], first.summary["b_value"]
    assert set(magnitudes) <= {tenths / 10 for tenths in range(37, 81)}
    # Above M5 means from 5.1, which is 14 steps from the first value, 3.7.
    assert (magnitudes > 5).mean() == pytest.approx(10 ** (-1.4 * b), rel=0.2)
    assert (magnitudes == 3.7).mean() == pytest.approx(1 - 10 ** (-0.1 * b), rel=0.1)


def test_many_catalogs_are_announced_counted_off_and_refused_if_the_disk_is_too_small(
    catalog, tmp_path, capsys, monkeypatch
):
    catalog.events.to_csv(file := tmp_path / "fiji.csv", index=False)
    flags = ["--catalog", file, "--box", *BOX, "--target", "2004-02", "-o", tmp_path / "out"]
    command = ["forecast", *map(str, flags), "--catalogs", "4000"]
    monkeypatch.setattr(simulated, "_EVENTS_IN_A_BATCH", 3000)
    monkeypatch.setattr(simulated, "_PAUSE_SECONDS", 0)
    main(command)
    output, messages = capsys.readouterr()
    size = Path(json.loads(output)["catalogs"]).stat().st_size
    assert f"or {math.ceil(size / 1e6)} MB" in messages
    assert re.search(r"simulated .* of 4,000 catalogs; .* left\n(.*\n)*wrote .* left", messages)

    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=0.8 * size))
    with pytest.raises(SystemExit):
        main(command)
    messages = capsys.readouterr().err
    assert "GB free; lower --catalogs" in messages
    assert "simulated" not in messages
