"""The panels that every prediction figure is made of: observed magnitudes, and alarms."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.patheffects import withStroke

from gprl.core.grid import Grid
from gprl.figures.maps import Sheet, show_layer
from gprl.figures.style import VERMILION

NOTE_LINES = 4
Matches = Sequence[Mapping[str, Any]]

_COLOURS = colormaps["viridis_r"]
# Without the yellow end, so that an alarm just over the threshold still stands out on white.
_ALARM_COLOURS = ListedColormap(_COLOURS(np.linspace(0.35, 1, 256)))
# Up to this many cells are drawn as squares, since a lone cell would be too small to see.
_FEW_CELLS = 200
_LONE_CELLS = 10  # up to this many get larger squares
_LINKED_EVENTS = 5


def column_maximum(grid: Grid, values: Any) -> np.ndarray:
    return np.asarray(values).reshape(grid.shape[0], -1).max(axis=0)


def observed_panel(
    sheet: Sheet, title: str, grid: Grid, observed: np.ndarray, matches: Matches
) -> None:
    """Every map cell that had an event, whatever its size."""
    axes, norm = sheet.panel(title), Normalize(0, max(observed.max(), 1))
    cells = np.flatnonzero(observed > 0)
    cells = cells[np.argsort(observed[cells], kind="stable")]
    x, y = (centres[cells] for centres in grid.centres[:2])
    size = 1.5 + 0.7 * observed[cells] ** 2
    axes.scatter(x, y, size, observed[cells], cmap=_COLOURS, norm=norm, linewidths=0, zorder=3)
    _mark_events(axes, matches)
    if not len(cells):
        sheet.banner(axes, "no event")
    largest = f"\nlargest M{observed.max():.2f}" if len(cells) else ""
    sheet.note(f"{_cells(len(matches))} above\nthe threshold{largest}")
    sheet.colour_bar(ScalarMappable(norm, _COLOURS), "observed magnitude")


def alarm_panel(
    sheet: Sheet,
    title: str,
    grid: Grid,
    predicted: np.ndarray,
    threshold: float,
    matches: Matches,
    note: str,
) -> None:
    """Map cells above the threshold, the observed cells, and lines to their nearest alarms."""
    axes, alarmed = sheet.panel(title), predicted > threshold
    norm = Normalize(threshold, max(predicted.max(), threshold + 1))
    if alarmed.sum() > _FEW_CELLS:
        show_layer(axes, grid, np.where(alarmed, predicted, np.nan), norm, _ALARM_COLOURS)
    else:
        cells = np.flatnonzero(alarmed)[np.argsort(predicted[alarmed], kind="stable")]
        x, y = (centres[cells] for centres in grid.centres[:2])
        style: dict[str, Any] = {
            "cmap": _ALARM_COLOURS,
            "norm": norm,
            "edgecolors": "black",
            "linewidths": 0.25,
        }
        axes.scatter(
            x,
            y,
            26 if len(cells) <= _LONE_CELLS else 9,
            predicted[cells],
            marker="s",
            zorder=3,
            **style,
        )
    _mark_events(axes, matches)
    for event in matches[:_LINKED_EVENTS]:
        if alarm := event["alarm"]:
            ends = [[event[axis], alarm[axis]] for axis in ("longitude", "latitude")]
            axes.plot(*ends, color=VERMILION, linewidth=0.7, zorder=2.7)
    if not alarmed.any():
        sheet.banner(axes, "no alarm")
    sheet.note(f"{note}\n{_distances(matches)}")
    sheet.colour_bar(ScalarMappable(norm, _ALARM_COLOURS), "predicted magnitude")


def box_alarm_panel(
    sheet: Sheet, title: str, grid: Grid, predicted: Any, summary: Mapping[str, Any]
) -> None:
    """All depths at once, with the cost and the alarm count of the whole box."""
    share = summary["alarm_cells"] / summary["cells"]
    percent = "<0.01%" if 0 < share < 1e-4 else f"{share:.2%}"
    cost = f"cost {summary['cost']:.3f}" if summary["observed_cells"] else "nothing to predict:"
    note = f"{_cells(summary['alarm_cells'], 'alarm ')} ({percent})\n{cost}"
    threshold = summary["cost_settings"]["threshold"]
    alarm_panel(
        sheet, title, grid, column_maximum(grid, predicted), threshold, summary["matches"], note
    )


def _mark_events(axes: Axes, matches: Matches) -> None:
    """Stars for the largest observed cells, and rings, under the data, for the others."""
    x, y = ([event[axis] for event in matches] for axis in ("longitude", "latitude"))
    hollow: dict[str, Any] = {"facecolors": "none", "edgecolors": VERMILION}
    stars, rings = slice(_LINKED_EVENTS), slice(_LINKED_EVENTS, None)
    axes.scatter(x[rings], y[rings], 22, linewidths=0.4, zorder=2.5, **hollow)
    largest = axes.scatter(
        x[stars], y[stars], 150, marker="*", linewidths=0.7, zorder=2.8, **hollow
    )
    largest.set_path_effects([withStroke(linewidth=1.7, foreground="white")])


def _cells(count: int, kind: str = "") -> str:
    return f"{count:,} {kind}cell{'' if count == 1 else 's'}"


def _distances(matches: Matches) -> str:
    if not matches:
        return "no event above threshold"
    if not matches[0]["alarm"]:
        return ""
    lines = [
        f"M{event['observed']:.2f} to alarm: {event['alarm']['km']:.0f} km" for event in matches
    ]
    return "\n".join(lines[:2])
