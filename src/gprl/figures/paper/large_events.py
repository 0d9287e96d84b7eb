"""Fig. 5, the paper's main result. Its words are large, as it is often shown small."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gprl.core.grid import Box
from gprl.core.months import month_name
from gprl.core.sphere import KM_PER_DEGREE
from gprl.core.words import counted, magnitude_text
from gprl.figures.alarms import column_maximum
from gprl.figures.experiments import largest_earthquake
from gprl.figures.maps import STAR, bare_map, draw_scale_bar
from gprl.figures.style import BLUE, VERMILION, new_figure, panel_title
from gprl.prediction.one_frame import FramePrediction, read_prediction

_POINTS = 13  # the size of the words
_PANEL_INCHES, _INSET = 3.2, 0.42  # the inset's share of a panel
_LEAST_DEGREES = 0.5  # from the middle of a close-up to its edge
_STAR: dict[str, Any] = STAR | {"markersize": 26, "markeredgewidth": 1.4}


def fit_and_test(*files: str, penalties: list[float]) -> Figure:
    """The files are the 1992 fit and the 2010 test: for each of two experiments."""
    predictions, figure = list(map(read_prediction, files)), new_figure(8.2)
    first = f"Penalty {penalties[0]:g}" if penalties[0] else "No penalty"
    second = "with our penalty" if penalties[1] else "with no penalty"
    for row, (observed, alarms) in enumerate(figure.subplots(2, 2)):
        other, shown = predictions[row::2]
        month = month_name(shown.frame.target)
        _observed(observed, shown)
        _alarms(alarms, shown, shown.frame.grid.box, 6)
        _close_up(alarms, shown)
        panel_title(observed, 2 * row, f"{month}: observed")
        panel_title(alarms, 2 * row + 1, f"{('Fitted', 'Predicted')[row]}, {second}")
        observed.set_xlabel(f"☆ {largest_earthquake(shown)}", size=_POINTS)
        everywhere = f"{first}: {_share_of_map(other)} of the map"
        alarms.set_xlabel(f"{_nearest_alarm(shown)}\n{everywhere}", size=_POINTS - 1.5)
        for axes in (observed, alarms):
            axes.set_title(axes.get_title("left"), size=_POINTS, pad=5)
    return figure


def _observed(axes: Axes, prediction: FramePrediction) -> None:
    grid = prediction.frame.grid
    sizes = column_maximum(grid, prediction.cells["observed"])
    x, y = (centres[np.flatnonzero(sizes > 0)] for centres in grid.centres[:2])
    bare_map(axes, grid.box)
    axes.scatter(x, y, 2 + 0.35 * sizes[sizes > 0] ** 3, BLUE, alpha=0.6, linewidths=0, zorder=3)
    axes.plot(*_largest(prediction), **_STAR)
    draw_scale_bar(axes, grid.box, _PANEL_INCHES, _POINTS - 2)


def _alarms(axes: Axes, prediction: FramePrediction, box: Box, side_points: float) -> None:
    x, y = (
        centres[np.flatnonzero(_is_alarmed(prediction))]
        for centres in prediction.frame.grid.centres[:2]
    )
    bare_map(axes, box)
    style: dict[str, Any] = {"color": VERMILION, "mew": 0, "rasterized": len(x) > 1000}
    axes.plot(x, y, "s", markersize=side_points, zorder=5, **style)
    axes.plot(*_largest(prediction), **_STAR)


def _close_up(axes: Axes, prediction: FramePrediction) -> None:
    """A square round the earthquake and its nearest alarm, shown out in the Pacific."""
    (x, y), alarm = _largest(prediction), _alarm_of(prediction)
    up = max(_LEAST_DEGREES, 1.3 * alarm["km"] / KM_PER_DEGREE if alarm else 0)
    across = up / np.cos(np.radians(y))
    box, inches = Box(x - across, x + across, y - up, y + up, 0, 1), _INSET * _PANEL_INCHES
    inset = axes.inset_axes((0.01, 0.01, _INSET - 0.02, _INSET), zorder=7)
    _alarms(inset, prediction, box, 72 * inches * prediction.frame.grid.step[0] / box.extent[0])
    draw_scale_bar(inset, box, inches, _POINTS - 2)
    inset.set_title("close-up", size=_POINTS - 2, pad=3)


def _is_alarmed(prediction: FramePrediction) -> np.ndarray:
    predicted = column_maximum(prediction.frame.grid, prediction.cells["predicted"])
    return np.asarray(predicted > prediction.summary["cost_settings"]["threshold"])


def _largest(prediction: FramePrediction) -> tuple[float, float]:
    cell = prediction.cells.loc[prediction.cells["observed"].idxmax()]
    return cell["longitude"], cell["latitude"]


def _alarm_of(prediction: FramePrediction) -> Any:
    return next((match["alarm"] for match in prediction.summary["matches"]), None)


def _nearest_alarm(prediction: FramePrediction) -> str:
    count = counted(prediction.summary["alarm_cells"], "alarm")
    if not (alarm := _alarm_of(prediction)):
        return count
    return f"{count}; nearest {magnitude_text(alarm['predicted'])} at {alarm['km']:.0f} km"


def _share_of_map(prediction: FramePrediction) -> str:
    share = _is_alarmed(prediction).mean()
    return f"{share:.0%}" if share >= 0.01 or not share else "under 1%"
