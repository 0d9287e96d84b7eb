"""Tables of cells as xarray datasets, for notebooks. xarray is an optional extra."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from gprl.core.errors import NOT_A_WARNING

if TYPE_CHECKING:
    import xarray as xr

_UNITS = {"longitude": "degrees_east", "latitude": "degrees_north", "depth": "km"}


def to_dataset(cells: pd.DataFrame, axes: list[str], about: Mapping[str, Any]) -> "xr.Dataset":
    """The other columns of `cells` over these `axes`. `about` holds only numbers and text."""
    try:
        import xarray as xr
    except ImportError:
        raise ImportError('to_xarray needs xarray; run `pip install "gprl[xarray]"`') from None
    dataset = xr.Dataset.from_dataframe(cells.set_index(axes))
    for axis in axes:
        dataset[axis].attrs["units"] = _UNITS[axis]
    return dataset.assign_attrs({**about, "notice": NOT_A_WARNING})
