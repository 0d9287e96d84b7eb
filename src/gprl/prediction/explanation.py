"""Why a rule predicts what it does in one cell: its curves, its factors, and the earthquakes."""

from collections.abc import Iterator, Sequence
from typing import Any, NotRequired, TypedDict

import numpy as np
import pandas as pd

from gprl.catalog.model import COLUMNS, Catalog
from gprl.core.errors import NOT_A_WARNING, InputError, warned
from gprl.core.grid import Grid
from gprl.core.months import month_label
from gprl.epochs.coverage import check_history
from gprl.index.model import Index
from gprl.prediction.summary import PredictionSummary
from gprl.prediction.what_if import WhatIf
from gprl.rule.likeness import check_likeness
from gprl.rule.links import LINKS, spline_value
from gprl.rule.magnitude import Steps, apply_rule
from gprl.rule.model import Rule
from gprl.rule.scale import warn_about_magnitudes

MOST_LISTED = 10
LEAST_CHANGE = 0.05  # in the predicted magnitude, for an earthquake to matter
_CURVE_POINTS, _LEAST_INDEX_DRAWN, _HUGE = 61, 1e-9, 1e30


class Curve(TypedDict):
    """A learned function, with the cell's place on it and the range of the month's cells."""

    name: str
    of_index: bool  # whether it turns an index into energy, or else a quantity into a factor
    input: float
    output: float
    lowest: float
    highest: float
    x: list[float]
    y: list[float]


class Earthquake(TypedDict):
    time: str
    longitude: float
    latitude: float
    depth: float
    mag: float
    without: float  # the magnitude that is predicted if this one alone is left out
    in_group: bool


class Group(TypedDict):
    """The earthquakes that end the alarm if all are left out; or else all that are listed."""

    earthquakes: int
    without: float
    ends_alarm: bool


class ExplainedCell(TypedDict):
    rule: str  # its name
    rules: NotRequired[int]  # if it was chosen among several
    rules_that_alarm: NotRequired[int]  # of those, at this place
    target: str
    longitude: float
    latitude: float
    depth: float
    predicted: float
    threshold: float
    is_alarm: bool
    alarm_cells: int  # of the whole box
    factors: dict[str, float]
    quantities: dict[str, float]  # from which the curves make the factors
    earthquakes: list[Earthquake]
    group: Group
    nearby: dict[str, list[Any]]  # the columns of further earthquakes that were tried
    curves: list[Curve]
    formula: list[str]
    box: list[float]
    catalog: str
    quick: bool
    warnings: list[str]
    notice: str


def explain_nearest_alarm(
    rule: Rule, index: Index, catalog: Catalog, prediction: PredictionSummary, name: str
) -> ExplainedCell:
    """The one nearest to the month's largest earthquake; without either, the strongest cell."""
    alarm = prediction["matches"][0]["alarm"] if prediction["matches"] else None
    at = (alarm["longitude"], alarm["latitude"]) if alarm else None
    return explain_cell(rule, index, catalog, at, prediction["quick"], name)


def explain_cell(
    rule: Rule,
    index: Index,
    catalog: Catalog,
    at: Sequence[float] | None,
    quick: bool = False,
    name: str = "",
) -> ExplainedCell:
    """Of the strongest cell: at any depth under the longitude and latitude `at`, or anywhere."""
    if not rule.index.is_local:
        raise InputError(
            "with index.normalisation min_max, a cell depends on the whole map and cannot be "
            "explained by itself; train the rule with upper_bound"
        )
    frame, steps = index.frame, apply_rule(rule, index)
    warnings = check_likeness(rule, catalog, frame.grid.box)
    warnings += check_history(catalog, frame, index.settings.memory)
    cells = np.arange(frame.grid.size) if at is None else cells_under(frame.grid, at)
    cell = int(cells[steps.magnitude[cells].argmax()])
    predicted, threshold = float(steps.magnitude[cell]), rule.cost.threshold
    longitude, latitude, depth = (float(axis[cell]) for axis in frame.grid.centres)
    warn_about_magnitudes(predicted, predicted, "in this cell")

    what_if = WhatIf(
        rule, index, cell, index.settings.events_read(catalog.events, frame.grid.box, frame.history)
    )
    tried = what_if.suspects[COLUMNS].reset_index(drop=True)
    tried["time"] = tried["time"].dt.strftime("%Y-%m-%dT%H:%M:%S.%fZ")
    tried["without"] = [what_if.without([number]) for number in tried.index]
    decisive = what_if.few_that_end_the_alarm(MOST_LISTED) if predicted > threshold else []
    listed = _most_telling(tried, predicted, decisive)
    group = decisive or list(listed.index)
    if (largest := index.value.max()) > 1:
        warnings.append(
            f"the index reaches {largest:.3g}, and the curves are made for 0 to 1, so factors may "
            "overflow and read 0; raise events_per_epoch, by which the index is divided"
        )
    return {
        "rule": name,
        "target": month_label(frame.target),
        "longitude": longitude,
        "latitude": latitude,
        "depth": depth,
        "predicted": predicted,
        "threshold": threshold,
        "is_alarm": predicted > threshold,
        "alarm_cells": int((steps.magnitude > threshold).sum()),
        "factors": {name: _finite(values[cell]) for name, values in steps.linked.items()},
        "quantities": {name: _finite(values[cell]) for name, values in steps.values.items()},
        "earthquakes": listed.assign(in_group=listed.index.isin(group)).to_dict("records"),
        "group": Group(
            earthquakes=len(group), without=what_if.without(group), ends_alarm=bool(decisive)
        ),
        "nearby": tried.drop(index=listed.index).to_dict("list"),
        "curves": list(_curves(rule, index, steps, cell)),
        "formula": str(rule).splitlines(),
        "box": frame.grid.box.edges,
        "catalog": catalog.info.label,
        "quick": quick,
        "warnings": warned(warnings),
        "notice": NOT_A_WARNING,
    }


def earthquake_table(cell: ExplainedCell) -> pd.DataFrame:
    """It has its columns even if no earthquake matters."""
    table = pd.DataFrame(cell["earthquakes"], columns=list(Earthquake.__annotations__))
    return table.astype({"time": str, "in_group": bool, "mag": float})


def cells_under(grid: Grid, at: Sequence[float]) -> np.ndarray:
    try:
        longitude, latitude = map(float, at)
    except (TypeError, ValueError):
        raise InputError(f"at (--at) is {at!r}; give a longitude and a latitude") from None
    if not grid.box.contains([longitude], [latitude], [grid.box.top])[0]:
        raise InputError(
            f"at (--at) {longitude:g} {latitude:g} lies outside box {grid.box}; give a longitude "
            "and then a latitude inside it"
        )
    depths = grid.axes[2]
    return grid.locate([longitude] * len(depths), [latitude] * len(depths), depths)


def _most_telling(tried: pd.DataFrame, predicted: float, decisive: list[int]) -> pd.DataFrame:
    """The decisive ones, and then those that alone change the magnitude most, if it matters."""
    change = (tried["without"] - predicted).abs().sort_values(ascending=False, kind="stable")
    matters = [
        number for number in change.index if number in decisive or change[number] >= LEAST_CHANGE
    ]
    order = sorted(matters, key=lambda number: number not in decisive)
    return tried.loc[order[:MOST_LISTED]]


def _curves(rule: Rule, index: Index, steps: Steps, cell: int) -> Iterator[Curve]:
    def curve(name: str, inputs: np.ndarray, parameters: np.ndarray, of_index: bool) -> Curve:
        inputs = np.nan_to_num(inputs).clip(-_HUGE, _HUGE)
        top = max(1, inputs.max())
        if of_index:
            x = np.geomspace(np.clip(inputs[cell], 1e-300, _LEAST_INDEX_DRAWN), top, _CURVE_POINTS)
        else:
            x = np.linspace(0, top, _CURVE_POINTS)
        x = np.union1d(x, inputs[[cell]])
        with np.errstate(over="ignore", invalid="ignore"):
            y = link(x, parameters)[0] if of_index else spline_value(x, parameters)
        return Curve(
            name=name,
            of_index=of_index,
            input=float(inputs[cell]),
            output=_finite(y[np.searchsorted(x, inputs[cell])]),
            lowest=float(inputs.min()),
            highest=float(inputs.max()),
            x=x.tolist(),
            y=[*map(_finite, y)],
        )

    link = LINKS[rule.shape.index_link]
    names = [f"{km:g} km, {months:g} months" for km, months in rule.index.pairs]
    for name, values, parameters in zip(names, index.value, rule.index_links, strict=True):
        yield curve(name, values, parameters, of_index=True)
    for name, parameters in zip(rule.shape.factors, rule.factor_links, strict=True):
        yield curve(name, steps.arguments[name], parameters, of_index=False)


def _finite(value: float) -> float:
    """JSON has no infinity."""
    return float(np.nan_to_num(value))
