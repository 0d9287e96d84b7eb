"""A stored rule on a frame: its prediction, its cost, and what naive forecasts would have cost."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from gprl.epochs.frame import Frame
from gprl.epochs.select import observed_magnitudes
from gprl.errors import logger
from gprl.grid import Grid
from gprl.index.model import Index
from gprl.rule.cost import nearest_alarms, score
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.scale import warn_about_scale
from gprl.storage import PathLike, read_table, write_table

_POSITION = ["longitude", "latitude", "depth"]


@dataclass(frozen=True)
class Prediction:
    """`cells` has a row for each cell, in cell order. `summary` holds the scores and provenance."""

    cells: pd.DataFrame
    summary: dict[str, Any]

    @property
    def frame(self) -> Frame:
        return Frame.from_description(self.summary["frame"])

    def save(self, path: PathLike) -> None:
        write_table(path, "prediction", self.cells, self.summary)


def read_prediction(path: PathLike) -> Prediction:
    return Prediction(*read_table(path, "prediction"))


def warn_about(prediction: Prediction, index: Index) -> None:
    warn_about_scale(prediction.summary["alarm_cells"], prediction.summary["peak"], index)
    if index.frame.target > index.catalog.last_epoch:
        logger.warning("the catalog ends before the target month, so the cost means nothing")


def evaluate(
    rules: list[Rule], index: Index, events: pd.DataFrame, quick: bool = False
) -> Prediction:
    """Predict with `rules[0]`, then score it and its runners-up.

    `events` holds the target month and the one before, and serves for scoring alone.
    """
    rule, grid, target = rules[0], index.frame.grid, index.frame.target
    quantities = apply_rule(rule, index)
    observed = observed_magnitudes(events, grid, target)
    cells = pd.DataFrame(dict(zip(_POSITION, grid.centres, strict=True))).assign(
        energy=quantities.energy.value,
        power=quantities.energy.rate,
        vorticity=quantities.vorticity,
        predicted=quantities.magnitude,
        observed=observed,
    )

    def scored(predicted: np.ndarray) -> dict[str, Any]:
        return asdict(score(predicted, observed, grid, rule.cost))

    result = score(quantities.magnitude, observed, grid, rule.cost)
    top = [asdict(result), *(scored(apply_rule(other, index).magnitude) for other in rules[1:])]
    exact = replace(rule, shape=replace(rule.shape, vorticity="none"))
    summary = {
        **asdict(result),
        "cells": grid.size,
        "hits": int((np.minimum(observed, quantities.magnitude) > rule.cost.threshold).sum()),
        "baselines": {
            "everywhere": scored(np.full(grid.size, round(rule.cost.threshold + 0.5, 1))),
            "never": scored(np.zeros(grid.size)),
            "last_month": scored(observed_magnitudes(events, grid, target - 1)),
        },
        "exact_vorticity": scored(apply_rule(exact, index).magnitude),
        "top_organisms": top,
        "best_in_hindsight": int(np.argmin([entry["cost"] for entry in top])) + 1,
        **index.describe(),
        "shape": asdict(rule.shape),
        "cost_settings": asdict(rule.cost),
        "quick": quick,
        "matches": match_alarms(cells, grid, rule.cost.threshold),
    }
    return Prediction(cells, summary)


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
