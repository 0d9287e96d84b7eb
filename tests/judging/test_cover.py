"""The map of the zone must hold the area that the test counted, where the alarms were."""

import numpy as np
import pandas as pd
import pytest

import gprl

BOX = [-120, -116, 33, 37, 0, 20]
PLACE = {"longitude": [-117.05], "latitude": [34.05]}
CELLS = pd.DataFrame(
    [(x, y) for x in np.arange(-119.95, -116, 0.1) for y in np.arange(33.05, 37, 0.1)],
    columns=["longitude", "latitude"],
).eval("score = 1 / (1 + (longitude + 117.05) ** 2 + (latitude - 34.05) ** 2)")


@pytest.mark.parametrize(
    ("forecast", "share_of_time"),
    [
        ({"alarms": PLACE | {"month": ["2019-07"]}}, 1 / 12),
        ({"alarms": PLACE | {"start": ["2019-06-01"], "end": ["2019-06-15"]}}, 1 / 24),
        ({"scores": CELLS}, 1),
    ],
)
def test_the_zone_lies_round_the_alarm_for_as_long_as_that_holds(bundled, forecast, share_of_time):
    judged = gprl.judge(bundled, BOX, **forecast, start="2019-01", end="2019-12")
    assert judged.zone.max() == pytest.approx(share_of_time)
    assert judged.zone.mean() == pytest.approx(judged.summary["area_share"], rel=0.03)
    rows, columns = (np.array(np.nonzero(judged.zone)).mean(axis=1) + 0.5) / judged.zone.shape
    assert (-120 + 4 * columns, 33 + 4 * rows) == pytest.approx((-117.05, 34.05), abs=0.02)
