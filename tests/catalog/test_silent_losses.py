"""Files that could be read wrongly with no sign of it."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from catalog.writers import QUANTITIES, assert_same, random_events

import gprl
from gprl.catalog.summary import summarise
from gprl.core.errors import InputError

EVENTS = random_events()[QUANTITIES]
TIMES = EVENTS["time"].dt
CALENDAR = EVENTS.drop(columns="time").assign(
    **{part: getattr(TIMES, part) for part in ("year", "month", "day", "hour", "minute")},
    second=(TIMES.second + TIMES.microsecond / 1e6).round(3),
)


def csv(table):
    return table.to_csv(index=False)


@pytest.mark.parametrize(
    ("role", "name", "sign"),
    [
        *(("latitude", name, -1) for name in ("LatitudeS", "LAT_S", "Lat (°S)", "South lat")),
        *(("latitude", name, -1) for name in ("SLAT", "Latitud Sur", "lat_degrees_south", "南緯")),
        *(("longitude", name, -1) for name in ("LonW", "longitudewest", "Lon degW", "Long. Ouest")),
        *(("latitude", name, 1) for name in ("Lat (N/S)", "Lat (south negative)", "Lat (-S)")),
        *(("longitude", name, 1) for name in ("Lon (E/W)", "lon_wgs84", "LongitudeE")),
    ],
)
def test_a_hemisphere_in_the_header_gives_the_sign(read, role, name, sign):
    events = EVENTS.assign(longitude=-EVENTS["longitude"])
    catalog = read(csv(events.rename(columns={role: name})), columns={role: name})
    assert_same(catalog, events.assign(**{role: sign * events[role]}))


def test_a_hemisphere_in_a_row_of_units_gives_the_sign(read):
    header, rows = csv(EVENTS.assign(longitude=-EVENTS["longitude"])).split("\n", 1)
    assert_same(read(f"{header}\nUTC,deg W,deg N,km,\n{rows}"), EVENTS)


def test_a_sign_is_never_applied_twice_or_by_guess(read):
    signed = EVENTS.rename(columns={"longitude": "LonW"})
    assert_same(read(csv(signed), columns={"longitude": "LonW"}), EVENTS)
    plural = EVENTS.rename(columns={"longitude": "lons", "latitude": "lats"})
    assert_same(read(csv(plural), columns={"longitude": "lons", "latitude": "lats"}), EVENTS)
    for role, name, values in [
        ("longitude", "LonW", [1, -1] * 6),
        ("longitude", "Lon (O)", 70),
        ("latitude", "LATS", 30),
        ("latitude", "LatS", "30N"),
    ]:
        table = EVENTS.assign(**{role: values}).rename(columns={role: name})
        with pytest.raises(InputError, match="unclear whether"):
            read(csv(table), columns={role: name})


@pytest.mark.parametrize(
    ("name", "spelling"),
    [("date", "%Y-%m-%d"), ("date", "%Y%m%d"), ("date", "%F %T.%f"), ("time", "%FT%T.%fZ")],
)
def test_a_date_beside_year_month_and_day_must_agree(read, name, spelling):
    assert_same(read(csv(CALENDAR.assign(**{name: TIMES.strftime(spelling)}))), EVENTS)
    later = EVENTS["time"].mask(EVENTS.index == 9, EVENTS["time"] + pd.Timedelta(days=2))
    text = csv(CALENDAR.assign(**{name: later.dt.strftime(spelling)}))
    with pytest.raises(InputError, match=f"line 11: .*differs.*{name}=none.*{name}={name}"):
        read(text)
    assert_same(read(text, columns={name: "none"}), EVENTS)
    assert_same(read(text, columns={"year": "year"}), EVENTS)
    assert_same(read(text, columns={name: name}), EVENTS.assign(time=later))


def test_a_date_that_is_one_day_off_is_asked_about(read):
    with pytest.raises(InputError, match="differs"):
        read(csv(CALENDAR.assign(date=(EVENTS["time"] + pd.Timedelta(days=1)).dt.date)))


@pytest.mark.parametrize(
    ("role", "name", "factor", "is_suggested"),
    [
        *(("mag", name, 1, False) for name in ("DAMAGE_MILLIONS", "image", "MMI", "magNst")),
        *(("mag", name, 1, True) for name in ("EQ_MAG_MW", "xmag", "Richter magnitude")),
        ("mag", "EQ_MAG_MW", 100, False),
        ("latitude", "population", 1, False),
        ("latitude", "epi_lat", 1, True),
        ("depth", "department", 1, False),
        ("longitude", "along", 1, False),
    ],
)
def test_advice_names_a_column_only_if_name_and_values_fit(read, role, name, factor, is_suggested):
    table = EVENTS.assign(**{role: EVENTS[role] * factor}).rename(columns={role: name})
    with pytest.raises(InputError, match=f"{role}={name if is_suggested else 'NAME'}") as refusal:
        read(csv(table))
    assert f": {name} (" in str(refusal.value)


@pytest.mark.parametrize(("name", "spelling"), [("YYMMDD", "%Y%m%d"), ("Dato", "%Y%m%d.0")])
def test_date_and_clock_as_bare_digits(read, name, spelling):
    digits = {name: TIMES.strftime(spelling), "time": TIMES.strftime("%H%M%S.%f")}
    assert_same(read(csv(EVENTS.assign(**digits))), EVENTS)


def with_row(columns, usual, odd):
    """A table whose `columns` follow the depth, and whose third row ends in `odd`."""
    header, *rows = csv(EVENTS.drop(columns="mag")).splitlines()
    ends = [odd if at == 2 else usual for at in range(len(rows))]
    return "\n".join([f"{header},{columns}", *map(",".join, zip(rows, ends, strict=True))])


@pytest.mark.parametrize(
    "table",
    [
        ("mag,place", "3.5,Bay", "3.5,12 km N of Town, Coast, 7"),
        ("mag,place", "3.5,Bay, Coast", "3.5,Cape, Coast, Island"),
        ("mag,rms,place,gap", "3.5,0.1,Bay,80", "3.5,,Town, Coast,80"),
        ("mag,rms,place", "3.5,0.1,Bay", "3.5,NaN,Town, Coast"),
        ("mag,type,note", "3.5,earthquake,", "3.5,earthquake,felt, widely"),
        ("mag", "3.5", "3.5,felt"),
    ],
)
def test_a_surplus_after_the_columns_in_use_is_harmless(read, table):
    assert_same(read(with_row(*table)), EVENTS.assign(mag=3.5))


@pytest.mark.parametrize(
    "table",
    [
        ("mag,place", "3.5,Bay", "3,5,Bay"),
        ("mag,rms", "3.5,0.1", "3,5,0.1"),
        ("mag,net,place", "3,5,ci,Bay", "3,5,ci,Bay"),
        ("place,mag,net", "Bay,3.5,ci", "Route,6,3.5,ci"),
        ("mag,place,type,note", "3.5,Bay,earthquake,", "3.5,Town, Coast,quarry blast,loud"),
        ("mag,place", "3.5,Bay", "3.5,Bay2019-01-01T00:00:01Z,-117.1,35.2,8.0,4.4,Cape"),
    ],
)
def test_a_surplus_that_may_shift_or_hide_a_value_is_refused(read, table):
    with pytest.raises(InputError, match="fields where"):
        read(with_row(*table))


@pytest.mark.parametrize("year", [1700, 1970, 2019])
def test_pycsep_json(read, year):
    events = random_events(start=f"{year}-01-01", end=f"{year}-02-01")
    milliseconds = events["time"].to_numpy(dtype="M8[ms]").astype(np.int64)
    rows = events.assign(time=milliseconds)[["id", "time", "latitude", "longitude", "depth", "mag"]]
    assert_same(read(json.dumps({"name": None, "catalog": rows.to_numpy().tolist()})), events)
    with pytest.raises(InputError, match="event 1: it is not a row of"):
        read(json.dumps({"catalog": [["a", 1, 2]]}))


def test_network_codes_and_placeholder_magnitudes_are_counted(read):
    table = EVENTS.assign(etype=["px", "su", "th", *["eq"] * 9], mag=[*[1.5] * 10, -5, 9.99])
    catalog = read(csv(table))
    assert_same(catalog, table[3:10])
    assert catalog.left_out == {"no magnitude": 2, "not an earthquake": 3}
    in_a_mine = EVENTS.assign(mag=np.linspace(-5, -2.25, 12))
    assert_same(read(csv(in_a_mine)), in_a_mine)


@pytest.mark.parametrize(
    ("seconds", "longitude", "updated", "events"),
    [(3, 179.9, "", 1), (3, -179.9, "", 1), (3, 172, "", 2), (35, 179.9, "", 2), (35, 179, "b", 1)],
)
def test_one_id_joins_only_solutions_of_one_event(read, seconds, longitude, updated, events):
    first = "a,2020-01-01T00:00:00Z,-40,179.8,9,3,\n"
    second = f"a,2020-01-01T00:00:{seconds:02}Z,-40,{longitude},9,3.5,{updated}\n"
    revised = first.replace(",9,", ",10,")
    catalog = read(f"id,time,lat,lon,depth,mag,updated\n{first}{revised}{second}")
    assert catalog.events["mag"].tolist() == [3, 3.5][-events:]


@pytest.mark.parametrize("mark", ["*", " **", "†", "¹", "²⁾", "ᵃ", "[12]", " (a)", "?"])
def test_a_footnote_mark_after_a_number(read, mark):
    marked = {role: EVENTS[role].astype(str) + mark for role in QUANTITIES[1:]}
    assert_same(read(csv(EVENTS.assign(**marked))), EVENTS)


@pytest.mark.parametrize(("midnights", "warns"), [(12, True), (11, True), (1, False)])
def test_dates_without_a_clock_are_warned_of(read, caplog, midnights, warns):
    read(csv(EVENTS.assign(time=EVENTS["time"].mask(EVENTS.index < midnights, TIMES.floor("D")))))
    assert ("only dates" in caplog.text) == warns


@pytest.mark.parametrize(
    ("longitudes", "expected"),
    [
        ([170, 179, -179, -172.3], [170, 187.7]),
        ([-10, -1, 1, 20], [-10, 20]),
        (np.linspace(-179, 179, 30), [-179, 179]),
    ],
)
def test_the_range_of_longitudes_goes_the_short_way(read, longitudes, expected):
    table = random_events(len(longitudes)).assign(longitude=longitudes)
    assert summarise(read(csv(table)))["longitude_range"] == expected


def test_the_three_lines_for_a_table_of_fixed_widths_work(read):
    table = EVENTS.assign(time=TIMES.strftime("%FT%T.%fZ"), rms=[np.nan, 0.2] * 6, gap=80)
    with pytest.raises(InputError, match="fixed widths") as refusal:
        read(table.to_string(index=False, na_rep=""))
    names = {}
    exec(re.search("import gprl.*", str(refusal.value))[0], names)
    assert names["gprl"] is gprl
    assert_same(names["catalog"], EVENTS)
