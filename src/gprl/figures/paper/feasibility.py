"""Figs. 3 and 4: the published rule in one layer of the northern test."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gprl.core.basemap import map_aspect
from gprl.core.grid import Box
from gprl.figures import scales
from gprl.figures.alarms import (
    alarm_panel,
    draw_alarms,
    draw_observed,
    mark_events,
    marks_key,
    observed_panel,
)
from gprl.figures.maps import base_map, map_label
from gprl.figures.paper.fields import at_depth
from gprl.figures.sheet import Sheet
from gprl.figures.style import BLUE, FOOTER, VERMILION, WIDTH, panel_title
from gprl.paper.figure_data import read_figure_data

_BOTH_BOXES = Box(-134, -113, 29, 51, 0, 1)
_LOWER_ROW, _LOWER_MAP = 3.0, 2.4  # inches high
_LABEL_ROOM = 1.35  # inches beside the close-up
_MARGIN_DEGREES = 0.6


def feasibility(
    published_rule: str, depth: float, linked: list[str], regions: bool = False
) -> Figure:
    """The whole box above. Below are a close-up of all its peaks and alarms, and the two boxes."""
    data = read_figure_data(published_rule)
    grid, observed = data.map(f"observed {depth}")
    peaks, threshold = data.facts[f"layer {depth}"]["peaks"], data.facts["threshold"]
    peaks = peaks[: 1 + regions]  # the paper discusses two in Fig. 3, and one in Fig. 4
    predicted, scale = data.arrays[f"predicted {depth}"], scales.magnitudes([observed], threshold)
    key = marks_key(0, "peak of the observed map")
    sheet = Sheet(
        grid.box, 3 + len(linked), tallest=3.8, key=key, room_below=_LOWER_ROW, least_width=WIDTH
    )
    whole = [
        observed_panel(sheet, f"Observed\n{at_depth(grid)}", grid, observed, peaks, scale),
        alarm_panel(
            sheet, f"Predicted\n{at_depth(grid)}", grid, predicted, threshold, peaks, scale
        ),
    ]
    sheet.colour_bar(scale, 2)
    energy = data.arrays[f"energy {depth}"]
    sheet.fields({"Energy\n": (grid, energy)}, scales.positive([energy], scales.ENERGY, "no unit"))
    for name in linked:
        values, at_rest = data.arrays[f"linked {name} {depth}"], data.facts["linked_at_zero"][name]
        title = f"{name.capitalize()}\nas a factor"
        sheet.fields({title: (grid, values)}, scales.round_a_value(values, at_rest, "no unit"))

    x, y = (centres[predicted > threshold] for centres in grid.centres[:2])
    close = _box_round(
        grid.box, [*x, *(p["longitude"] for p in peaks)], [*y, *(p["latitude"] for p in peaks)]
    )
    if regions:
        _regions(_lower_map(sheet, _BOTH_BOXES, 0.55, "The two boxes"), data.facts["boxes"])
    left = 2.85 if regions else 1.7
    axes = _lower_map(sheet, close, left, "A and B between the dotted lines")
    draw_observed(axes, grid, observed, scale)
    draw_alarms(axes, grid, predicted, threshold, scale)
    mark_events(axes, peaks, linked=True, size=19)
    for peak in peaks:
        found = f"nearest alarm {peak['alarm']['km']:.0f} km" if peak["alarm"] else "no alarm"
        axes.annotate(
            f"M{peak['observed']:.2f}\n{found}",
            (peak["longitude"], peak["latitude"]),
            (1.04, peak["latitude"]),
            textcoords=("axes fraction", "data"),
            va="center",
            arrowprops={"arrowstyle": "-", "linewidth": 0.5, "shrinkB": 10, "relpos": (0, 0.5)},
        )
    for each in whole:
        _outline(each, close, color="black", linestyle=":", linewidth=0.7)
    return sheet.figure


def _box_round(whole: Box, x: Sequence[float], y: Sequence[float]) -> Box:
    """The box's whole width, and the latitudes of these points. With none, its southern third."""
    if not len(x):
        y = [whole.south, whole.south + whole.extent[1] / 3]
    south, north = np.clip(
        [min(y) - _MARGIN_DEGREES, max(y) + _MARGIN_DEGREES], whole.south, whole.north
    )
    return Box(whole.west, whole.east, south, north, 0, 1)


def _lower_map(sheet: Sheet, box: Box, left: float, title: str) -> Axes:
    width = min(
        _LOWER_MAP / map_aspect(box), sheet.figure.get_size_inches()[0] - left - _LABEL_ROOM
    )
    height = width * map_aspect(box)
    axes = sheet.axes(left, FOOTER + 0.3 + _LOWER_MAP - height, width, height)
    base_map(axes, box, width)
    panel_title(axes, sheet.count, title)
    sheet.count += 1
    return axes


def _regions(axes: Axes, boxes: Mapping[str, Sequence[float]]) -> None:
    for name, role, colour in (("south", "training", BLUE), ("north", "test", VERMILION)):
        box = Box(*boxes[name])
        _outline(axes, box, color=colour, linewidth=1.2)
        map_label(
            axes,
            f"{name}:\n{role}",
            (box.east, box.north),
            (3, -16 if name == "north" else 3),
            color=colour,
            ha="left" if name == "north" else "right",
        )


def _outline(axes: Axes, box: Box, **style: Any) -> None:
    axes.add_patch(Rectangle((box.west, box.south), *box.extent[:2], fill=False, zorder=3, **style))
