"""`gprl judge` and `gprl.judge`, as a user calls them."""

import json

import pandas as pd
import pytest
from running import Folder

import gprl
from gprl.core.months import month_label
from gprl.errors import InputError

BOX = [-118.5, -116.5, 34, 37, -5, 20]
RIDGECREST = pd.DataFrame({"month": ["2019-07"], "longitude": -117.6, "latitude": 35.8})


def test_the_command_prints_the_summary_and_keeps_names_as_text(tmp_path):
    RIDGECREST.to_csv(tmp_path / "<b>mine.csv", index=False)
    span = ["--start", "2015-01", "--end", "2019-07", "--threshold", 4.2]
    command = ["gprl", "judge", "--box", *BOX, "--alarms", "<b>mine.csv", *span, "-o", "out"]
    summary = json.loads(Folder(tmp_path).run(*command).stdout)
    targets = pd.read_csv(tmp_path / "out/targets.csv")
    assert (summary["targets"], summary["hits"]) == (len(targets), 1)
    assert targets.query("hit == 1")["mag"].tolist() == [7.1]
    # One disc of 50 km, in one month of 55, in a box of 181 by 334 km.
    assert summary["area_share"] == pytest.approx(7854 / (181 * 333.6) / 55, rel=0.01)
    for name in ("long_term", "recent", "shifted"):
        assert {"hits", "lead", "lead_low", "lead_high", "verdict"} <= set(summary["rivals"][name])
    page = (tmp_path / "out/report.html").read_text()
    assert "&lt;b&gt;mine.csv" in page
    assert "<b>mine" not in page
    assert (tmp_path / "out/molchan.png").exists()


def test_a_rule_is_judged_as_the_list_of_its_own_predictions_is(bundled):
    months = [*map(month_label, range(10475, 10481))]
    cells = (gprl.predict(bundled, BOX, month).cells.assign(month=month) for month in months)
    alarms = pd.concat(cells).query("predicted > 3.49")
    of_list = gprl.judge(bundled, BOX, alarms=alarms, start=months[0], end=months[-1])
    of_rule = gprl.judge(bundled, BOX, "published", end=months[-1])
    assert of_rule.summary["start"] == "2019-08"
    assert of_rule.summary["hits"] > 0
    pd.testing.assert_frame_equal(of_rule.comparisons, of_list.comparisons, atol=1e-3)


def test_months_up_to_the_training_month_are_called_hindsight(bundled):
    summary = gprl.judge(bundled, BOX, "published", start="2019-07", end="2019-08").summary
    assert any("hindsight" in warning for warning in summary["warnings"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"alarms": RIDGECREST.assign(month="2091-07")}, "row 1: 2091-07 is outside the catalog"),
        ({"alarms": RIDGECREST, "threshold": 8}, "no target above M8.*lower --threshold"),
        ({"alarms": RIDGECREST, "start": "2019-08", "end": "2019-01"}, "after its end"),
        ({"alarms": RIDGECREST, "end": "2091-01"}, "2091-01, outside the catalog"),
        ({"alarms": RIDGECREST[:0]}, "no alarm in the months"),
        ({"alarms": RIDGECREST, "near_km": float("nan")}, "near-km"),
        ({"alarms": RIDGECREST, "rule": "published"}, "either"),
        ({"rule": RIDGECREST}, "give a table of alarms as alarms="),
        ({"alarms": RIDGECREST, "near_km": "50"}, "near-km"),
        ({"rule": gprl.load_rule()}, "training month"),
    ],
)
def test_what_cannot_be_judged_is_refused_with_a_cure(bundled, arguments, message):
    with pytest.raises(InputError, match=message):
        gprl.judge(bundled, BOX, **arguments)
