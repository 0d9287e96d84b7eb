import gzip
import io
import json
import re
import shlex
import zipfile
from itertools import count

import pandas as pd
import pytest

from gprl.catalog.options import ReadOptions
from gprl.cli.catalog import pairs_in
from gprl.core.errors import warned
from gprl.errors import InputError
from gprl.judging.files.alarms import read_alarms

PLAIN = "month,longitude,latitude\n2019-07,-117.6,35.8\n2019-10,-115.25,32\n"
EXPECTED = [[10474, -117.6, 35.8], [10477, -115.25, 32]]
RECORDS = pd.read_csv(io.StringIO(PLAIN)).to_dict("records")


def zipped(**files):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def months_and_places(source, **options):
    found = read_alarms(source, ReadOptions(**options))
    rows, _ = found.rows, warned(found.reading.warnings)
    assert (rows["end"] == rows["start"] + 1).all()
    return rows[["start", "longitude", "latitude"]].to_numpy().tolist()


def read(tmp_path, content, name="alarms.csv", **options):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return months_and_places(tmp_path / name, **options)


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        "\ufeff" + PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-le"),
        PLAIN + "\0" * 99,
        PLAIN.replace("\n", "\n,°W,°N\n", 1).replace("-11", "11"),
        gzip.compress(PLAIN.encode(), mtime=0),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", "   "),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",-1", ",\u22121"),
        PLAIN.replace("-117.6", "242.4"),
        PLAIN.replace("-117.6", "117.6W").replace("35.8", "35.8N"),
        PLAIN.replace("2019-07", "2019-07-01 00:00:00").replace("2019-10", "Oct 2019"),
        PLAIN.replace("2019-07", "201907").replace("2019-10", "2019/10"),
        f"My alarms\n\n# made by me\n{PLAIN}\n\nmonth,longitude,latitude\n",
        'Lat, note, LON, Month\n35.8,"a, b",-117.6,2019-7\n32,,-115.25,2019-10\n',
        "year,month,lon,lat\n2019,7,-117.6,35.8\n2019,10,-115.25,32\n",
        "Year;Month;Lon;Lat\n2019;JUL;-117,6;35,8\n2019;October;-115,25;32\n",
        *(
            PLAIN.replace("month", "date").replace("2019-07", july).replace("2019-10", october)
            for july, october in (
                ("20190701", "20191001"),
                ("1 Jul 2019", "1 OCT 2019"),
                ("2019-07-01 12:00", "2019-10-01 12:00"),
                ("2019-07-01T00:00:00+09:00", "2019-10-01T00:00:00+09:00"),
            )
        ),
        zipped(**{"a.csv": PLAIN, "__MACOSX/._a.csv": "x", "README.txt": "x"}),
        'month,lon,lat,note\n2019-07,-117.6,35.8,"one\r\n\ntwo, ""x"""\n2019-10,-115.25,32,"a"\n',
        'note;month;lon;lat\n"one\ntwo";2019-07;-117.6;35.8\n5" off;2019-10;-115.25;32\n',
        'month,lon,lat,note\n2019-07,-117.6,35.8,"stray\n2019-10,-115.25,32,"stray\n',
        "date,target_month,lon,lat\n2019-06-25,2019-07,-117.6,35.8\n2019-09-02,2019-10,-115.25,32\n",
        "month,target,lon,lat,mag\n2019-07,1,-117.6,35.8,6-7\n2019-10,1,-115.25,32,6+\n",
        json.dumps(RECORDS),
        json.dumps({"model": "mine", "alarms": RECORDS}, indent=1),
        "\n".join(map(json.dumps, RECORDS)),
        pd.DataFrame(RECORDS)
        .astype({"month": "M8[ms]"})
        .astype({"month": int})
        .to_json(orient="records"),
        json.dumps(
            {
                "type": "FeatureCollection",
                "features": [
                    {"properties": {"month": month}, "geometry": {"coordinates": [x, y]}}
                    for month, x, y in map(dict.values, RECORDS)
                ],
            }
        ),
    ],
    ids=count(),
)
def test_every_spelling_gives_the_same_alarms(tmp_path, content):
    assert read(tmp_path, content) == [pytest.approx(row) for row in EXPECTED]


def test_parquet_a_spreadsheet_and_a_dataframe(tmp_path):
    table = pd.DataFrame(EXPECTED, columns=["month", "longitude", "latitude"])
    table["month"] = pd.to_datetime(["2019-07", "2019-10"])
    table.to_parquet(tmp_path / "a.parquet")
    table.to_excel(tmp_path / "a.xlsx", index=False)
    periods = table.assign(month=table["month"].dt.to_period("M")).set_index("month")
    for source in (tmp_path / "a.parquet", tmp_path / "a.xlsx", table, periods):
        assert months_and_places(source) == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAIN.replace("2019-10", "2019-13"), "line 3.*2019-13"),
        (PLAIN.replace("2019-10", "2019.1"), "line 3.*2019.1"),
        (PLAIN.replace("35.8", "135.8"), "line 2.*135.8"),
        (PLAIN.replace("-117.6", ""), "line 2.*longitude"),
        (PLAIN.replace(",32", ""), "line 3.*2 fields"),
        (PLAIN.replace("month", "when"), "among when, name them as in --alarm-columns start=NAME"),
        *(
            (PLAIN.replace("2019-10", text), "line 3.*is a range")
            for text in (
                *("2019-10 to 2019-12", "2019-10-01 - 2019-12-31", "2019-10-01/2019-12-31"),
                *("Oct-Dec 2019", "2019-10/12", "20191001-20191231"),
            )
        ),
        (zipped(a=PLAIN, b=PLAIN), "not of one file"),
        (
            "lon,lat,mag,time_string,depth,catalog_id,event_id\n"
            "1,2,5,2019-07-01T01:00:00,5,0,0\n1,2,5,2019-07-02T01:00:00,5,1,0\n",
            "simulated catalogs",
        ),
        ("1 1.1 2 2.1 0 30 4.95 10 0.5 1\n", "give it as --scores"),
        ("start,end,lon,lat\n2019-07-02,2019-07-01,1,2\n", "line 2.*not after"),
        ("start,end,lon,lat\n2019-07-02,,1,2\n", "line 2: end"),
        ("month,lon,lat,radius\n2019-07,1,2,192000\n", "line 2.*radius from"),
        (
            "month,lon,lat,alarm\n2019-07,1,2,0\n2019-07,1,2,1\n2019-07,1,2,2\n",
            "line 4.*alarm=none",
        ),
        ("date,lon,lat\n01/02/2019,1,2\n", "line 2.*--date-order"),
        ("", "is empty"),
        (b"PAR1 but no more", "not a Parquet table of alarms"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, content, message):
    with pytest.raises(InputError, match=f"alarms.csv.*{message}"):
        read(tmp_path, content)


def test_unreadable_rows_are_left_out_only_on_request(tmp_path, caplog):
    assert read(tmp_path, PLAIN + "soon,1,2\n", skip_unreadable=True) == EXPECTED
    assert "line 4" in caplog.text


def test_a_first_cell_that_begins_like_a_comment_keeps_its_alarm(tmp_path, caplog):
    table = pd.DataFrame(EXPECTED, columns=["month", "longitude", "latitude"])
    table.insert(0, "colour", ["#ff0000", "%blue"])
    table.to_excel(tmp_path / "a.xlsx", index=False)
    for source in (table, tmp_path / "a.xlsx", table.assign(colour="# 1")):
        assert months_and_places(source) == EXPECTED
    assert not caplog.text
    assert read(tmp_path, table.to_csv(index=False) + "# a note, and no alarm\n") == EXPECTED
    assert "2 rows begin with a comment mark (first on line 2), and are read" in caplog.text


@pytest.mark.parametrize("line", ["#2019-08,-117,35", "# 2019-08,-117,35"])
@pytest.mark.parametrize("separator", [",", " "])
def test_an_alarm_that_is_commented_out_is_left_out_aloud(tmp_path, caplog, line, separator):
    assert read(tmp_path, (PLAIN + line).replace(",", separator)) == EXPECTED
    assert "(first on line 4), and is left out" in caplog.text


def test_a_dict_of_columns_or_a_list_of_dicts_is_a_table():
    table = pd.DataFrame(EXPECTED, columns=["month", "longitude", "latitude"])
    for source in (table.to_dict("list"), table.to_dict("records")):
        assert months_and_places(source) == EXPECTED
    for source in (EXPECTED, [], ["a.csv"], {"month": "2019-07"}, {"a": [1], "b": [1, 2]}, 7):
        with pytest.raises(InputError, match="no table of alarms; give a file's path"):
            read_alarms(source, ReadOptions())


def reading_of(tmp_path, text, named=None, **options):
    (tmp_path / "a.csv").write_text(text)
    return read_alarms(tmp_path / "a.csv", ReadOptions(**options), named or {})


JULY_16, JULY_17, AUGUST, SEPTEMBER = 10474 + 15 / 31, 10474 + 16 / 31, 10475, 10476


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize(
    ("header", "cells", "period"),
    [
        ("start,end", "2019-07-16,2019-08", (JULY_16, SEPTEMBER)),
        ("START_DATE,END_DATE", "20190716,20190716", (JULY_16, JULY_17)),
        (
            "Start time (UTC),End time (UTC)",
            "2019-07-16 00:00,2019-08-01T00:00Z",
            (JULY_16, AUGUST),
        ),
        ("valid_from,valid_until", "Jul 2019,31 Aug 2019", (10474, SEPTEMBER)),
        ("From,To", "2019-07-16T09:00+09:00,2019-07", (JULY_16, AUGUST)),
        ("date,end_date", "16.07.2019,16.07.2019", (JULY_16, JULY_17)),
        ("start,id", "2019-07-16,1", (JULY_16, AUGUST)),
        ("date,time", "2019-07-16,12:00", (10474.5, AUGUST)),
    ],
)
def test_an_end_that_is_a_day_or_a_month_includes_it(tmp_path, separator, header, cells, period):
    text = f"My circles\n\n{header},lon,lat,Radius (km)\n{cells},1,2,192\n"
    found = reading_of(tmp_path, text.replace(",", separator))
    row = found.rows.iloc[0]
    assert (row["start"], row["end"], row["radius_km"]) == pytest.approx((*period, 192), abs=1e-9)
    assert not found.reading.warnings


@pytest.mark.parametrize(
    ("name", "km"), [("radius_m", 0.2), ("RADIUS_MILES", 321.87), ("r_km", 200)]
)
def test_a_radius_is_in_the_unit_that_its_name_gives(tmp_path, name, km):
    rows = reading_of(tmp_path, f"month,lon,lat,{name}\n2019-07,1,2,200\n").rows
    assert rows["radius_km"].item() == pytest.approx(km, rel=1e-4)


@pytest.mark.parametrize(
    ("no", "yes"), [("0", "1"), ("FALSE", "True"), ("no", "Y"), ("0.0", "1.0")]
)
def test_only_the_yeses_are_alarms(tmp_path, no, yes):
    text = f"month,lon,lat,Alarm\n2019-06,,,{no}\n2019-07,1,2,{yes}\n2019-08,1,2,{no}\n"
    assert reading_of(tmp_path, text).rows["is_alarm"].tolist() == [False, True, False]
    unknown = text.replace("Alarm", "whether")
    with pytest.raises(InputError, match="add --alarm-columns alarm=whether"):
        reading_of(tmp_path, unknown)
    assert reading_of(tmp_path, unknown, {"alarm": "whether"}).rows["is_alarm"].sum() == 1


def test_a_column_with_no_likely_role_gets_a_warning_unless_it_is_harmless(tmp_path):
    header = "month,x,y,id,note,colour,depth,lat_error,min_magnitude,model"
    text = f"{header}\n2019-07,1,2,7,hello,red,10,0.1,6,etas\n"
    with pytest.raises(InputError, match=r"among x, y, .* longitude=NAME,latitude=NAME"):
        reading_of(tmp_path, text)
    reading = reading_of(tmp_path, text, {"longitude": "x", "latitude": "3"}).reading
    assert reading.columns == {"month": "month", "longitude": "x", "latitude": "y"}
    assert [each.split("'")[1] for each in reading.warnings] == header.split(",")[7:]


@pytest.mark.parametrize(
    ("header", "cells", "cures"),
    [
        ("month,lon,lat,predicted_lon,predicted_lat", "2019-07,1,2,3,4", 2),
        ("month,lon,lat,True Latitude", "2019-07,1,2,3", 2),
        ("month,lon,lon,lat", "2019-07,1,3,2", 2),
        ("month,lon,lat,alarm,prediction", "2019-07,1,2,0,1", 2),
        ("month,lon,lat,ML,Mw", "2019-07,1,2,5,6", 2),
        ("month,lon,lat,go", "2019-07,1,2,no", 2),
        ("month,lon,lat,probability", "2019-07,1,2,0.3", 1),
        ("month,lon,lat,search range km", "2019-07,1,2,100", 2),
        ("start,lon,lat,horizon_weeks", "2019-07-06,1,2,8", 2),
        ("start,lon,lat,good until", "2019-07-06,1,2,2019-09-01", 2),
        ("start,lon,lat,duration", "2019-07-06,1,2,8", 1),
        ("start,end,lon,lat,duration_days", "2019-07-06,2019-09-01,1,2,8", 2),
        ("date,lon,lat", "2019-07-31,1,2", 2),
        ("year,month,day,lon,lat", "2019,7,31,1,2", 1),
        ("month,lon,lat", "2019-07-16,1,2", 2),
        ("date,target_month,lon,lat", "2019-09-02,2019-07,1,2", 1),
    ],
)
def test_a_doubt_is_refused_and_each_flag_that_is_offered_settles_it_otherwise(
    tmp_path, header, cells, cures
):
    text = f"{header}\n{cells}\n"
    with pytest.raises(InputError) as refusal:
        reading_of(tmp_path, text)
    flags = re.findall(r"--alarm-columns ('[^']*'|[\w=,]*\w)", str(refusal.value))
    readings = [reading_of(tmp_path, text, pairs_in(shlex.split(flag))) for flag in flags]
    assert len({each.rows.to_json() for each in readings}) == len(flags) == cures


def test_a_grid_without_times_is_sent_to_scores(tmp_path):
    with pytest.raises(InputError, match="give it as --scores"):
        reading_of(tmp_path, "lon,lat,rate\n1,2,0.1\n")


def test_a_folder_is_one_list_and_a_fault_names_its_file(tmp_path):
    header, first, second = PLAIN.splitlines()
    (tmp_path / "a.csv").write_text(f"{header}\n{first}\n")
    (tmp_path / "b.txt").write_text(f"Month;Lon;Lat\n{second.replace(',', ';')}\n")
    (tmp_path / "README.md").write_text("My alarms")
    assert months_and_places(tmp_path) == EXPECTED
    (tmp_path / "c.csv").write_text(f"{header}\n{first}\nsoon,1,2\n")
    with pytest.raises(InputError, match=r"c\.csv, line 3: month 'soon'"):
        months_and_places(tmp_path)


@pytest.mark.parametrize(
    "oddity", ["", "# a comment\n", "\n", "#2019-08,1,2,x\n", '2019-08,1,2,"a\nb"\n']
)
def test_a_long_file_gives_what_reading_it_row_by_row_gives(tmp_path, monkeypatch, oddity):
    lines = [f"2019-{1 + n % 12},{n / 100},{n / 1000},n{n}\n" for n in range(6000)]
    text = "".join(["Title\nmonth,lon,lat,note\n", *lines, oddity, *lines[:5]])
    monkeypatch.setattr("gprl.catalog.files.delimited._LONG_FILE_LINES", 10)
    monkeypatch.setattr("gprl.catalog.files.delimited._BLOCK_CHARACTERS", 20_000)
    found = reading_of(tmp_path, text).rows
    monkeypatch.setattr("gprl.catalog.files.delimited._cut_regular", lambda *_: None)
    pd.testing.assert_frame_equal(found, reading_of(tmp_path, text).rows)
    assert found.index[0] == 3


def test_too_many_circles_are_refused_before_they_are_read(tmp_path):
    with pytest.raises(InputError, match="over the limit of 2,000,000 rows"):
        reading_of(tmp_path, "start,end,lon,lat\n" + "x\n" * 2_001_000)
