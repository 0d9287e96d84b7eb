"""What `gprl.predict` returns, and what `gprl predict` makes of several rules.

The drawing code is imported on use, as Matplotlib is slow to load.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from gprl.catalog.info import CatalogInfo
from gprl.core.labelled_arrays import to_dataset
from gprl.core.outputs import check_ending
from gprl.core.storage import PathLike, write_table
from gprl.prediction.one_frame import FramePrediction, write_prediction
from gprl.studies.alarm_counts import AlarmCounts

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Prediction(FramePrediction):
    """A rule's prediction for one box and month, as `gprl.predict` returns it.

    Parameters
    ----------
    cells : pandas.DataFrame
        A row for each cell, by longitude (fastest), latitude and depth. The columns are those
        three, `energy`, `power`, `vorticity`, and the magnitudes `predicted` and `observed`.
        `observed` is 0 where there was no event. A rule's other factors follow, by their names.
    summary : dict
        `cost`, `alarm_cells`, `observed_cells`, `peak` and `events_used`; the same scores for naive
        forecasts under `baselines`; `warnings`; and the settings. The cost is None if the catalog
        lacks the month, or misses events above the threshold.
        If `observed_cells` is 0 there was nothing to predict, and a low cost is no success.

    Examples
    --------
    >>> import gprl
    >>> prediction = gprl.predict(gprl.load_catalog(), [-118, -117, 35, 36, 0, 15], "2019-07")
    >>> float(prediction.cells["observed"].max())
    7.1
    >>> prediction.plot().savefig("ridgecrest.png")
    """

    def save(self, path: PathLike) -> None:
        """Write the cells as Parquet, with the summary in the file's metadata.

        Parameters
        ----------
        path : str or path
            The file.
        """
        check_ending(path, "Parquet", ".parquet")
        write_prediction(path, self)

    def plot(self) -> "Figure":
        """The map of the alarms, beside what was observed if the catalog has the month."""
        return alarm_map(self)

    def to_xarray(self) -> "xr.Dataset":
        """The cells over depth, latitude and longitude. Needs `pip install "gprl[xarray]"`."""
        kept = ("cost", "alarm_cells", "observed_cells")
        about = {key: value for key, value in self.summary.items() if key in kept}
        about |= {"catalog": self._label, "target": self.summary["frame"]["target"]}
        return to_dataset(self.cells, ["depth", "latitude", "longitude"], about)

    @property
    def _label(self) -> str:
        return CatalogInfo(**self.summary["catalog"]).label


@dataclass(frozen=True)
class CountedAlarms(AlarmCounts):
    def save(self, path: PathLike) -> None:
        write_table(path, "alarm_counts", self.cells, self.summary)


def alarm_map(result: Prediction | CountedAlarms, record: str | None = None) -> "Figure":
    """Under the map stands the `record` of its rules, or else that of the world test."""
    from gprl.figures.draw import draw
    from gprl.figures.style import sign
    from gprl.report.record import world_record

    if isinstance(result, Prediction):
        function, label = "month_map.one_rule", result._label
    else:
        function, label = "month_map.several_rules", result.summary["catalog"]
    return sign(draw(function, result, record or world_record()), label, result.summary["quick"])
