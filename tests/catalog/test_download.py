import gzip
import hashlib
import json
import socket
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from catalog.writers import assert_same, random_events

from gprl.core.errors import InputError

FAULTS = [
    *(429, 500, 503, "html", "hang up", "silence", "gzip", "cut gzip", "short of its length"),
    *("cut at a line", "cut in a line", "cut at the end", "cut to nothing"),
]
TEXT_ONLY = {"formats": ["text"], "count": False}


def with_later_events(events):
    """The service of an agency that has gone on publishing since the months asked for."""
    return pd.concat([events, random_events(9, seed=9, start="2020-02-01", end="2021-01-01")])


def with_aftershocks():
    burst = random_events(60, seed=1, start="2019-07-06", end="2019-07-08")
    return pd.concat([random_events(60), burst]).sort_values("time", ignore_index=True)


@pytest.mark.parametrize(
    "behaviour",
    [
        {},
        {"count": False},
        {"over_cap": "silent"},
        {**TEXT_ONLY, "over_cap": 413},
        {**TEXT_ONLY, "over_cap": "silent"},
        {**TEXT_ONLY, "over_cap": "silent", "order": 1},
        {"formats": ["xml"], "count": False, "over_cap": 413},
    ],
    ids=str,
)
def test_windows_stay_under_any_cap(serve, fetch, behaviour):
    events = with_aftershocks()
    service = serve(events, cap=50, **behaviour)
    assert_same(fetch(service), events)
    assert not any({"limit", "offset"} & set(request) for request in service.requests)
    assert all(request["agent"].startswith("gprl/") for request in service.requests)


@pytest.mark.parametrize("count", [True, False])
@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_is_survived(serve, fetch, fault, count):
    events = random_events(30)
    events.loc[0, "type"] = "quarry blast"  # last in its answer, where a cut would hide the type
    service = serve(events, count=count)
    service.fault = lambda method, query, number: (
        fault if method == "query" and not service.queries() else None
    )
    assert_same(fetch(service, timeout_seconds=0.3 if fault == "silence" else 30), events[1:])


@pytest.mark.parametrize("seed", range(3))
def test_a_download_from_a_server_with_random_faults_equals_its_source(serve, fetch, waits, seed):
    events, random = with_aftershocks(), np.random.default_rng(seed)
    faults = [fault for fault in FAULTS if fault != "silence"]
    service = serve(events, cap=50)
    service.fault = lambda *_: (
        faults[random.integers(len(faults))] if random.random() < 0.3 else None
    )
    catalog = fetch(service)
    assert_same(catalog, events)
    assert catalog.events["id"].tolist() == events["id"].tolist()


def test_events_on_the_borders_of_windows_come_once(serve, fetch):
    events = random_events(4)
    instants = ["2018-01-01", "2019-01-02", "2019-12-31T23:59:59.999", "2020-01-01"]
    events["time"] = pd.to_datetime(instants, utc=True, format="ISO8601").as_unit("us")
    catalog = fetch(serve(events))
    assert_same(catalog, events[:3])
    assert catalog.left_out == {"duplicate": 1, "outside the months": 1}


def test_box_across_the_date_line_and_smallest_magnitude(serve, fetch):
    events = random_events(60, west=175, south=-40)
    catalog = fetch(serve(events), box=[177, -178, -38, -32], min_magnitude=2)
    inside = (events["longitude"] % 360).between(177, 182) & events["latitude"].between(-38, -32)
    assert_same(catalog, events[inside & (events["mag"] >= 2)])
    assert catalog.events["longitude"].min() < 0 < catalog.events["longitude"].max()


def test_a_failed_download_resumes_and_a_finished_one_asks_for_nothing(serve, fetch, waits):
    events = random_events(30)
    service = serve(with_later_events(events))
    service.fault = lambda method, query, number: 503 if query["starttime"] > "2019" else None
    with pytest.raises(InputError, match=r"failed 5 times.*status 503.*windows are kept"):
        fetch(service, retries=4)
    assert waits[-4:] == sorted(waits[-4:]) and waits[-1] > 4 * waits[-4]

    service.fault, service.requests = lambda *_: None, []
    assert_same(fetch(service), events)
    assert min(request["starttime"] for request in service.requests) > "2019"

    service.requests = []
    assert_same(fetch(service), events)
    assert_same(fetch(service, end="2018-06"), events[events["time"] < "2018-07-01"])
    assert not service.requests


def test_the_manifest_vouches_for_each_window_and_a_damaged_one_comes_again(serve, fetch, tmp_path):
    events = random_events(30)
    service = serve(with_later_events(events))
    fetch(service)
    manifest = json.loads(next(tmp_path.glob("*/manifest_*.json")).read_text())
    assert (manifest["service"], manifest["events"]) == (service.url, 30)
    assert manifest["query"]["box"] == [-130, -110, 30, 50]
    assert abs(datetime.fromisoformat(manifest["downloaded"]) - datetime.now(UTC)).days < 1
    for window in manifest["windows"]:
        body = gzip.decompress(Path(window["file"]).read_bytes())
        assert hashlib.sha256(body).hexdigest() == window["sha256"]
        assert body.count(b"\n") - 1 == window["events"]

    Path(manifest["windows"][0]["file"]).write_bytes(gzip.compress(b"time\n"))
    service.requests = []
    assert_same(fetch(service), events)
    assert len(service.queries()) == 1


@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_honoured(serve, fetch, waits, as_date):
    service = serve(random_events())
    later = format_datetime(datetime.now(UTC) + timedelta(seconds=300), usegmt=True)
    service.retry_after = later if as_date else "300"
    service.fault = lambda method, query, number: 429 if number == 1 else None
    fetch(service)
    assert waits[1] < 1 and 280 < waits[2] <= 300


def test_a_pause_of_hours_is_left_to_the_user(serve, fetch):
    service = serve(random_events())
    service.retry_after, service.fault = "86400", lambda *_: 429
    with pytest.raises(InputError, match="asks for a pause of 86400 s"):
        fetch(service)


def test_requests_keep_their_distance(serve, fetch):
    service = serve(random_events())
    fetch(service, pause_seconds=0.1)
    assert np.diff([request["at"] for request in service.requests]).min() >= 0.1


def test_windows_shrink_for_a_service_that_times_out(serve, fetch, waits):
    def days(query):
        return (pd.Timestamp(query["endtime"]) - pd.Timestamp(query["starttime"])).days

    events = random_events(end="2018-07-01")
    service = serve(events)
    service.fault = lambda method, query, number: 504 if days(query) > 100 else None
    assert_same(fetch(service, end="2018-06", retries=1), events)


def test_more_events_in_one_second_than_the_cap_is_an_error(serve, fetch):
    events = random_events(5, start="2018-03-01T00:00:00.1", end="2018-03-01T00:00:00.9")
    with pytest.raises(InputError, match="even for the one second"):
        fetch(serve(events, cap=3))


def test_a_service_without_types_is_flagged(serve, fetch, caplog):
    fetch(serve(random_events(), **TEXT_ONLY))
    assert "blasts stay" in caplog.text


def test_wrong_path_and_empty_region_are_explained(serve, fetch):
    service = serve(random_events())
    with pytest.raises(InputError, match=r"status 404.*base URL of an FDSN event service"):
        fetch(service.url + "stations")
    with pytest.raises(InputError, match="has no events in that box"):
        fetch(service, box=[0, 10, 0, 10])


def test_no_network_names_the_alternatives_without_retrying(serve, fetch, waits):
    with socket.create_server(("127.0.0.1", 0)) as closed:
        url = f"http://127.0.0.1:{closed.getsockname()[1]}/fdsnws/event/1/"
    with pytest.raises(InputError, match=f"cannot reach {url} .*catalog=bundled.*catalog file"):
        fetch(url)
    assert len(waits) == 1
