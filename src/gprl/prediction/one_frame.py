"""A stored rule on a frame: its prediction, its cost, and what naive forecasts would have cost."""

from dataclasses import asdict, dataclass
from typing import Any, cast

import numpy as np
import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.errors import warned
from gprl.core.grid import Grid
from gprl.core.months import month_label
from gprl.core.sphere import KM_PER_DEGREE
from gprl.core.storage import PathLike, read_json, read_table, write_table
from gprl.epochs.coverage import check_history
from gprl.epochs.frame import Frame
from gprl.epochs.recording import outside_the_depths, target_shortfall, why_unrecorded
from gprl.epochs.select import select_events
from gprl.index.model import Index
from gprl.prediction.scoring import ObservedMonth
from gprl.prediction.summary import Match, PredictionSummary
from gprl.rule.cost import Score, nearest_alarms
from gprl.rule.likeness import check_likeness
from gprl.rule.magnitude import apply_rule, with_quantity_at_zero
from gprl.rule.model import Rule
from gprl.rule.quantities import QUANTITIES
from gprl.rule.scale import warn_about_scale
from gprl.rule.settings import PAPER_FACTORS

# A perfect forecast is also scored this many cells off, to show what the cost makes of a near miss.
MOVED_CELLS = 2

_POSITION = ["longitude", "latitude", "depth"]


@dataclass(frozen=True)
class FramePrediction:
    """Every cell, and the scores. `gprl.Prediction` is this with `plot()` and `save()`."""

    cells: pd.DataFrame
    summary: PredictionSummary

    @property
    def frame(self) -> Frame:
        """The grid and the month."""
        return Frame.from_description(self.summary["frame"])

    @property
    def is_observed(self) -> bool:
        """Whether the catalog has the month. If not, there are no scores and nothing `observed`."""
        return self.summary["observed_cells"] is not None


def write_prediction(path: PathLike, prediction: FramePrediction) -> None:
    write_table(path, "prediction", prediction.cells, prediction.summary)


def read_prediction(path: PathLike) -> FramePrediction:
    cells, summary = read_table(path, "prediction")
    return FramePrediction(cells, cast(PredictionSummary, summary))


def read_summary(path: PathLike) -> PredictionSummary:
    return cast(PredictionSummary, read_json(path, "summary"))


def predict_with_warnings(
    rules: list[Rule], index: Index, catalog: Catalog, quick: bool = False
) -> FramePrediction:
    """`predict_frame`, with only the scores that the catalog can give.

    `catalog` holds the frame's months.
    """
    frame, threshold = index.frame, rules[0].cost.threshold
    warnings = check_likeness(rules[0], catalog, frame.grid.box)
    warnings += check_history(catalog, frame, index.settings.memory)
    prediction = predict_frame(rules, index, catalog.events, quick)
    own = prediction.summary
    scores = own["observed_cells"], own["alarm_cells"], own["peak"], own["cost"], own["lowest"]
    warn_about_scale(Score(*scores), index)
    if why := why_unrecorded(catalog, frame, threshold):
        warnings.append(f"{why}, so the prediction is not scored")
        own = _blanked(
            own, {"cost", "best_in_hindsight", "observed_cells", "hits", "days_to_largest"}
        )
        prediction = FramePrediction(
            prediction.cells.assign(observed=np.nan), own | {"matches": []}
        )
    elif shortfall := target_shortfall(catalog, frame, threshold):
        warnings.append(
            f"{shortfall.words(threshold)}; a cost needs a threshold of "
            f"{shortfall.least_threshold:g} or more"
        )
        prediction = FramePrediction(prediction.cells, _blanked(own, {"cost", "best_in_hindsight"}))
    elif not own["observed_cells"]:
        warnings.append(
            f"the box has no event above M{threshold:g} in {month_label(frame.target)}: there was "
            "nothing to predict, so a low cost is no success"
        )
    warnings += outside_the_depths(catalog.events, frame.grid.box, frame.months[-1:], threshold)
    prediction.summary["warnings"] = warned(warnings)
    return prediction


def _blanked(part: Any, keys: set[str]) -> Any:
    """A summary with None under these keys, at any depth."""
    if isinstance(part, dict):
        return {key: None if key in keys else _blanked(each, keys) for key, each in part.items()}
    return [_blanked(each, keys) for each in part] if isinstance(part, list) else part


def predict_frame(
    rules: list[Rule], index: Index, events: pd.DataFrame, quick: bool = False
) -> FramePrediction:
    """Predict with `rules[0]`, then score it and its runners-up.

    `events` holds the target month and the one before, and serves for scoring alone.
    """
    rule, grid = rules[0], index.frame.grid
    steps, month = apply_rule(rule, index), ObservedMonth(events, index.frame)
    columns = dict(zip(_POSITION, grid.centres, strict=True))
    with np.errstate(over="ignore", invalid="ignore"):
        for name in PAPER_FACTORS:
            columns[name] = (
                steps.values[name]
                if name in steps.values
                else QUANTITIES[name].compute(steps.energy, grid, rule.shape)
            )
    columns |= {"predicted": steps.magnitude, "observed": month.magnitudes}
    cells = pd.DataFrame(columns | steps.values)

    def scored(predicted: np.ndarray) -> dict[str, Any]:
        return asdict(month.score(predicted, rule.cost))

    runners_up = (apply_rule(other, index).magnitude for other in rules[1:])
    top = [scored(steps.magnitude), *map(scored, runners_up)]
    moved_km = MOVED_CELLS * grid.step[1] * KM_PER_DEGREE
    summary = {
        **top[0],
        "cells": grid.size,
        "hits": int((np.minimum(month.magnitudes, steps.magnitude) > rule.cost.threshold).sum()),
        "baselines": {name: asdict(each) for name, each in month.naive_scores(rule.cost).items()},
        "perfect_but_moved": scored(_moved_north(month.magnitudes, grid)) | {"km": moved_km},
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
    return FramePrediction(cells, cast(PredictionSummary, summary))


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


def match_alarms(cells: pd.DataFrame, grid: Grid, threshold: float) -> list[Match]:
    """The observed cells, largest first, each with its nearest alarm if there is any."""
    top = cells[cells["observed"] > threshold].sort_values(
        "observed", ascending=False, kind="stable"
    )
    alarms = np.flatnonzero(cells["predicted"] > threshold)
    nearest = nearest_alarms(grid, top.index.to_numpy(), alarms)
    matches = [
        {
            **row[[*_POSITION, "observed"]].to_dict(),
            "alarm": None
            if alarm < 0
            else cells.loc[alarm, [*_POSITION, "predicted"]].to_dict() | {"km": km},
        }
        for (_, row), (alarm, km) in zip(top.iterrows(), nearest, strict=True)
    ]
    return cast(list[Match], matches)
