"""The world map's names and places, against the package's own catalog."""

import pandas as pd

from gprl.catalog.load import load_world
from gprl.judging.rivals import RIVALS
from gprl.paper.earthquakes import NAMED_EARTHQUAKES, earthquake_name
from gprl.report.world_map import world_map_data


def test_every_name_belongs_to_a_large_earthquake_of_the_catalog(bundled):
    events = pd.concat([load_world().events, bundled.events]).query("mag > 6.5")
    found = {
        earthquake_name(f"{row.time:%Y-%m}", row.longitude, row.latitude, row.mag).partition(" ")[2]
        for row in events.itertuples()
    }
    assert found - {""} == {name for name, *_ in NAMED_EARTHQUAKES.values()}


def test_an_earthquake_gets_its_place_its_class_and_each_rivals_own_figure(tmp_path):
    row = {"time": "2010-02-27T06:34:11Z", "longitude": -72.9, "latitude": -36.1, "depth": 22.9}
    row |= {"mag": 8.8, "follower": False, "rules": 17, "caught_by": 3, "catalog": "c"}
    row |= {f"mean_{name}": number / 10 for number, name in enumerate(RIVALS)}
    pd.DataFrame([row | {"mean_shifted": None}]).to_csv(tmp_path / "world.csv")
    world = world_map_data(tmp_path / "world.csv")
    (maule,) = world["earthquakes"]
    assert (maule["name"], maule["x"], maule["y"]) == ("M8.8 Maule", 307.1, 110.1)
    assert maule["place"].startswith("36.1°S 72.9°W, 23 km deep")
    assert (world["classes"][maule["colour"]], maule["rivals"]) == (
        "3 to 5",
        ["0%", "10%", "not tested", "30%", "40%"],
    )
