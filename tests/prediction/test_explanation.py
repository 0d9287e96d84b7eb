"""An explanation against real reruns of the prediction, on a catalog that lacks its earthquakes."""

import json
import math
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import gprl
from gprl.catalog.model import make_catalog
from gprl.cli.main import main
from gprl.core.errors import InputError
from gprl.core.months import epoch_start, parse_epoch
from gprl.rule.quantities import QUANTITIES
from gprl.studies.world.stored_rules import stored_rule_files

BOX, MONTH = [-118, -117, 35.3, 36.2, 0, 20], "2019-06"


def without(catalog, is_left_out):
    span = {"first_epoch": catalog.info.first_epoch, "last_epoch": catalog.info.last_epoch}
    return make_catalog(catalog.events[~is_left_out], "fewer", bundled=True, **span)


def rerun(catalog, summary, earthquakes, rule):
    times = pd.to_datetime([each["time"] for each in earthquakes])
    is_left_out = catalog.events["time"].isin(times)
    assert is_left_out.sum() == len(earthquakes)
    cells = gprl.predict(without(catalog, is_left_out), BOX, summary["target"], rule).cells
    place = [summary[axis] for axis in ("longitude", "latitude", "depth")]
    return cells.set_index(["longitude", "latitude", "depth"])["predicted"][tuple(place)]


def rule_of_every_quantity():
    published, random = gprl.load_rule(), np.random.default_rng(0)
    splines = np.c_[random.uniform(1, 2, (len(QUANTITIES), 5)), [[0.2, 0.5, 0.8]] * len(QUANTITIES)]
    shape = replace(published.shape, factors=tuple(QUANTITIES))
    return replace(published, shape=shape, parameters=np.r_[published.parameters[:8], *splines])


@pytest.mark.parametrize(
    ("rule", "month", "at"),
    [
        (gprl.load_rule(), MONTH, None),
        (gprl.load_rule(), "2019-09", (-117.99, 36.19)),  # a corner, and over 80 earthquakes
        (rule_of_every_quantity(), MONTH, (-117.6, 35.7)),
    ],
)
def test_each_magnitude_is_that_of_a_real_rerun(bundled, rule, month, at):
    summary = gprl.explain(bundled, BOX, month, rule, at).summary
    listed = summary["earthquakes"]
    assert math.prod(summary["factors"].values()) == pytest.approx(summary["predicted"])
    for left_out, magnitude in (
        ([], summary["predicted"]),
        *(([each], each["without"]) for each in (listed[0], listed[-1])),
        ([each for each in listed if each["in_group"]], summary["group"]["without"]),
    ):
        assert magnitude == pytest.approx(rerun(bundled, summary, left_out, rule), rel=1e-6)
    assert listed[0]["without"] != pytest.approx(summary["predicted"], rel=1e-4)


def test_the_strongest_alarm_is_taken_and_its_group_ends_it(bundled):
    summary = gprl.explain(bundled, BOX, "1998-04").summary
    cells = gprl.predict(bundled, BOX, "1998-04").cells
    assert summary["predicted"] == cells["predicted"].max() > 3.49 >= summary["group"]["without"]
    assert summary["group"]["ends_alarm"]
    assert "hindsight" in summary["warnings"][-1]

    curves = {curve["name"]: curve for curve in summary["curves"]}
    assert {name: curves[name]["output"] for name in summary["factors"]} == summary["factors"]
    added = sum(curve["output"] for curve in curves.values() if curve["of_index"])
    assert added == pytest.approx(curves["energy"]["input"])
    assert curves["energy"]["highest"] == cells["energy"].max()

    is_later = bundled.events["time"].dt.tz_localize(None) >= epoch_start(parse_epoch("1998-04"))
    blind = gprl.explain(without(bundled, is_later), BOX, "1998-04").summary
    assert blind["earthquakes"] == summary["earthquakes"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"at": (35.7, -117.6)}, "lies outside box"),
        ({"at": 3}, "give a longitude and a latitude"),
        ({"index": {"normalisation": "min_max"}}, "depends on the whole map"),
    ],
)
def test_what_cannot_be_explained_is_refused(bundled, changes, words):
    with pytest.raises(InputError, match=words):
        gprl.explain(bundled, BOX, MONTH, **changes)


def test_the_command_writes_one_page_and_the_json_that_it_prints(bundled, tmp_path, capsys):
    catalog = tmp_path / "<script>$x^.csv"
    bundled.events.to_csv(catalog, index=False)
    frame = ["--box", *BOX, "--target", "1998-04", "--events-per-epoch", 2]
    main([*map(str, ["explain", "--catalog", catalog, *frame, "-o", tmp_path / "why"])])
    printed = json.loads(capsys.readouterr().out)
    stored = json.loads((tmp_path / "why/explanation.json").read_text())
    assert printed["earthquakes"] == stored["earthquakes"]
    page = (tmp_path / "why/report.html").read_text()
    assert f"<strong>M{printed['group']['without']:z.1f}</strong>, and the alarm would be" in page
    assert "<script>$" not in page
    ids = re.findall(r' id="([^"]+)"', page)
    assert page.count("<svg") == 4 and len(ids) == len(set(ids))


def test_only_earthquakes_that_matter_are_listed_and_the_page_says_if_none_does(bundled, tmp_path):
    summary = gprl.explain(bundled, BOX, "1998-04").summary
    others = [each for each in summary["earthquakes"] if not each["in_group"]]
    assert all(abs(each["without"] - summary["predicted"]) >= 0.05 for each in others)
    assert 0 < len(summary["earthquakes"]) < 10

    flat = replace(gprl.load_rule(), parameters=np.r_[np.zeros(8), gprl.load_rule().parameters[8:]])
    nothing = gprl.explain(bundled, BOX, "1998-04", flat)
    nothing.save(tmp_path)
    assert nothing.earthquakes.empty
    assert "No single earthquake matters" in (tmp_path / "report.html").read_text()


def test_of_several_rules_one_is_explained_that_alarms_where_most_do(bundled):
    summary = gprl.explain(bundled, BOX, "2019-08", "world", cost={"threshold": 3}).summary
    alarms = {}
    for tile, file in stored_rule_files().items():
        cells = gprl.predict(bundled, BOX, "2019-08", file).cells
        alarms[f"world {tile}"] = set(
            cells.query("predicted > 3").set_index(["longitude", "latitude"]).index
        )
    counts = Counter(place for places in alarms.values() for place in places)
    place = summary["longitude"], summary["latitude"]
    assert counts[place] == max(counts.values()) == summary["rules_that_alarm"] > 1
    assert summary["is_alarm"] and place in alarms[summary["rule"]]


def test_an_index_that_overflows_the_curves_is_warned_of(bundled):
    summary = gprl.explain(bundled, BOX, "2019-08", index={"events_per_epoch": 0.001}).summary
    assert "factors may overflow" in summary["warnings"][0]
    json.dumps(summary, allow_nan=False)
