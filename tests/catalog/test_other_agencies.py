"""Downloads from imitations of GeoNet, SeisComP and INGV, which differ from ComCat."""

import json
import time

import numpy as np
import pytest
from catalog.fdsn_server import WRITERS, as_geonet, as_ingv, as_seiscomp
from catalog.writers import assert_same, random_events

from gprl.catalog.download import fetch as fetching

EVENTS = random_events(120)
ROUND_THE_GLOBE = EVENTS.assign(longitude=[-180, -0.0001, 0, *np.linspace(-179, 179, 117).round(3)])


def manifest_in(folder):
    (path,) = folder.glob("*/manifest*.json")
    return json.loads(path.read_text())


@pytest.mark.parametrize(
    ("west", "east"), [(0, 360), (-180, 180), (-30, 40), (-30, 0), (170, 200), (100, 360)]
)
def test_no_longitude_is_lost_where_the_service_shifts_the_bounds(serve, fetch, west, east):
    catalog = fetch(as_geonet(serve(ROUND_THE_GLOBE)), box=[west, east, 30, 50])
    inside = (ROUND_THE_GLOBE["longitude"] - west) % 360 <= east - west
    assert_same(catalog, ROUND_THE_GLOBE[inside])


def test_a_download_kept_in_one_part_across_greenwich_opens_offline(serve, fetch, monkeypatch):
    service, box = serve(ROUND_THE_GLOBE), [-30, 40, 30, 50]
    with monkeypatch.context() as released:
        released.setattr(fetching, "_parts", lambda _, how: {"part_1": fetching._filters(how)[0]})
        kept = fetch(service, box=box)
    service.close()
    again = fetch(service, box=box)
    assert (again.info.checksum, again.left_out) == (kept.info.checksum, {})


def test_magnitudes_are_cut_as_measured_and_not_as_rounded(serve, fetch, tmp_path):
    events = EVENTS.assign(mag=np.linspace(2.41, 2.6, len(EVENTS)).round(3))
    assert_same(fetch(as_geonet(serve(events)), min_magnitude=2.5), events[events["mag"] >= 2.5])
    assert manifest_in(tmp_path)["event_formats"] == ["xml"]


def test_csv_without_a_header_gives_way_to_quakeml_in_silence(serve, fetch, caplog, tmp_path):
    events = EVENTS.assign(type=["not existing", "quarry blast", *["earthquake"] * 38] * 3)
    service = as_seiscomp(serve(events))
    catalog = fetch(service)
    assert_same(catalog, events[events["type"] == "earthquake"])
    assert catalog.left_out == {"deleted": 3, "not an earthquake": 3}
    assert "unreadable" not in caplog.text
    assert [query["format"] for query in service.queries()].count("csv") == 1
    assert manifest_in(tmp_path)["event_formats"] == ["xml"]


def test_text_serves_where_there_is_nothing_else_and_is_warned_of(serve, fetch, caplog, tmp_path):
    assert_same(fetch(serve(EVENTS, formats=["text"])), EVENTS)
    assert "may round magnitudes" in caplog.text
    assert manifest_in(tmp_path)["event_formats"] == ["text"]


def test_csv_without_types_serves_where_there_is_nothing_else(serve, fetch):
    service = serve(EVENTS, formats=["csv"])
    service.writers = WRITERS | {"csv": lambda events: events.drop(columns="type").to_csv()}
    assert_same(fetch(service), EVENTS)


@pytest.mark.parametrize("is_unix_time", [False, True])
def test_a_rate_limit_is_waited_for(serve, fetch, waits, is_unix_time):
    service = as_ingv(serve(EVENTS))
    service.retry_after = str(45 + is_unix_time * int(time.time()))
    service.fault = lambda method, query, number: 429 if number == 1 else None
    assert_same(fetch(service), EVENTS)
    assert 30 < max(waits) <= 45
