"""Forecasts in the gridded text format that CSEP's testing centres and pyCSEP read."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from gprl.core.errors import NOT_A_WARNING
from gprl.core.grid import ANY_DEPTH, Grid
from gprl.core.sphere import wrapped
from gprl.core.storage import PathLike, atomic
from gprl.forecasting.magnitudes import bin_shares
from gprl.forecasting.models.interface import require_finite
from gprl.forecasting.settings import CELL_DEGREES


def cell_table(grid: Grid, rates: np.ndarray) -> pd.DataFrame:
    """One map as the `longitude` and `latitude` of each cell's centre, and its `rate`."""
    return pd.DataFrame({"longitude": grid.centres[0], "latitude": grid.centres[1], "rate": rates})


def write_csep(
    path: PathLike,
    cells: pd.DataFrame,
    title: str,
    lowest_magnitude: float,
    b_value: float | None = None,
    depths_km: Sequence[float] = ANY_DEPTH,
    period: tuple[np.datetime64, np.datetime64] | None = None,
) -> None:
    """Write a `cell_table`: magnitude fastest, then latitude, then longitude.

    With a b-value the rate is shared among bins of magnitude; without, there is one bin. The
    `period` goes into a comment, from which `gprl judge` takes it.
    """
    require_finite(cells["rate"].to_numpy(), f"the forecast for {path}")
    lows, shares = np.array([lowest_magnitude]), np.ones(1)
    if b_value is not None:
        lows, shares = bin_shares(lowest_magnitude, b_value)
    edges = [np.format_float_positional(round(edge, 7), min_digits=2) for edge in (*lows, 10.0)]
    bins = [f"{depths_km[0]:g} {depths_km[1]:g} {low} {high}" for low, high in pairwise(edges)]
    cells, half = cells.sort_values(["longitude", "latitude"]), CELL_DEGREES / 2
    with atomic(path) as scratch, scratch.open("w", encoding="ascii") as file:
        file.write(f"# {NOT_A_WARNING}\n")
        file.write(f"# {' '.join(title.split()).encode('ascii', 'backslashreplace').decode()}\n")
        if period:
            file.write("# start={}Z end={}Z\n".format(*(x.astype("M8[us]") for x in period)))
        file.write("# lon_0 lon_1 lat_0 lat_1 depth_0 depth_1 mag_0 mag_1 rate flag\n")
        for x, y, rate in cells[["longitude", "latitude", "rate"]].itertuples(index=False):
            x = wrapped(x)  # as catalogs give it, or pyCSEP drops events past 180
            place = " ".join(f"{edge:z.4f}" for edge in (x - half, x + half, y - half, y + half))
            rows = zip(bins, (rate * shares).tolist(), strict=True)
            file.writelines(f"{place} {limits} {part:.8e} 1\n" for limits, part in rows)
