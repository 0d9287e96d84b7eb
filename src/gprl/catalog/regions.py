"""The package's catalogs of single regions: ComCat's shallow events there and one degree round."""

from pathlib import Path

from gprl.core.storage import PACKAGE

REGION_DEEPEST_KM, REGION_SMALLEST_MAGNITUDE = 70, 3.5


def region_file(name: str) -> Path:
    return PACKAGE / "data/regions" / f"comcat_{name}.csv.gz"
