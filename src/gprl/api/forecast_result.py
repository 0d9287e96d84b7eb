"""What `gprl.forecast` returns.

The drawing code is imported on use, as Matplotlib is slow to load.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from gprl.core.errors import NOT_A_WARNING, InputError
from gprl.core.labelled_arrays import to_dataset
from gprl.core.months import epoch_start, month_name, parse_epoch
from gprl.core.outputs import check_ending
from gprl.core.storage import PathLike
from gprl.forecasting.csep import write_csep
from gprl.forecasting.one_period import PeriodForecast
from gprl.forecasting.simulated import Simulation

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Forecast(PeriodForecast):
    """The expected number of earthquakes in each map cell, as `gprl.forecast` returns it.

    Parameters
    ----------
    cells : pandas.DataFrame
        A row for each cell of the region, longitude fastest: the `longitude` and `latitude` of its
        centre, and `rate`, the number of events expected there above the threshold.
    summary : dict
        `month` (or `start` and `days`), `model`, `threshold`, `expected_events` and `catalog`. Also
        the CSEP file's `lowest_magnitude` and `depths_km`, the fitted `b_value`, `warnings` about
        the catalog and the fit, and for ETAS its `branching_ratio`. With simulated catalogs, also
        `catalog_count`, `seed`, `max_magnitude`, `simulated_mean`, `events_range_95`, and
        `chance_above_m5` to `chance_above_m7`.
    grid : Grid
        The map cells of the box round the region.
    simulation : Simulation, optional
        What `catalogs` and `save_catalogs` draw from. It is not meant for direct use.

    Examples
    --------
    >>> import gprl
    >>> box = [-118, -117, 35, 36]
    >>> forecast = gprl.forecast(gprl.load_catalog(), box, "2019-08", model="last_month")
    >>> forecast.cells.shape
    (100, 3)
    >>> forecast.save("ridgecrest.dat")
    >>> forecast.plot().savefig("ridgecrest.png")
    """

    @cached_property
    def catalogs(self) -> pd.DataFrame:
        """The simulated events: `catalog_id`, `time`, `longitude`, `latitude`, `depth` and `mag`.

        An empty catalog has no row, but `catalogs["catalog_id"].value_counts()` counts it as 0.
        """
        return self._simulated.table(self.summary["simulated_mean"])

    def save_catalogs(self, path: PathLike) -> None:
        """Write the simulated catalogs in pyCSEP's catalog-forecast format.

        Parameters
        ----------
        path : str or path
            The file, usually ending in `.csv`.
        """
        check_ending(path, "text", ".csv")
        self._simulated.write(path, self.summary["simulated_mean"])

    def save(self, path: PathLike, magnitude_bins: bool = False) -> None:
        """Write the forecast in CSEP's gridded format.

        Parameters
        ----------
        path : str or path
            The file, usually ending in `.dat`.
        magnitude_bins : bool
            Whether to share each cell's rate among bins of 0.1, by the fitted b-value.
        """
        check_ending(path, "text", ".dat")
        about = self.summary
        b = about["b_value"] if magnitude_bins else None
        title = self._title(self._events) + (f", b = {b:.3f}" if b else "")
        title += f". Catalog: {about['catalog']}."
        lowest, depths = about["lowest_magnitude"], about["depths_km"]
        write_csep(path, self.cells, title, lowest, b, depths, self._period)

    def plot(self) -> "Figure":
        """The map of rates, as a Matplotlib figure."""
        from gprl.figures.draw import draw
        from gprl.figures.style import sign

        texts = f"{NOT_A_WARNING}\n{self._title('events')}", f"expected {self._events} per cell"
        place = self.cells["longitude"], self.cells["latitude"], np.zeros(len(self.cells))
        rates = np.full(self.grid.size, np.nan)
        rates[self.grid.locate(*place)] = self.cells["rate"]
        figure = draw("skill.forecast_map", self.grid, rates, *texts)
        return sign(figure, self.summary["catalog"])

    def to_xarray(self) -> "xr.Dataset":
        """`rate` over latitude and longitude. Needs `pip install "gprl[xarray]"`."""
        about = {key: value for key, value in self.summary.items() if value is not None}
        about["warnings"] = "; ".join(self.summary["warnings"])
        return to_dataset(self.cells, ["latitude", "longitude"], about)

    @property
    def _simulated(self) -> Simulation:
        if self.simulation is None:
            raise InputError("this forecast has no catalogs; make it with catalogs=N")
        return self.simulation

    @property
    def _period(self) -> tuple[np.datetime64, np.datetime64]:
        if "month" in self.summary:
            epoch = parse_epoch(self.summary["month"])
            return epoch_start(epoch), epoch_start(epoch + 1)
        start = np.datetime64(self.summary["start"].removesuffix("Z"), "us")
        return start, start + np.timedelta64(round(self.summary["days"] * 86400e6), "us")

    @property
    def _events(self) -> str:
        return f"events above M{self.summary['threshold']:g}"

    def _title(self, events: str) -> str:
        about = self.summary
        if "month" in about:
            period = month_name(parse_epoch(about["month"]))
        else:
            period = f"{about['days']:g} d from {about['start']}"
        total = about["expected_events"]
        number = f"{total:.1f}" if total >= 1 else f"{total:.2g}"
        return f"{period}, {about['model']}: {number} {events} expected"
