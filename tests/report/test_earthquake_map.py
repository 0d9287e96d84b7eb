"""The map's names and places, against the package's own catalog."""

import pandas as pd
import pytest

from gprl.catalog.load import load_world
from gprl.core.grid import Box
from gprl.core.storage import write_json
from gprl.judging.rivals import RIVALS
from gprl.paper.earthquakes import NAMED_EARTHQUAKES, earthquake_name
from gprl.report.earthquake_map import earthquake_map_data
from gprl.report.places import region_text


def test_every_name_belongs_to_a_large_earthquake_of_the_catalog(bundled):
    events = pd.concat([load_world().events, bundled.events]).query("mag > 6.5")
    found = {
        earthquake_name(f"{row.time:%Y-%m}", row.longitude, row.latitude, row.mag).partition(" ")[2]
        for row in events.itertuples()
    }
    assert found - {""} == {name for name, *_ in NAMED_EARTHQUAKES.values()}


def test_an_earthquake_gets_its_place_its_class_and_each_rivals_own_figure(tmp_path):
    row = {"time": "2010-02-27T06:34:11Z", "longitude": -72.9, "latitude": -36.1, "depth": 22.9}
    row |= {"mag": 8.8, "follower": False, "blind": False, "rules": 17, "catalog": "c"}
    row |= {f"mean_{name}": number / 10 for number, name in enumerate(RIVALS)}
    row |= {"caught_by": 3, "caught_by_rules": "a b c", "mean_shifted": None}
    about = {"left_out": [], "boxes": [], "threshold": 6.8, "test": "world", "experiment": ""}
    write_json(tmp_path / "world.json", "earthquakes", {"targets": [row], **about})
    world = earthquake_map_data(tmp_path / "world.json")
    (maule,) = world["targets"]
    assert (maule["name"], maule["catchers"]) == ("M8.8 Maule", "a, b, c")
    assert maule["point"] == pytest.approx([1000 * 307.1 / 360, 1000 * 110.1 / 360], abs=0.1)
    assert maule["place"].startswith("36.1°S 72.9°W, 23 km deep") and "Chile" in maule["town"]
    assert world["classes"][maule["shade"]][1:] == ("3 to 5", 1)
    assert maule["rivals"] == ["0%", "10%", "not tested", "30%", "40%"]


def test_a_region_is_named_by_its_countries_or_its_nearest_town():
    assert region_text("r", Box(170, 190, -48, -34, 0, 70)) == (
        "The region r spans 170°E to 170°W and 48°S to 34°S, down to 70 km. "
        "Its towns are in New Zealand."
    )
    assert "United States, is 3" in region_text("r", Box(-153, -151, 19, 21, 0, 10))
