import gzip

import pandas as pd
import pytest

from gprl.catalog.options import ReadOptions
from gprl.errors import InputError
from gprl.judging.alarm_files import read_alarms

PLAIN = "month,longitude,latitude\n2019-07,-117.6,35.8\n2019-10,-115.25,32\n"
EXPECTED = [[10474, -117.6, 35.8], [10477, -115.25, 32]]


def read(tmp_path, content, name="alarms.csv", **options):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_alarms(tmp_path / name, ReadOptions(**options)).to_numpy().tolist()


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        "\ufeff" + PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.encode("utf-16"),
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
    ],
    ids=range(16),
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
        assert read_alarms(source, ReadOptions()).to_numpy().tolist() == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAIN.replace("2019-10", "2019-13"), "line 3.*2019-13"),
        (PLAIN.replace("2019-10", "2019.1"), "line 3.*2019.1"),
        (PLAIN.replace("35.8", "135.8"), "line 2.*135.8"),
        (PLAIN.replace("-117.6", ""), "line 2.*longitude"),
        (PLAIN.replace(",32", ""), "line 3.*2 fields"),
        (PLAIN.replace("month", "when"), "month, longitude and latitude"),
        ("", "is empty"),
        (b"PAR1 but no more", "not readable Parquet"),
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
        assert read_alarms(source, ReadOptions()).to_numpy().tolist() == EXPECTED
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
        assert read_alarms(source, ReadOptions()).to_numpy().tolist() == EXPECTED
    for source in (EXPECTED, [], ["a.csv"], {"month": "2019-07"}, {"a": [1], "b": [1, 2]}, 7):
        with pytest.raises(InputError, match="no table of alarms; give a file's path"):
            read_alarms(source, ReadOptions())
