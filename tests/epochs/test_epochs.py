import pandas as pd
import pytest
from synthetic import catalog_of

from gprl.core.errors import InputError
from gprl.core.grid import Box, Grid
from gprl.epochs.files import read_epochs, write_epochs
from gprl.epochs.frame import Frame
from gprl.epochs.select import observed_magnitudes, select_events

GRID = Grid(Box(0, 0.2, 0, 0.1, 0, 5))


def test_every_month_has_a_file_and_no_event_is_lost(tmp_path):
    catalog = catalog_of(
        [10001, 10001, 10004], [0, 1, 2], [0] * 3, [1] * 3, [2, 3, 4], 10000, 10005
    )
    write_epochs(tmp_path / "epochs", catalog)
    counts = {path.stem: len(pd.read_parquet(path)) for path in tmp_path.glob("epochs/*.parquet")}
    assert counts == {f"1980-0{n + 1}": count for n, count in enumerate([0, 2, 0, 0, 1, 0])}
    stored = read_epochs(tmp_path / "epochs", range(10000, 10006))
    pd.testing.assert_frame_equal(stored.events, catalog.events)
    assert stored.info == catalog.info
    assert read_epochs(tmp_path / "epochs", range(10006, 10007)).events.empty


def test_a_cell_observes_its_largest_event_of_the_month():
    epochs, longitudes = [10000] * 5 + [10001], [0.05, 0.05, 0.05, 0.15, 0.25, 0.15]
    catalog = catalog_of(epochs, longitudes, [0] * 6, [1] * 6, [3, 5, 10, -1, 7, 6], 10000, 10001)
    assert observed_magnitudes(catalog.events, GRID, 10000).tolist() == [5, 0]


def test_a_month_has_its_first_instant_and_not_that_of_the_next():
    times = ["1980-01-31T23:59:59.999", "1980-02-01", "1980-02-29T23:59:59.999", "1980-03-01"]
    events = pd.DataFrame({"time": pd.to_datetime(times, utc=True, format="ISO8601")})
    events = events.assign(longitude=0.05, latitude=0.05, depth=1.0, mag=[1.0, 2.0, 3.0, 4.0])
    assert select_events(events, GRID.box, range(10001, 10002))["mag"].tolist() == [2, 3]


def test_a_frame_needs_its_history_but_not_its_target():
    Frame(GRID, 10012, 12).check_covered("x", 10000, 10011)
    with pytest.raises(InputError, match="choose a target up to 1981-01"):
        Frame(GRID, 10013, 12).check_covered("x", 10000, 10011)
    with pytest.raises(InputError, match="lower history_epochs"):
        Frame(GRID, 10011, 12).check_covered("x", 10000, 10011)
