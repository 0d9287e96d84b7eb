import pytest

import gprl
from gprl.rule.scale import warn_about_magnitudes

SOUTH = [-120, -115, 30, 40, -10, 30]


def test_impossible_magnitudes_are_warned_of_even_with_the_index_under_one(bundled, caplog):
    gprl.predict(bundled, SOUTH, "2019-07")
    assert not caplog.text
    gprl.predict(bundled, SOUTH, "2019-08")
    assert "impossible magnitudes" in caplog.text
    assert "such as M-2956" in caplog.text
    assert "the index reaches" not in caplog.text


@pytest.mark.parametrize(
    ("lowest", "highest", "warned"), [(-9, 9, False), (-11, 5, True), (0, 11, True)]
)
def test_either_end_alone_can_be_impossible(caplog, lowest, highest, warned):
    warn_about_magnitudes(lowest, highest, "here")
    assert ("impossible magnitudes" in caplog.text) == warned
