"""What the package's world catalog holds: ComCat's shallow earthquakes, in the bundled span."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from gprl.core.storage import PACKAGE

if TYPE_CHECKING:
    import pandas as pd

WORLD = "world"
WORLD_FILE = PACKAGE / "data/world_catalog.csv.gz"
DEEPEST_KM, SMALLEST_MAGNITUDE = 70, 3.5

# A region's catalog reaches this many degrees past its edges, as ETAS needs the events nearby.
_MARGIN = 1


def is_near(events: "pd.DataFrame", edges: Sequence[float]) -> "pd.Series":
    """Whether each event belongs to the catalog of the region W E S N."""
    west, east, south, north = edges
    in_longitude = events["longitude"].between(west - _MARGIN, east + _MARGIN)
    return in_longitude & events["latitude"].between(south - _MARGIN, north + _MARGIN)
