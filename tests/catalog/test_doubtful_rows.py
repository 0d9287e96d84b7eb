"""Rows that could be read in two ways give the right events, or are refused with the cure."""

from functools import partial

import pandas as pd
import pytest
from catalog.writers import assert_same, random_events

from gprl.errors import InputError

EVENTS = random_events(60)
HEADER = "id,time,lat,lon,depth,mag,magType,preferred\n"


def test_shocks_of_unlike_size_stay_apart_whatever_their_id(read):
    rows = "a,2003-06-17T23:35:39Z,36.9,70,22,7.4,,\na,2003-06-17T23:35:27Z,36.7,70,22,6.4,,\n"
    assert read(HEADER + rows).events["mag"].tolist() == [6.4, 7.4]


@pytest.mark.parametrize(
    ("ids", "marks", "expected"),
    [("a", ("True", "False", "False"), 6.1), ("", ("1", "0", "0"), 6.1), ("a", ("", "", ""), 7.7)],
)
def test_of_a_row_for_each_magnitude_the_preferred_wins_or_else_mw(read, ids, marks, expected):
    sizes = ("6.1,mb", "7.7,Mw", "7.2,Ms")
    origin = f"{ids},2010-01-06T17:09:24Z,37,20,4"
    rows = "".join(f"{origin},{size},{mark}\n" for size, mark in zip(sizes, marks, strict=True))
    assert read(HEADER + rows).events["mag"].tolist() == [expected]


@pytest.mark.parametrize(("mark", "count"), [(9.9, 1), (9.9, 6), (9.0, 6), (9.7, 3)])
def test_a_placeholder_is_refused_until_it_is_named_or_vouched_for(read, mark, count):
    text = EVENTS.assign(mag=EVENTS["mag"].mask(EVENTS.index < count, mark)).to_csv(index=False)
    with pytest.raises(InputError, match=f"--placeholder-magnitudes {mark}"):
        read(text)
    assert_same(read(text, placeholder_magnitudes=[mark]), EVENTS[count:])
    assert read(text, placeholder_magnitudes=[]).events["mag"].max() == mark


def test_many_events_of_an_unknown_type_are_refused_until_it_is_named(read):
    def with_blasts(count):
        types = ["Sprengung"] * count + ["earthquake"] * (len(EVENTS) - count)
        return EVENTS.assign(type=types).to_csv(index=False)

    with pytest.raises(InputError, match=r"'Sprengung' \(10\).*--other-types Sprengung"):
        read(with_blasts(10))
    assert_same(read(with_blasts(10), other_types=["sprengung"]), EVENTS[10:])
    assert_same(read(with_blasts(10), earthquake_types=["Sprengung"]), EVENTS)
    assert_same(read(with_blasts(2)), EVENTS)


def with_clocks(**clocks):
    """Each clock is some hours ahead of UTC, and states no zone in its cells."""
    naive = EVENTS["time"].dt.tz_localize(None)
    times = {name: naive + pd.Timedelta(hours=hours) for name, hours in clocks.items()}
    return EVENTS[["longitude", "latitude", "depth", "mag"]].assign(**times)


@pytest.mark.parametrize(
    "name",
    ["time (Pacific)", "Time [America/Los_Angeles]", "Pacific Time", "time_PT", "Time (India)"],
)
def test_a_header_that_names_a_zone_is_never_passed_over(read, name):
    text = with_clocks(**{name: -8}).to_csv(index=False)
    with pytest.raises(InputError, match="--time-zone"):
        read(text)
    assert_same(read(text, time_zone="UTC-08:00"), EVENTS)


@pytest.mark.parametrize(
    ("name", "hours"),
    [("time (ISO 8601)", 0), ("time [yyyy-mm-dd hh:mm:ss]", 0), ("time (+09:00)", 9)],
)
def test_a_header_that_names_a_format_or_an_offset_is_read(read, name, hours):
    assert_same(read(with_clocks(**{name: hours}).to_csv(index=False)), EVENTS)


@pytest.mark.parametrize(
    ("title", "is_local"),
    [
        ("# All times are in PST", True),
        ("Time zone: UTC-8", True),
        ("Earthquakes, local time", True),
        ("# times are UTC, not local time", False),
    ],
)
def test_a_title_that_names_a_zone_is_never_passed_over(read, title, is_local):
    text = f"{title}\n{with_clocks(time=-8 * is_local).to_csv(index=False)}"
    if is_local:
        with pytest.raises(InputError, match="--time-zone"):
            read(text)
    assert_same(read(text, time_zone="UTC-08:00" if is_local else None), EVENTS)


@pytest.mark.parametrize("second", ["unix", "local"])
def test_a_second_clock_shows_whether_a_plain_time_is_utc(read, second):
    def text(hours):
        table = with_clocks(time=hours, local_time=9)
        if second == "unix":
            seconds = EVENTS["time"].dt.as_unit("s").astype("int64")
            table = table.drop(columns="local_time").assign(epoch=seconds)
        return table.to_csv(index=False)

    read = partial(read, columns={"time": "time"})
    assert_same(read(text(0)), EVENTS)
    with pytest.raises(InputError, match="shows that it is not UTC"):
        read(text(9))
    assert_same(read(text(9), time_zone="UTC+09:00"), EVENTS)


def test_a_date_is_not_paired_with_the_clock_of_another_zone(read):
    table = with_clocks(local=5.75, utc=0)
    local, utc = table.pop("local").dt, table.pop("utc").dt
    clocks = {"local_time": local.strftime("%H:%M:%S.%f"), "utc_time": utc.strftime("%H:%M:%S.%f")}
    text = table.assign(day_of_event=local.date, **clocks).to_csv(index=False)
    with pytest.raises(InputError, match="time=local_time"):
        read(text, columns={"date": "day_of_event", "time": "utc_time"})
    columns = {"date": "day_of_event", "time": "local_time"}
    assert_same(read(text, columns=columns, time_zone="UTC+05:45"), EVENTS)


def test_jmas_intensity_file_gives_its_hypocentres(read):
    event = "A2016041601250547 004 324527 009 1304578 011 124504873D   5112  3100"
    station = "7400020 160125090 C 65 01250 08000 N06000 E07000 Z05000"
    (found,) = read("\n".join([event, station, station, ""])).events.itertuples()
    assert found.time == pd.Timestamp("2016-04-15T16:25:05.47Z")
    assert (found.latitude, found.depth, found.mag) == pytest.approx((32.7545, 12.45, 7.3))
