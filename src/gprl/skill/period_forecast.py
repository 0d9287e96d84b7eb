"""`Forecast`, which holds one model's forecast of one period, and how one is put together."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.errors import NOT_A_WARNING, InputError, logger, warned
from gprl.core.grid import Grid
from gprl.core.labelled_arrays import to_dataset
from gprl.core.months import epoch_start, month_name, parse_epoch
from gprl.core.outputs import check_ending
from gprl.core.storage import PathLike
from gprl.skill.csep import ANY_DEPTH_KM, cell_table, write_csep
from gprl.skill.magnitudes import b_value, first_listed, lowest_magnitude
from gprl.skill.mapped_events import DAY, MappedEvents
from gprl.skill.models.etas.cascade import Cascade
from gprl.skill.models.etas.model import Etas
from gprl.skill.models.interface import require_finite
from gprl.skill.periods import scored_depths
from gprl.skill.settings import SkillSettings
from gprl.skill.simulated import Simulation, SimulationSettings

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Forecast:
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

    cells: pd.DataFrame
    summary: dict[str, Any]
    grid: Grid
    simulation: Simulation | None = field(default=None, repr=False)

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
        write_csep(path, self.cells, title, about["lowest_magnitude"], b, about["depths_km"])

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


def make_forecast(
    catalog: Catalog,
    settings: SkillSettings,
    training: MappedEvents,
    rates: np.ndarray,
    heading: dict[str, Any],
    fit: dict[str, Any],
    caveats: list[str],
) -> Forecast:
    """`heading` names the period and the model; `fit` is the result of `RateModel.describe`."""
    require_finite(rates, f"the forecast of {heading['model']}")
    for warning in fit.get("warnings", []):
        logger.warning("%s: %s", heading["model"], warning)
    cells = cell_table(training.grid, rates)[training.in_region].reset_index(drop=True)
    lowest = lowest_magnitude(settings.threshold, training.mag)
    first = first_listed(training.mag[training.is_scored])[0]
    summary = {
        **heading,
        "threshold": settings.threshold,
        "expected_events": float(cells["rate"].to_numpy().sum(dtype=float)),
        "catalog": catalog.info.label,
        "lowest_magnitude": lowest,
        "depths_km": list(settings.depths_km or ANY_DEPTH_KM),
        "b_value": b_value(training.mag[training.fitted_events], first),
        **{key: fit[key] for key in ["branching_ratio"] if key in fit},
        "warnings": [*caveats, *fit.get("warnings", [])],
    }
    return Forecast(cells, summary, training.grid)


def with_catalogs(
    forecast: Forecast,
    catalog: Catalog,
    settings: SkillSettings,
    wanted: SimulationSettings,
    etas: Etas,
    mapped: MappedEvents,
    start: np.datetime64,
    days: float,
    level: float = 1.0,
) -> Forecast:
    """Add simulations to the `forecast` that `etas` made from `mapped`, for `days` from `start`.

    `level` multiplies their mean number of events.
    """
    about, day = forecast.summary, (start - epoch_start(mapped.first_epoch)) / DAY
    largest = float(mapped.mag[mapped.day < day].max())
    first, step = first_listed(mapped.mag[mapped.is_scored & (mapped.day < day)])
    magnitudes = wanted.magnitude_law(largest, first, about["b_value"], step)
    cascade = Cascade(etas, mapped, day, days, magnitudes, level)
    depths = scored_depths(catalog, settings, start)
    simulation = Simulation(cascade, start, depths, wanted.count, settings.seed)
    simulation.announce(about["expected_events"], wanted.folder)
    added = simulation.summary(about["expected_events"])
    added["warnings"] = about["warnings"] + warned(added["warnings"])
    return replace(forecast, summary=about | added, simulation=simulation)
