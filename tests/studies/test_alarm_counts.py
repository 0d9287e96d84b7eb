"""`gprl predict --map`: several rules on one month, and a month that has not happened."""

import json

import numpy as np
import pandas as pd
import pytest

import gprl
from gprl.cli.main import main
from gprl.rule.files import with_settings, write_rule

BOX = [-118, -117, 35.3, 36.2, 0, 20]


def predict(capsys, *flags):
    main(["predict", "--box", *map(str, [*BOX, *flags])])
    return json.loads(capsys.readouterr().out)


def test_each_place_counts_the_rules_that_alarm_there_at_any_depth(bundled, tmp_path, capsys):
    other, out, picture = (tmp_path / name for name in ("b.json", "cells.parquet", "map.svg"))
    write_rule(other, with_settings(gprl.load_rule(), {"index": {"events_per_epoch": 20}}), {})
    rules = ["published", other]
    summary = predict(capsys, "--target", "2019-09", "--rule", *rules, "-o", out, "--map", picture)
    alone = [gprl.predict(bundled, BOX, "2019-09", rule).cells for rule in rules]
    expected = sum(
        1 * (cells.groupby(["latitude", "longitude"])["predicted"].max() > 3.49) for cells in alone
    )
    assert pd.read_parquet(out)["rules"].tolist() == expected.tolist()
    assert summary["places_by_rules"] == np.bincount(expected).tolist()
    assert all(summary["places_by_rules"])
    assert f"Cells in which all 2 agree: {(expected == 2).sum()}." in picture.read_text()


@pytest.mark.parametrize(("month", "has_happened"), [("2025-10", True), ("2025-11", False)])
def test_only_a_month_that_has_happened_is_observed_and_scored(
    tmp_path, capsys, month, has_happened
):
    predict(capsys, "--target", month, "--threshold", 3, "--map", tmp_path / "map.svg")
    text = (tmp_path / "map.svg").read_text()
    assert ("Observed" in text) == has_happened
    assert ("cost " in text or "nothing to predict" in text) == has_happened
    assert "This map is not an earthquake warning." in text
    assert "stored world test" in text


def test_a_map_needs_the_name_of_a_picture(capsys):
    with pytest.raises(SystemExit):
        predict(capsys, "--target", "2019-07", "--map", "map.csv")
    assert "end its name in .png" in capsys.readouterr().err
