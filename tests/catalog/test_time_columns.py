"""No part of an origin time is passed over, and no zone is assumed in silence."""

import io
import re
import shlex

import pandas as pd
import pytest
from catalog.writers import assert_same, lines, random_events

from gprl.core.errors import InputError

EVENTS = random_events()
WHOLE_SECONDS = EVENTS.assign(time=EVENTS["time"].dt.floor("s"))


def table(header, form, events=EVENTS, zone="UTC"):
    """`form` is for strftime, with %L for milliseconds."""

    def row(e):
        time = e.time.tz_convert(zone).strftime(form.replace("%L", f"{e.time:%f}"[:3]))
        return f"{time},{e.latitude},{e.longitude},{e.depth},{e.mag}"

    return lines([f"{header},lat,lon,depth,mag"], events, row)


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("date,jam", "%Y-%m-%d,%H:%M:%S.%f"),
        ("jam,note,tanggal", "%H:%M:%S.%f,x,%d %b %Y"),
        ("tanggal,time", "%Y/%m/%d,%H:%M:%S.%f"),
        ("time,jam", "%Y/%m/%d,%H:%M:%S.%f"),
        ("waktu,last update", "%Y-%m-%d %H:%M:%S.%f,2024-01-01 10:00:00"),
        ("year,month,day,klokke", "%Y,%m,%d,%H:%M:%S.%f"),
        ("date,hour", "%Y-%m-%d,%H:%M:%S.%f"),
        ("year,m,d,h,m,s", "%Y,%m,%d,%H,%M,%S.%f"),
        ("yr,mo,dy,hr,mi,sc", "%Y,%m,%d,%H,%M,%S.%f"),
        ("año,mes,día,hora,minuto,segundo", "%Y,%m,%d,%H,%M,%S.%f"),
        ("year,month,day,hour,min,sec,ms", "%Y,%m,%d,%H,%M,%S,%L"),
        ("origin_sec,date,time", "%S.%f,%Y-%m-%d,%H:%M"),
        ("time,msec", "%Y-%m-%d %H:%M:%S,%L"),
        ("yyyymmdd,hhmmss.sss", "%Y%m%d,%H%M%S.%L"),
    ],
)
def test_parts_of_the_time_are_found_by_their_content(read, header, form):
    assert_same(read(table(header, form)), EVENTS)


@pytest.mark.parametrize("save", ["to_parquet", "to_excel"])
def test_also_in_files_with_typed_cells(read, save):
    text = table("date,jam", "%Y-%m-%d,%H:%M:%S.%f")
    getattr(pd.read_csv(io.StringIO(text), parse_dates=["date"]), save)(content := io.BytesIO())
    assert_same(read(content.getvalue()), EVENTS)


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("date,klo", "%Y-%m-%d,%H%M%S.%L"),
        ("date,note,klo", "%Y-%m-%d,x,%H%M%S.%L"),
        ("year,month,day,hour,minute,detik", "%Y,%m,%d,%H,%M,%S.%f"),
        ("year,month,day,jam,menit,detik", "%Y,%m,%d,%H,%M,%S.%f"),
        ("date,time,it's a part", "%Y-%m-%d,%H:%M:%S,%L"),
        ("date,t1,t2", "%Y-%m-%d,%H:%M:%S.%f,00:00:01"),
    ],
)
def test_a_doubtful_column_is_asked_about_and_the_suggestion_works(read, header, form):
    text, columns = table(header, form), {}
    with pytest.raises(InputError, match="--columns"):
        read(text)
    for _ in range(3):
        try:
            read(text, columns=columns)
        except InputError as refusal:
            (flag,) = shlex.split(re.search(r"\(--columns (.*?)\)(,|$)", str(refusal))[1])
            columns.update([flag.split("=")])
    assert_same(read(text, columns=columns), EVENTS)


def test_a_doubtful_column_can_be_declared_no_part_of_the_time(read):
    text = table("year,month,day,hour,minute,stations", "%Y,%m,%d,%H,%M,%S")
    catalog = read(text, columns={"second": "none"})
    assert_same(catalog, EVENTS.assign(time=EVENTS["time"].dt.floor("min")))


def test_a_surface_wave_magnitude_after_the_seconds_is_no_millisecond(read):
    catalog = read("year,month,day,hour,min,sec,Ms,lat,lon,depth\n1950,8,15,14,9,30,8,28,96,15\n")
    assert catalog.events.loc[0, ["time", "mag"]].tolist() == [
        pd.Timestamp("1950-08-15 14:09:30Z"),
        8,
    ]


@pytest.mark.parametrize(("form", "precision"), [("%H%M%S", "s"), ("%H%M", "min")])
def test_a_clock_saved_as_a_number(read, form, precision):
    events = EVENTS.copy()
    events.loc[0, "time"] = pd.Timestamp("2018-01-01 00:03:07Z")
    saved = pd.read_csv(io.StringIO(table("date,time", f"%Y%m%d,{form}", events))).to_csv()
    assert_same(read(saved), events.assign(time=events["time"].dt.floor(precision)))


def test_seconds_of_the_day_are_not_taken_for_a_clock(read):
    seconds = (EVENTS["time"] - EVENTS["time"].dt.normalize()).dt.seconds
    with pytest.raises(InputError, match="unknown unit"):
        read(EVENTS.assign(date=EVENTS["time"].dt.date, time=seconds).to_csv())


@pytest.mark.parametrize(
    ("header", "form", "zone"),
    [
        ("Date,Time (JST)", "%Y-%m-%d,%H:%M:%S", "Asia/Tokyo"),
        ("time_jst", "%Y-%m-%d %H:%M:%S", "Asia/Tokyo"),
        ("Origin Time (UTC+05:30)", "%Y-%m-%d %H:%M:%S", "Asia/Kolkata"),
        ("Date,Time,Zone", "%Y-%m-%d,%H:%M:%S,%Z", "Asia/Seoul"),
        ("time,utc_offset", "%Y-%m-%d %H:%M:%S,-03:30", "-03:30"),
        ("Date,Time", "%Y-%m-%d,%H%M%SZ", "UTC"),
        ("Date,Time UTC", "%Y-%m-%d,%H:%M:%S", "UTC"),
        ("time", "%Y-%m-%d %H:%M:%S %Z", "Pacific/Auckland"),
        ("time", "%Y-%m-%d %H:%M:%S (WIB)", "Asia/Jakarta"),
    ],
)
def test_a_stated_zone_is_applied_and_beats_the_setting(read, caplog, header, form, zone):
    text = table(header, form, zone=zone)
    assert_same(read(text), WHOLE_SECONDS)
    assert not caplog.text
    assert_same(read(text, time_zone="America/Lima"), WHOLE_SECONDS)
    assert "--time-zone) has no effect" in caplog.text


@pytest.mark.parametrize(
    ("header", "form", "zone"),
    [
        ("Date,Local Time", "%Y-%m-%d,%H:%M:%S", "Europe/Rome"),
        ("localtime", "%Y-%m-%d %H:%M:%S", "Europe/Rome"),
        ("Date,Time (CET)", "%Y-%m-%d,%H:%M:%S", "Europe/Rome"),
        ("Date - Time (Philippine Time)", "%d %B %Y - %I:%M:%S %p", "Asia/Manila"),
        ("time", "%Y-%m-%d %H:%M:%S %Z", "Asia/Kolkata"),
        ("time", "%Y-%m-%d %H:%M:%S %Z", "America/Los_Angeles"),
    ],
)
def test_a_zone_that_is_not_certain_is_asked_for(read, header, form, zone):
    text = table(header, form, zone=zone)
    with pytest.raises(InputError, match="--time-zone"):
        read(text)
    assert_same(read(text, time_zone=zone), WHOLE_SECONDS)


def test_standard_time_stated_in_summer_stays_standard_time(read):
    text = table("time", "%Y-%m-%d %H:%M:%S PST", zone="Etc/GMT+8")
    assert_same(read(text, time_zone="America/Los_Angeles"), WHOLE_SECONDS)


def test_local_and_utc_columns_are_never_mixed(read):
    local, utc = (EVENTS["time"].dt.tz_convert(zone) for zone in ("Etc/GMT+6", "UTC"))
    both = EVENTS.drop(columns="time").assign(Fecha=local.dt.date, Hora=local.dt.time)
    both["Hora UTC"] = utc.dt.time
    with pytest.raises(InputError, match="one date for clocks of two zones"):
        read(both.to_csv())
    both["Fecha UTC"] = utc.dt.date
    for columns in ({}, {"time": "Hora"}):
        assert_same(read(both.to_csv(), time_zone="UTC-06:00", columns=columns), EVENTS)


def test_assuming_utc_and_having_only_dates_are_said(read, caplog):
    read(table("time", "%Y-%m-%dT%H:%M:%SZ"))
    read(table("time", "%Y-%m-%d %H:%M:%S"), time_zone="UTC")
    assert not caplog.text
    read(table("time", "%Y-%m-%d %H:%M:%S"))
    assert "taken as UTC" in caplog.text and "only dates" not in caplog.text
    read(table("date", "%Y-%m-%d"))
    assert "only dates" in caplog.text
