"""From a SOURCE to a catalog."""

from pathlib import Path

import pandas as pd

from gprl.catalog.info import BUNDLED, BUNDLED_SPAN
from gprl.catalog.model import COLUMNS, Catalog, make_catalog
from gprl.months import parse_epoch
from gprl.storage import PathLike

BUNDLED_FILE = Path(__file__).parent.parent / "data" / "bundled_catalog.csv.gz"


def load_catalog(
    source: PathLike = BUNDLED, options: object = None, download: object = None
) -> Catalog:
    """Read `bundled`, or a ComCat-style CSV or Parquet file."""
    source = source[0] if isinstance(source, list) else source
    path = BUNDLED_FILE if source == BUNDLED else Path(source)
    table = pd.read_parquet(path) if path.suffix == ".parquet" else pd.read_csv(path)
    table["time"] = pd.to_datetime(table["time"], utc=True, format="ISO8601").dt.as_unit("us")
    events = table[COLUMNS].dropna()
    if source != BUNDLED:
        return make_catalog(events, path.name)
    first, last = map(parse_epoch, BUNDLED_SPAN)
    return make_catalog(events, "bundled ComCat", first_epoch=first, last_epoch=last, bundled=True)
