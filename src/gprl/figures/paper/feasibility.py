"""Figs. 3 and 4: the published rule in one layer of the northern test."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gprl.core.grid import Box
from gprl.core.months import month_name
from gprl.figures import scales
from gprl.figures.alarms import alarm_panel, marks_key, observed_panel
from gprl.figures.maps import map_label
from gprl.figures.paper.fields import ENERGY_LABEL, at_depth
from gprl.figures.sheet import Sheet
from gprl.figures.style import BLUE, VERMILION
from gprl.paper.figure_data import read_figure_data
from gprl.paper.setup import NORTH

_BOTH_BOXES = Box(-134, -110, 29, 51, 0, 1)
_MARGIN_DEGREES, _LEAST_DEGREES = 1.2, 4


def feasibility(published_rule: str, depth: float, peaks: int) -> Figure:
    """It shows the latitudes of all alarms, and of as many `peaks` as the paper discusses."""
    data = read_figure_data(published_rule)
    (grid, observed), threshold = data.map(f"observed {depth}"), data.facts["threshold"]
    shown, predicted = (
        data.facts[f"layer {depth}"]["peaks"][:peaks],
        data.arrays[f"predicted {depth}"],
    )
    alarmed = grid.centres[1][predicted > threshold]
    close = _band(grid.box, [*alarmed, *(peak["latitude"] for peak in shown)])
    sheet = Sheet(
        close, 3, 2, note_lines=2, tallest=3, key=marks_key(0, "peak of the observed map")
    )
    scale, when = (
        scales.magnitudes([observed], threshold),
        f"{month_name(NORTH.target)}\n{at_depth(grid)}",
    )
    observed_panel(sheet, f"Observed, {when}", grid, observed, shown, scale)
    sheet.note("\n".join(f"M{peak['observed']:.2f} at {peak['latitude']:.1f}°N" for peak in shown))
    alarm_panel(sheet, f"Predicted, {when}", grid, predicted, threshold, shown, scale)
    sheet.note("\n".join(map(_distance, shown)))
    sheet.colour_bar(scale, 2)
    energy = data.arrays[f"energy {depth}"]
    sheet.fields(
        {"Energy\n": (grid, energy)}, scales.positive([energy], scales.ENERGY, ENERGY_LABEL)
    )
    for name in ("power", "vorticity"):
        values, at_rest = data.arrays[f"linked {name} {depth}"], data.facts["linked_at_zero"][name]
        label = f"multiplier (white: no {name})"
        title = f"What the {name}\nmultiplies the magnitude by"
        sheet.fields({title: (grid, values)}, scales.round_a_value(values, at_rest, label))
    locator = sheet.panel("Where A to E lie\n(the dotted part)", _BOTH_BOXES)
    _regions(locator, data.facts["boxes"])
    _outline(locator, close, color="black", linestyle=":", linewidth=1.2)
    return sheet.figure


def _distance(peak: Mapping[str, Any]) -> str:
    found = f"alarm {peak['alarm']['km']:.0f} km away" if peak["alarm"] else "no alarm"
    return f"M{peak['observed']:.2f}: {found}"


def _band(whole: Box, latitudes: Sequence[float]) -> Box:
    """The box's whole width, and these latitudes. With none, its southern end."""
    low, high = min(latitudes, default=whole.south), max(latitudes, default=whole.south)
    height = min(max(high - low + 2 * _MARGIN_DEGREES, _LEAST_DEGREES), whole.extent[1])
    south = float(np.clip((low + high - height) / 2, whole.south, whole.north - height))
    return Box(whole.west, whole.east, south, south + height, 0, 1)


def _regions(axes: Axes, boxes: Mapping[str, Sequence[float]]) -> None:
    for name, role, colour in (("south", "training", BLUE), ("north", "test", VERMILION)):
        box = Box(*boxes[name])
        _outline(axes, box, color=colour, linewidth=0.9)
        map_label(axes, role, (box.east, box.north), (2, -8), color=colour)


def _outline(axes: Axes, box: Box, **style: Any) -> None:
    axes.add_patch(Rectangle((box.west, box.south), *box.extent[:2], fill=False, zorder=3, **style))
