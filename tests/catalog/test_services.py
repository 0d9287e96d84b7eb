"""Services that lag, count wrongly, or answer in their own way."""

import json
from datetime import UTC, datetime

import numpy as np
import pytest
from catalog.writers import assert_same, random_events

from gprl.catalog.sources import download_request
from gprl.core.errors import InputError
from gprl.core.months import month_label
from gprl.core.storage import write_json

EVENTS = random_events(400, end="2020-06-01")
ASKED_FOR = EVENTS[EVENTS["time"] < "2020-01-01"]


def published_until(day):
    return EVENTS[EVENTS["time"] < day]


def drop_session_fields(folder):
    """Make the records of a download look as gprl 0.1.0 wrote them."""
    for path in folder.glob("*/part_*/*.json"):
        record = json.loads(path.read_text())
        del record["window"]["session"], record["window"]["latest_event"]
        path.write_text(json.dumps(record))


@pytest.mark.parametrize("has_sessions", [True, False])
@pytest.mark.parametrize("count", [True, False])
def test_unpublished_months_are_neither_quiet_nor_final(
    serve, fetch, caplog, tmp_path, count, has_sessions
):
    service = serve(published_until("2019-08-20"), cap=60, count=count)
    catalog = fetch(service)
    assert_same(catalog, service.events)
    assert month_label(catalog.info.last_epoch) == "2019-08"
    assert "empty months up to 2019-12 are left out" in caplog.text
    if not has_sessions:
        drop_session_fields(tmp_path)

    service.events, service.requests = EVENTS, []
    catalog = fetch(service)
    assert_same(catalog, ASKED_FOR)
    assert month_label(catalog.info.last_epoch) == "2019-12"
    assert min(request["starttime"] for request in service.requests) > "2018-06"

    service.requests = []
    assert_same(fetch(service), ASKED_FOR)
    assert not service.requests


def test_only_the_end_is_asked_for_again_however_often(serve, fetch):
    service = serve(published_until("2019-12-10"))
    fetch(service)
    for _ in range(3):
        service.requests = []
        fetch(service)
        assert min(request["starttime"] for request in service.requests) > "2019"


def test_a_later_download_does_not_vouch_for_an_earlier_one(serve, fetch):
    service = serve(published_until("2019-08-20"))
    fetch(service)
    service.events = EVENTS
    fetch(service, start="2020-01", end="2020-05")
    assert_same(fetch(service), ASKED_FOR)


def test_empty_months_are_quiet_if_the_service_has_later_events(serve, fetch):
    events = EVENTS[~EVENTS["time"].between("2019-09-01", "2020-03-01")]
    assert month_label(fetch(serve(events)).info.last_epoch) == "2019-12"


def test_months_too_young_to_be_reviewed_are_asked_for_again(serve, fetch):
    this_month = np.datetime64(f"{datetime.now(UTC):%Y-%m}")
    events = random_events(200, start=this_month - 12, end=this_month + np.timedelta64(1, "s"))
    service = serve(events)
    months = {"start": str(this_month - 12), "end": str(this_month + 24)}
    assert_same(fetch(service, **months), events)

    is_young = events["time"] >= f"{this_month - 2}-01"
    service.events, service.requests = events.assign(mag=events["mag"].mask(is_young, 1.0)), []
    assert_same(fetch(service, **months), service.events)
    assert min(request["starttime"] for request in service.requests) > str(this_month - 5)


def test_without_a_network_the_kept_copy_opens_with_a_warning(serve, fetch, caplog):
    service = serve(ASKED_FOR)
    fetch(service)
    service.close()
    assert_same(fetch(service), ASKED_FOR)
    assert "using the copy of" in caplog.text


def test_the_workflow_asks_again_once_a_day_until_a_download_is_settled(tmp_path):
    path, today = tmp_path / "manifest.json", f"{datetime.now(UTC):%Y-%m-%d}"

    def as_of(**manifest):
        write_json(path, "download_manifest", {"as_of": "2020-01-01", **manifest})
        return download_request({"catalog": "comcat"}, path)["as_of"]

    assert as_of(settled=False, asked_on="2020-01-01") == today
    assert as_of(settled=False, asked_on=today) == "2020-01-01"
    assert as_of(settled=True, asked_on="2020-01-01") == "2020-01-01"


def test_events_of_exactly_the_smallest_magnitude_come_from_a_strict_service(serve, fetch):
    events = random_events(30).assign(mag=[2.95, 3.0, 3.1] * 10)
    service = serve(events)
    service.strict_magnitude = True
    assert_same(fetch(service, min_magnitude=3), events[events["mag"] >= 3])


def test_odd_depths_do_not_refuse_a_download(serve, fetch):
    events = random_events(4, start="2019-12-01").assign(depth=[-10.5, -9, 900, 5000])
    catalog = fetch(serve(events))
    assert_same(catalog, events.replace({"depth": {5000: float("nan")}}))


@pytest.mark.parametrize("behaviour", [{}, {"cap": 50, "over_cap": "silent"}], ids=str)
def test_a_count_that_stays_above_the_rows(serve, fetch, waits, caplog, behaviour):
    service = serve(EVENTS[EVENTS["time"] > "2019-02-01"], **behaviour)
    service.hidden_events = 1
    assert_same(fetch(service), ASKED_FOR[ASKED_FOR["time"] > "2019-02-01"])
    assert "but lists only" in caplog.text


@pytest.mark.parametrize("status", [404, 500, 501])
def test_a_format_that_fails_gives_way_to_the_next(serve, fetch, waits, status):
    service = serve(EVENTS, formats=["text"])
    service.bad_format = status
    assert_same(fetch(service), ASKED_FOR)
    assert sum(query["format"] == "csv" for query in service.queries()) <= 3


@pytest.mark.parametrize("formats", [["csv", "text", "xml"], ["text"]], ids=str)
def test_404_may_mean_no_events(serve, fetch, formats):
    events = random_events(start="2019-03-01", end="2019-06-01")
    service = serve(events, count=False, formats=formats)
    service.no_data = 404
    assert_same(fetch(service), events)


def test_a_retired_service_is_named_at_once(serve, fetch):
    service = serve(EVENTS)
    service.fault = lambda *_: 410
    with pytest.raises(InputError, match=r"has been retired.*status 410.*use comcat"):
        fetch(service)
    assert len(service.queries()) == 1


@pytest.fixture
def as_comcat(monkeypatch, serve):
    """A service on loopback that the package takes for ComCat itself."""

    def as_comcat(events):
        service = serve(events)
        for module in ("sources", "download.fetch", "download.querying"):
            monkeypatch.setattr(f"gprl.catalog.{module}.COMCAT_URL", service.url)
        return service

    return as_comcat


def test_comcat_is_asked_for_csv_alone_and_across_greenwich_at_once(as_comcat, fetch):
    events = random_events(40, start="2018-01-01")
    events = events.assign(longitude=[-2.5, 3.5] * 20, latitude=45.0)
    service, query = as_comcat(events), {"box": [-5, 5, 40, 50], "min_magnitude": 3}
    catalog = fetch("comcat", **query)
    assert_same(catalog, events[events["mag"] >= 3])
    assert catalog.info.name.startswith("ComCat, downloaded")
    asked = {
        (each["format"], each["minlongitude"], each["maxlongitude"]) for each in service.queries()
    }
    assert asked == {("csv", "-5", "5")}


@pytest.mark.parametrize("is_comcat", [True, False])
def test_a_403_in_mid_download_says_that_the_same_command_resumes(
    as_comcat, serve, fetch, is_comcat
):
    events = random_events(40, start="2018-01-01")
    service = (as_comcat if is_comcat else serve)(events)
    service.fault = lambda method, query, number: 403 if number > 1 else None
    with pytest.raises(InputError, match=r"status 403.*run the same command again later"):
        fetch(service)
    service.fault, service.requests = lambda *_: None, []
    assert_same(fetch(service), events)
    assert min(each["starttime"] for each in service.requests) > "2018-12"
