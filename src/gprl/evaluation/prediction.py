"""A stored rule on a frame: its prediction, its cost, and what naive forecasts would have cost."""

from dataclasses import asdict, dataclass, fields
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.catalog.model import Catalog
from gprl.core.errors import warned
from gprl.core.grid import Grid
from gprl.core.labelled_arrays import to_dataset
from gprl.core.outputs import check_ending
from gprl.core.storage import PathLike, read_table, write_table
from gprl.epochs.caveats import frame_caveats
from gprl.epochs.frame import Frame
from gprl.epochs.select import observed_magnitudes, select_events
from gprl.index.model import Index
from gprl.judging.sphere import KM_PER_DEGREE
from gprl.rule.cost import Score, alarm_magnitude, nearest_alarms, score
from gprl.rule.magnitude import apply_rule, with_quantity_at_zero
from gprl.rule.model import Rule
from gprl.rule.quantities import QUANTITIES
from gprl.rule.scale import warn_about_scale
from gprl.rule.settings import PAPER_FACTORS, CostSettings

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

NAIVE_FORECASTS = ("everywhere", "never", "last_month")
# A perfect forecast is also scored this many cells off, to show what the cost makes of a near miss.
MOVED_CELLS = 2

_POSITION = ["longitude", "latitude", "depth"]


@dataclass(frozen=True)
class Prediction:
    """A rule's prediction for one box and month, as `gprl.predict` returns it.

    Parameters
    ----------
    cells : pandas.DataFrame
        A row for each cell, by longitude (fastest), latitude and depth. The columns are those
        three, `energy`, `power`, `vorticity`, and the magnitudes `predicted` and `observed`.
        `observed` is 0 where there was no event. A rule's other factors follow, by their names.
    summary : dict
        `cost`, `alarm_cells`, `observed_cells`, `peak` and `events_used`; the same scores for naive
        forecasts under `baselines`; `warnings` about what the catalog lacks; and the settings.
        If `observed_cells` is 0 there was nothing to predict, and a low cost is no success.

    Examples
    --------
    >>> import gprl
    >>> prediction = gprl.predict(gprl.load_catalog(), [-118, -117, 35, 36, 0, 15], "2019-07")
    >>> float(prediction.cells["observed"].max())
    7.1
    >>> prediction.plot().savefig("ridgecrest.png")
    """

    cells: pd.DataFrame
    summary: dict[str, Any]

    @property
    def frame(self) -> Frame:
        """The grid and the month."""
        return Frame.from_description(self.summary["frame"])

    def save(self, path: PathLike) -> None:
        """Write the cells as Parquet, with the summary in the file's metadata.

        Parameters
        ----------
        path : str or path
            The file.
        """
        check_ending(path, "Parquet", ".parquet")
        write_table(path, "prediction", self.cells, self.summary)

    def plot(self) -> "Figure":
        """Maps of the observed magnitudes and of the alarms, as a Matplotlib figure."""
        from gprl.figures.draw import draw
        from gprl.figures.style import sign

        return sign(draw("experiments.prediction_maps", self), self._label, self.summary["quick"])

    def to_xarray(self) -> "xr.Dataset":
        """The cells over depth, latitude and longitude. Needs `pip install "gprl[xarray]"`."""
        about = {key: self.summary[key] for key in ("cost", "alarm_cells", "observed_cells")}
        about |= {"catalog": self._label, "target": self.summary["frame"]["target"]}
        return to_dataset(self.cells, _POSITION[::-1], about)

    @property
    def _label(self) -> str:
        return CatalogInfo(**self.summary["catalog"]).label


def read_prediction(path: PathLike) -> Prediction:
    return Prediction(*read_table(path, "prediction"))


def with_warnings(prediction: Prediction, index: Index, catalog: Catalog) -> Prediction:
    """Log what a user should know of this prediction. `catalog` holds the frame's months."""
    summary = prediction.summary
    warn_about_scale(Score(*(summary[part.name] for part in fields(Score))), index)
    caveats = frame_caveats(catalog, index.frame, summary["cost_settings"]["threshold"])
    return Prediction(prediction.cells, {**summary, "warnings": warned(caveats)})


def evaluate(
    rules: list[Rule], index: Index, events: pd.DataFrame, quick: bool = False
) -> Prediction:
    """Predict with `rules[0]`, then score it and its runners-up.

    `events` holds the target month and the one before, and serves for scoring alone.
    """
    rule, grid, target = rules[0], index.frame.grid, index.frame.target
    steps = apply_rule(rule, index)
    observed = observed_magnitudes(events, grid, target)
    columns = dict(zip(_POSITION, grid.centres, strict=True))
    with np.errstate(over="ignore", invalid="ignore"):
        for name in PAPER_FACTORS:
            columns[name] = (
                steps.values[name]
                if name in steps.values
                else QUANTITIES[name].compute(steps.energy, grid, rule.shape)
            )
    columns |= {"predicted": steps.magnitude, "observed": observed}
    cells = pd.DataFrame(columns | steps.values)

    def scored(predicted: np.ndarray) -> dict[str, Any]:
        return asdict(score(predicted, observed, grid, rule.cost))

    result = score(steps.magnitude, observed, grid, rule.cost)
    top = [asdict(result), *(scored(apply_rule(other, index).magnitude) for other in rules[1:])]
    summary = {
        **asdict(result),
        "cells": grid.size,
        "hits": int((np.minimum(observed, steps.magnitude) > rule.cost.threshold).sum()),
        "baselines": naive_scores(events, index.frame, rule.cost),
        "perfect_but_moved": scored(_moved_north(observed, grid))
        | {"km": MOVED_CELLS * grid.step[1] * KM_PER_DEGREE},
        "exact_vorticity": scored(with_quantity_at_zero(rule, steps, "vorticity")),
        "without_power": scored(with_quantity_at_zero(rule, steps, "power")),
        "top_organisms": top,
        "best_in_hindsight": int(np.argmin([entry["cost"] for entry in top])) + 1,
        **index.describe(),
        "shape": asdict(rule.shape),
        "cost_settings": asdict(rule.cost),
        "quick": quick,
        "matches": match_alarms(cells, grid, rule.cost.threshold),
        "days_to_largest": _days_to_largest(events, index.frame),
    }
    return Prediction(cells, summary)


def _days_to_largest(events: pd.DataFrame, frame: Frame) -> float | None:
    """How much notice a prediction gives of its month's largest event."""
    own = select_events(events, frame.grid.box, range(frame.target, frame.target + 1))
    if own.empty:
        return None
    time = own["time"].iloc[own["mag"].argmax()]
    return float((time - time.normalize().replace(day=1)) / pd.Timedelta(days=1))


def _moved_north(magnitudes: np.ndarray, grid: Grid) -> np.ndarray:
    """What would leave the box is lost."""
    padded = np.pad(magnitudes.reshape(grid.shape), [(0, 0), (MOVED_CELLS, 0), (0, 0)])
    return padded[:, :-MOVED_CELLS].ravel()


def naive_scores(events: pd.DataFrame, frame: Frame, cost: CostSettings) -> dict[str, Any]:
    """The scores of alarming everywhere, of never alarming and of repeating the month before."""
    grid = frame.grid
    observed = observed_magnitudes(events, grid, frame.target)
    naive = {
        "everywhere": np.full(grid.size, round(alarm_magnitude(cost.threshold), 1)),
        "never": np.zeros(grid.size),
        "last_month": observed_magnitudes(events, grid, frame.target - 1),
    }
    return {name: asdict(score(each, observed, grid, cost)) for name, each in naive.items()}


def match_alarms(cells: pd.DataFrame, grid: Grid, threshold: float) -> list[dict[str, Any]]:
    """The observed cells, largest first, each with its nearest alarm if there is any."""
    top = cells[cells["observed"] > threshold].sort_values(
        "observed", ascending=False, kind="stable"
    )
    alarms = np.flatnonzero(cells["predicted"] > threshold)
    nearest = nearest_alarms(grid, top.index.to_numpy(), alarms)
    return [
        {
            **row[[*_POSITION, "observed"]].to_dict(),
            "alarm": None
            if alarm < 0
            else cells.loc[alarm, [*_POSITION, "predicted"]].to_dict() | {"km": km},
        }
        for (_, row), (alarm, km) in zip(top.iterrows(), nearest, strict=True)
    ]
