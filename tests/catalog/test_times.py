from datetime import UTC, datetime

import pytest
from catalog.writers import assert_same, lines, random_events

from gprl.core.errors import InputError


def table(header, *cells):
    return f"{header};lat;lon;depth;mag\n" + "".join(f"{cell};35;-117;8;4\n" for cell in cells)


def first_time(catalog):
    return catalog.events["time"][0].to_pydatetime()


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("time", "2019-07-06 03:19:53.04", "2019-07-06T03:19:53.04"),
        ("time", "2019-07-06T03:19:53.123456789Z", "2019-07-06T03:19:53.123456"),
        ("time", "2019-7-6T3:19:5", "2019-07-06T03:19:05"),
        ("time", "2019-07-06 03:19:53,5 UTC", "2019-07-06T03:19:53.5"),
        ("time", "2019-07-01T05:00:00+05:30", "2019-06-30T23:30"),
        ("time", "2019/06/30 20:00 -0700", "2019-07-01T03:00"),
        ("time", "2016-12-31T23:59:60.5Z", "2017-01-01T00:00:00.5"),
        ("time", "2019-07-31T24:00:00", "2019-08-01T00:00"),
        ("time", "1107-02-12T03:00:00Z", "1107-02-12T03:00"),
        ("time", "1556/01/23", "1556-01-23T00:00"),
        ("time", "6 Jul 2019 03:19", "2019-07-06T03:19"),
        ("time", "July 6, 2019 12:19 AM", "2019-07-06T00:19"),
        ("time", "7/16/2019 3:19:53 PM", "2019-07-16T15:19:53"),
        ("time", "16.07.2019 03:19", "2019-07-16T03:19"),
        ("time", "20190706T031953Z", "2019-07-06T03:19:53"),
        ("time", "20190706031953.5", "2019-07-06T03:19:53.5"),
        ("time", "199907060319", "1999-07-06T03:19"),
        ("time", "1562383193.04", "2019-07-06T03:19:53.04"),
        ("time", "-303281326000", "1960-05-22T19:11:14"),
        ("time", "2019-07-06 03:19:71.5", "2019-07-06T03:20:11.5"),
        ("time", "2019-07-06 03:61:-2.5", "2019-07-06T04:00:57.5"),
        ("time", "2019-07-06 -1:30:00", "2019-07-05T23:30"),
        ("time", "2019-07-06-03:19", "2019-07-06T03:19"),
        ("time", "2019/ 7/ 6  3: 9: 5.1", "2019-07-06T03:09:05.1"),
        ("time", "2019 07 06 03 19 53.5", "2019-07-06T03:19:53.5"),
        ("time", "2019  7  6  3 19", "2019-07-06T03:19"),
        ("time", "2019 07 06 0319 53.5", "2019-07-06T03:19:53.5"),
        ("time", "2019-07-06-03.19.53.5", "2019-07-06T03:19:53.5"),
        ("time", "06 July 2019 - 03:19 PM", "2019-07-06T15:19"),
        ("time", "2019年7月6日3時19分53秒", "2019-07-06T03:19:53"),
        ("time", "20190706 31953", "2019-07-06T03:19:53"),
        ("Date;Time", "2019-07-06; 3 19 53.5", "2019-07-06T03:19:53.5"),
        ("Date;Time", "2019-07-06;31953", "2019-07-06T03:19:53"),
        ("Date;Time", "2019-07-06;--:--:--", "2019-07-06T00:00"),
        ("Date;Time", "2019-07-06;1899-12-31T03:19:53.000", "2019-07-06T03:19:53"),
        ("Date;HHMMSS", "20190706;53", "2019-07-06T00:00:53"),
        ("Date;HHMM;Sec", "20190706;319;53.5", "2019-07-06T03:19:53.5"),
        ("Date;Time;Sec", "2019-07-06;03:19;53.5", "2019-07-06T03:19:53.5"),
        ("yr;mo;dy;hr;mn;sec", "2019;7;1;0;-1;-3.9", "2019-06-30T23:58:56.1"),
        ("decimal_year", "2020.5", "2020-07-02T00:00"),
        ("Date;Time (UTC)", "2019-07-06;3:19:53", "2019-07-06T03:19:53"),
        ("Date;Time", "20190706;031953.1", "2019-07-06T03:19:53.1"),
        ("Date;Time", "1975-02-23T02:58:41Z;1975-02-23T02:58:41Z", "1975-02-23T02:58:41"),
        ("date;hour;min", "2019-07-06;3;19", "2019-07-06T03:19"),
        ("year;month;day;time", "2019;7;6;03:19:53", "2019-07-06T03:19:53"),
        ("year;month;day;hour;time", "2019;7;6;3;12.75", "2019-07-06T03:00"),
        ("year;month;day;hour;minute;second", "1107;2;12;;;", "1107-02-12T00:00"),
        ("yr;mo;dy;hr;mn;sec", "1999.0;12;31;23;60;64.29", "2000-01-01T00:01:04.29"),
    ],
)
def test_spellings(read, header, cell, expected):
    assert first_time(read(table(header, cell))) == datetime.fromisoformat(expected + "Z")


@pytest.mark.parametrize(
    "form", ["%d/%m/%Y %H:%M:%S.%f", "%m-%d-%Y %I:%M:%S.%f %p", "%d-%b-%Y %H:%M:%S.%f%z"]
)
def test_random_times_against_strftime(read, form):
    events = random_events(500, start="1800-01-01")
    text = lines(
        ["time,lat,lon,depth,mag"],
        events,
        lambda e: f"{e.time.strftime(form)},{e.latitude},{e.longitude},{e.depth},{e.mag}",
    )
    assert_same(read(text), events)


def test_precisions_and_zones_may_be_mixed(read):
    cells = ["2019-07-06T03:00:00", "2019-07-06T04:00:00.5Z", "2019-07-06T14:00+09:00"]
    assert read(table("time", *cells)).events["time"].dt.hour.tolist() == [3, 4, 5]


def test_day_against_month(read):
    text = table("time", "01/02/2020", "03/02/2020")
    with pytest.raises(InputError, match=r"line 2.*'01/02/2020'.*day or the month.*date_order"):
        read(text)
    assert first_time(read(text, date_order="dmy")) == datetime(2020, 2, 1, tzinfo=UTC)
    assert first_time(read(text, date_order="mdy")) == datetime(2020, 1, 2, tzinfo=UTC)
    assert first_time(read(text + "13/02/2020;1;1;1;1")) == datetime(2020, 2, 1, tzinfo=UTC)
    with pytest.raises(InputError, match=r"line 2.*day first, but line 3"):
        read(table("time", "13/02/2020", "02/14/2020"))
    with pytest.raises(InputError, match="in the order mdy"):
        read(table("time", "13/02/2020"), date_order="mdy")


def test_local_times(read):
    text = table("time", "2019-01-01 00:00", "2019-07-01 00:00", "2019-08-01 00:00Z")
    assert read(text, time_zone="America/Los_Angeles").events["time"].dt.hour.tolist() == [8, 7, 0]
    assert read(text, time_zone="UTC+09:00").events["time"].dt.hour.tolist() == [15, 15, 0]
    with pytest.raises(InputError, match="occurs twice or never"):
        read(table("time", "2019-11-03 01:30"), time_zone="America/Los_Angeles")


def test_a_decimal_year_rounded_across_new_year(read):
    catalog = read("7 46 2017.00 12 31 2 5 23 0 0\n7 46 2017.50 7 2 2 5 0 0 0\n")
    assert catalog.events["time"].dt.year.tolist() == [2016, 2017]
    assert first_time(read("7 46 2017 12 31 2 5 23 0 0\n")).year == 2017


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("time", "2019-02-30T00:00:00Z", "is not a date"),
        ("time", "2019-07-06 25:00:00", "is not a date"),
        ("time", "2019-07-06 03:19:53 PST", "is in PST.*time_zone"),
        ("time", "19:53.0", "is not a date"),
        ("time", "7/16/19 3:19", "year of four digits"),
        ("time", "9019-07-06", "not between the years"),
        ("time", "43652.14", "unknown start"),
        ("time", "990706031953", "unknown start"),
        ("time", "2019", "unknown start"),
        ("date;time", "2019-07-06;1319", "unknown start"),
        ("year;month;day", "85;7;6", "year of four digits"),
        ("year;month;day", "2019;13;6", "is not a month"),
        ("year;month;day", "2019;2;29", "not a day of that month"),
        ("year;month;day;hour", "2019;2;1;31", "out of range"),
    ],
)
def test_refusals(read, header, cell, cause):
    with pytest.raises(InputError, match=f"line 2: .*{cause}"):
        read(table(header, cell))
