from dataclasses import replace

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


def test_a_thin_catalog_of_ones_own_is_told_its_events_per_epoch_before_training(bundled, caplog):
    own, box = (
        replace(bundled, info=replace(bundled.info, bundled=False)),
        [-118, -117, 35, 36, 0, 15],
    )
    size = {"population": 10, "generations": 1}
    gprl.train(own, box, "2019-07", training=size)
    assert "complete from about M3.5, which suits index.events_per_epoch: 2 " in caplog.messages[0]
    caplog.clear()
    gprl.train(own, box, "2019-07", training=size, index={"events_per_epoch": 200})
    assert "suits" not in caplog.text


@pytest.mark.parametrize(
    ("lowest", "highest", "warned"), [(-9, 9, False), (-11, 5, True), (0, 11, True)]
)
def test_either_end_alone_can_be_impossible(caplog, lowest, highest, warned):
    warn_about_magnitudes(lowest, highest, "here")
    assert ("impossible magnitudes" in caplog.text) == warned
