"""CSEP files read back as plain numbers, with no need of pyCSEP."""

import numpy as np

from gprl.catalog.info import CatalogInfo
from gprl.core.months import parse_epoch
from gprl.forecasting.csep import cell_table, write_csep
from gprl.forecasting.forecasts import Forecasts, export_forecasts
from gprl.forecasting.settings import SkillSettings, map_grid


def test_cells_past_the_date_line_get_negative_longitudes_and_keep_their_rates(tmp_path):
    cells = cell_table(map_grid([179.8, 180.2, -18, -17.9]), np.array([1.0, 2, 3, 4]))
    write_csep(tmp_path / "fiji.dat", cells, "Fiji", 3.5)
    rate_between = {(row[0], row[1]): row[8] for row in np.loadtxt(tmp_path / "fiji.dat")}
    assert rate_between == {
        (179.8, 179.9): 1,
        (179.9, 180): 2,
        (-180, -179.9): 3,
        (-179.9, -179.8): 4,
    }


def test_each_exported_file_holds_the_month_in_its_name(tmp_path):
    box, january = (10, 10.2, 44, 44.1), parse_epoch("2010-01")
    forecasts = Forecasts(
        map_grid(box),
        range(january, january + 4),
        {"mine": np.array([[1.0, 10], [2, 20], [3, 30], [4, 40]])},
        CatalogInfo("made up", "", 0, 1, 1, 3.5),
        {"lowest_magnitude": 3.5},
    )
    export_forecasts(tmp_path / "out", forecasts, SkillSettings(box, export_months=("2010-02",)))
    found = {path.name: np.loadtxt(path)[:, 8].tolist() for path in tmp_path.glob("out/*.dat")}
    assert found == {"mine_2010-02.dat": [2, 20], "mine_2010-04.dat": [4, 40]}
