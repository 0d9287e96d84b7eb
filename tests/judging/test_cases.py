"""Predictions in the forms that people publish, against separately calculated answers."""

import pytest

import gprl

BOX = [-125, -114, 32, 42, -10, 30]
FROM_2010 = {"threshold": 4.95, "start": "2010-01", "end": "2024-12"}
FROM_2005 = {"threshold": 6, "start": "2005-01", "end": "2024-12"}
DECADE = {"threshold": 5.5, "start": "2010-01", "end": "2020-12"}
PREDICTED = {"longitude": "predicted_longitude", "latitude": "predicted_latitude"}
PACIFIC = {"catalog": "world", "box": [-180, 180, -40, -12, -10, 70], "threshold": 5.95}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "name", "more", "hits"),
    [
        ("alarms", "true_and_predicted.csv", {"alarm_columns": PREDICTED}, 0),
        ("alarms", "daily_yes_no.csv", {}, 0),
        ("alarms", "same_day_each_month.csv", {}, 0),
        ("alarms", "alarms.json", {}, 12),
        ("alarms", "weekly", {}, 1),
        ("scores", "fill_value.csv", {"unscored": "zero"}, 11.5),
        ("scores", "best_cells_only.csv", {"cell_degrees": 0.5}, 6),
        ("scores", "cell_on_date_line.csv", PACIFIC, 236.25),
        ("scores", "wide_magnitude_bins.csv", {}, 11.8),
        ("scores", "quadtree.csv", {}, 7.5),
        ("alarms", "clean.csv", DECADE, 12),
        ("alarms", "colours.csv", DECADE, 12),
        ("alarms", "two_line_note.csv", DECADE, 4),
        ("alarms", "lost_minus.csv", DECADE, 1),
        ("alarms", "issue_date.csv", FROM_2005, 3),
        ("alarms", "circles.csv", FROM_2005, 7),
    ],
)
def test_each_case_catches_what_it_should(shared, bundled, kind, name, more, hits):
    (path,) = shared.glob(f"*_cases/{name}")
    arguments = {"catalog": bundled, "box": BOX, kind: path} | FROM_2010 | more
    assert gprl.judge(**arguments).summary["hits"] == pytest.approx(hits, abs=0.05)
