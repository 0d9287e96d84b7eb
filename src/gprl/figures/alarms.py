"""The panels that every prediction figure is made of: observed magnitudes, and alarms."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from gprl.core.grid import Grid
from gprl.core.words import counted
from gprl.figures.maps import HALO, show_layer
from gprl.figures.scales import MAGNITUDE, Scale
from gprl.figures.sheet import Sheet
from gprl.figures.style import VERMILION
from gprl.prediction.summary import PredictionSummary

NOTE_LINES = 3
Matches = Sequence[Mapping[str, Any]]

# Up to this many cells are drawn as squares, since a lone cell would be too small to see.
_FEW_CELLS = 200
_LINKED_EVENTS = 5
_HOLLOW: dict[str, Any] = {"color": VERMILION, "fillstyle": "none", "linestyle": ""}
_STAR: dict[str, Any] = _HOLLOW | {"marker": "*", "markersize": 11, "markeredgewidth": 0.7}
_LINK: dict[str, Any] = {"color": VERMILION, "linewidth": 1, "linestyle": (0, (2, 1))}
_RING: dict[str, Any] = _HOLLOW | {"marker": "o", "markersize": 4.5, "markeredgewidth": 0.4}


def column_maximum(grid: Grid, values: Any) -> np.ndarray:
    return np.asarray(values).reshape(grid.shape[0], -1).max(axis=0)


def marks_key(most_matches: int, star: str = "earthquake to predict") -> list[Line2D]:
    filled: dict[str, Any] = {"color": MAGNITUDE(0.6), "linestyle": "", "markersize": 4}
    key = [
        Line2D([], [], marker="o", label="observed earthquake", **filled),
        Line2D([], [], marker="s", label="alarm", markeredgecolor="black", mew=0.3, **filled),
        Line2D([], [], label=star, **_STAR),
        Line2D([], [], label="line to its nearest alarm", **_LINK),
    ]
    if most_matches > _LINKED_EVENTS:
        key.append(Line2D([], [], label="smaller earthquake to predict", **_RING))
    return key


def draw_observed(axes: Axes, grid: Grid, observed: np.ndarray, scale: Scale) -> None:
    """Every map cell that had an event, with the largest on top."""
    cells = np.flatnonzero(observed > 0)
    cells = cells[np.argsort(observed[cells], kind="stable")]
    x, y = (centres[cells] for centres in grid.centres[:2])
    colours = scale.colours(scale.norm(observed[cells]))
    axes.scatter(x, y, 1.5 + 0.5 * observed[cells] ** 2, colours, linewidths=0, zorder=3)


def draw_alarms(
    axes: Axes, grid: Grid, predicted: np.ndarray, threshold: float, scale: Scale
) -> None:
    """Many cells are drawn at their true size, and a few just large enough to see."""
    alarmed = predicted > threshold
    if alarmed.sum() > _FEW_CELLS:
        show_layer(axes, grid, np.where(alarmed, predicted, np.nan), scale.norm, scale.colours)
        return
    cells = np.flatnonzero(alarmed)[np.argsort(predicted[alarmed], kind="stable")]
    x, y = (centres[cells] for centres in grid.centres[:2])
    points = 72 * axes.get_position().width * axes.figure.bbox.width / axes.figure.dpi
    side = max(points * grid.step[0] / np.ptp(axes.get_xlim()), 2.2 if len(cells) > 3 else 3.5)
    colours = scale.colours(scale.norm(predicted[cells]))
    axes.scatter(x, y, side**2, colours, marker="s", edgecolors="black", linewidths=0.2, zorder=3.2)


def mark_events(axes: Axes, matches: Matches, linked: bool = False, size: float = 11) -> None:
    """Stars for the largest observed cells, and rings for the others."""
    x, y = ([event[axis] for event in matches] for axis in ("longitude", "latitude"))
    star: dict[str, Any] = {**_STAR, "markersize": size}
    axes.plot(x[_LINKED_EVENTS:], y[_LINKED_EVENTS:], zorder=2.5, **_RING)
    axes.plot(
        x[:_LINKED_EVENTS],
        y[:_LINKED_EVENTS],
        zorder=3.1,
        path_effects=HALO,
        **star,
    )
    for event in matches[: _LINKED_EVENTS if linked else 0]:
        if alarm := event["alarm"]:
            ends = [[event[axis], alarm[axis]] for axis in ("longitude", "latitude")]
            axes.plot(*ends, zorder=2.7, **_LINK)


def observed_panel(
    sheet: Sheet, title: str, grid: Grid, observed: np.ndarray, matches: Matches, scale: Scale
) -> Axes:
    axes = sheet.panel(title)
    draw_observed(axes, grid, observed, scale)
    mark_events(axes, matches)
    if not observed.any():
        sheet.banner(axes, "no event")
    return axes


def alarm_panel(
    sheet: Sheet,
    title: str,
    grid: Grid,
    predicted: np.ndarray,
    threshold: float,
    matches: Matches,
    scale: Scale,
) -> Axes:
    axes = sheet.panel(title)
    draw_alarms(axes, grid, predicted, threshold, scale)
    mark_events(axes, matches, linked=True)
    if not (predicted > threshold).any():
        sheet.banner(axes, "no alarm")
    return axes


def box_alarm_panel(
    sheet: Sheet, title: str, grid: Grid, predicted: Any, summary: PredictionSummary, scale: Scale
) -> None:
    """All depths at once, with the alarm count and the cost of the whole box."""
    on_map, matches = column_maximum(grid, predicted), summary["matches"]
    axes = alarm_panel(
        sheet, title, grid, on_map, summary["cost_settings"]["threshold"], matches, scale
    )
    lines = [counted(summary["alarm_cells"], "alarm cell")]
    if (share := (on_map > summary["cost_settings"]["threshold"]).mean()) > 0.5:
        sheet.banner(axes, f"alarms on\n{share:.0%} of the map")
    if summary["observed_cells"] is not None:
        cost = "not scored" if summary["cost"] is None else f"cost {summary['cost']:.3f}"
        lines.append(cost if matches else "nothing to predict")
    if matches and (alarm := matches[0]["alarm"]):
        lines.append(f"{alarm['km']:.0f} km from the M{matches[0]['observed']:.1f}")
    sheet.note("\n".join(lines))
