"""When a row of a prediction holds."""

import io

import numpy as np
import pandas as pd
import pytest

import gprl
from gprl.catalog.options import ReadOptions
from gprl.judging.files.alarms import read_alarms
from gprl.judging.moments import moment_label


def periods(source):
    rows = read_alarms(source, ReadOptions()).rows.query("is_alarm")
    labels = rows[["start", "end"]].map(moment_label).to_numpy()
    return [" ".join(each).replace("T00:00", "").replace("2019-", "") for each in labels]


def table(text):
    """Rows are parted by a slash, and all lie at one place."""
    rows = pd.read_csv(io.StringIO(text.replace(" / ", "\n")), dtype=str)
    return rows.assign(longitude=rows.get("longitude", 1), latitude=2)


CASES = {
    # A lone date is a day of issue.
    "date / 2019-07-16 / 2019-08-31": ["07-17 08-01", "09-01 10-01"],
    "date / 2019-07-16 00:00:00": ["07-17 08-01"],
    "year,month,day / 2019,7,16 / 2019,Aug,1": ["07-17 08-01", "08-02 09-01"],
    "date / 2019-07-20 / 2019-10-20": ["07-21 08-01", "10-21 11-01"],
    "issue_date / 2019-07-31": ["08-01 09-01"],
    "date / 2019-07-16T06:00": ["07-16T06:00 08-01"],
    "date / 2019-07-01 / 2019-10-01": ["07-01 08-01", "10-01 11-01"],
    # A start is taken at its word.
    "start / 2019-07-16 / 2019-08-31": ["07-16 08-01", "08-31 09-01"],
    "target_date / 2019-07-16": ["07-16 08-01"],
    "start,time / 2019-07-16,06:00": ["07-16T06:00 08-01"],
    # No row reaches back before its own date.
    "date,target_month / 2019-06-25,2019-07 / 2019-08-10,2019-08": ["07-01 08-01", "08-11 09-01"],
    "month,start / 2019-07,2019-07-16": ["07-16 08-01"],
    "issued,start,end / 2019-07-10,2019-07-02,2019-07-20": ["07-11 07-21"],
    "issued,start,end / 2019-07-02,2019-07-02,2019-07-20": ["07-02 07-21"],
    # Durations
    "start,duration_days / 2019-07-16,30": ["07-16 08-15"],
    "start,Duration (hours) / 2019-07-16T06:00,36": ["07-16T06:00 07-17T18:00"],
    "month,duration_months / 2019-07,3": ["07-01 10-01"],
    "start,duration / 2019-07-16,2 weeks / 2019-07-16,P1D": ["07-16 07-30", "07-16 07-17"],
    "start,duration / 2019-07-16,1 days 12:00:00": ["07-16 07-17T12:00"],
    "date,duration_days / 2019-07-06,10": ["07-07 07-17"],
    # Series
    "start,alarm / 2019-01-01,1 / 2019-04-01,0 / 2019-07-01,0 / 2019-10-01,0": ["01-01 04-01"],
    "date,alarm / 2019-01-01,0 / 2019-02-01,1 / 2019-03-01,0 / 2019-04-01,1": [
        "02-01 03-01",
        "04-01 05-01",
    ],
    "date,alarm / 2019-01-16,0 / 2019-02-01,0 / 2019-02-16,1 / 2019-03-01,0": ["02-16 03-01"],
    "date,longitude / 2019-07-02,1 / 2019-07-03,2 / 2019-07-04,3": [
        "07-03 08-01",
        "07-04 08-01",
        "07-05 08-01",
    ],
    "date,alarm / 2019-07-30,no / 2019-07-31,yes / 2019-08-01,no": ["07-31 08-01"],
    "date / 2019-07-16 / 2019-07-23 / 2019-07-30": ["07-16 07-23", "07-23 07-30", "07-30 08-06"],
    "date,alarm / 2019-01-15,0 / 2019-02-15,1 / 2019-03-15,0 / 2019-04-15,0": ["02-15 03-15"],
    "date,alarm / 2019-07-02,0 / 2019-07-03,0 / 2019-07-04,0 / 2019-07-05,1 / 2019-07-08,0": [
        "07-05 07-08"
    ],
    "date,alarm / 2019-07-02,0 / 2019-07-03,0 / 2019-07-04,0 / 2019-07-05,1 / 2019-09-08,0": [
        "07-05 07-06"
    ],
    "date,alarm / 2019-07-03,1 / 2019-07-11,0": ["07-04 07-12"],
}


@pytest.mark.parametrize("text", CASES)
def test_a_row_holds_as_its_author_meant(text):
    assert periods(table(text)) == CASES[text]


def test_each_place_may_have_a_series_of_its_own():
    times = pd.date_range("2019-07-02T06:00", periods=8, freq="12h")
    rows = pd.DataFrame({"time": times, "longitude": [1, 2] * 4, "latitude": 2})
    assert periods(rows)[:2] == ["07-02T06:00 07-03T06:00", "07-02T18:00 07-03T18:00"]


def test_a_series_may_have_a_file_for_each_day(tmp_path):
    for day, answer in enumerate(["no", "yes", "no"], 4):
        table(f"date,alarm / 2019-07-0{day},{answer}").to_csv(tmp_path / f"{day}.csv")
    assert periods(tmp_path) == ["07-05 07-06"]


def test_a_long_list_with_an_alarm_on_most_days_is_no_series():
    random = np.random.default_rng(0)
    dates = np.datetime64("2019-01-01") + random.integers(300, size=700)
    rows = pd.DataFrame({"date": dates, "longitude": random.random(700), "latitude": 2})
    assert [each[:5] for each in periods(rows)] == [str(day + 1)[5:] for day in dates]


def test_a_daily_series_catches_exactly_the_targets_of_its_days_that_say_yes(bundled):
    days = pd.date_range("2010-01-01", "2014-12-31")
    says_yes = pd.Series(np.random.default_rng(0).random(len(days)) < 0.3, days)
    alarms = {"date": days, "alarm": says_yes, "longitude": -116, "latitude": 33, "radius_km": 900}
    targets = gprl.judge(bundled, [-118, -114, 32, 35, -10, 30], alarms=alarms).targets
    expected = says_yes[targets["time"].dt.tz_localize(None).dt.normalize()]
    assert targets["hit"].tolist() == expected.tolist() and 10 < expected.sum() < len(expected) - 10
