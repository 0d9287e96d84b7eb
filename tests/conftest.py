from pathlib import Path

import pytest

from gprl.catalog.load import load_catalog
from gprl.core.grid import Box
from gprl.epochs.select import observed_magnitudes
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings


@pytest.fixture(scope="session")
def shared():
    """A folder of large real catalogs beside the checkout. Tests that need it skip without it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "catalogs").is_dir():
        pytest.skip("the folder of large catalogs is not beside this checkout")
    return folder


@pytest.fixture(scope="session")
def bundled():
    return load_catalog("bundled")


@pytest.fixture(scope="session")
def ridgecrest(bundled):
    """The index and observed magnitudes of a small real frame: 20 x 30 x 5 cells, July 2019."""
    settings = IndexSettings()
    frame = settings.frame(Box.parse([-118.5, -116.5, 34, 37, -5, 20]), 10474)
    observed = observed_magnitudes(bundled.events, frame.grid, frame.target)
    return compute_index(bundled, frame, settings), observed
