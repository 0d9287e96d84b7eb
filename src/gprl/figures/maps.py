"""A map's frame: its true aspect, coasts, borders and faults, a scale bar and a few places."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Colormap, Normalize
from matplotlib.image import AxesImage
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter
from matplotlib.transforms import Bbox

from gprl.core.basemap import lines_in, map_aspect, nearest_place, places_in, scale_bar
from gprl.core.grid import Box, Grid
from gprl.core.sphere import wrapped
from gprl.figures.style import SMALLEST

FAULT_LINE: dict[str, Any] = {"color": "#9a7b4f", "linewidth": 0.55}
# A white edge keeps lines and words readable on any colour.
HALO = [withStroke(linewidth=1.6, foreground="white")]
STAR: dict[str, Any] = {"marker": "*", "color": "black", "fillstyle": "none", "linestyle": ""}
STAR |= {"markersize": 10, "markeredgewidth": 0.7, "path_effects": HALO, "zorder": 4}
_LAYERS: dict[str, dict[str, Any]] = {
    "borders": {"color": "0.55", "linewidth": 0.3},
    "faults": FAULT_LINE,
    "coasts": {"color": "0.1", "linewidth": 0.6}
    | {"path_effects": [withStroke(linewidth=1.4, foreground="white", alpha=0.85)]},
}
_LETTER_INCHES, _LINE_INCHES = 0.062, 0.13  # of the smallest text


def bare_map(axes: Axes, box: Box) -> None:
    """Only the lines, with no ticks and no words."""
    for layer, style in _LAYERS.items():
        lines = LineCollection(lines_in(box, layer), zorder=2, **style)
        axes.add_collection(lines, autolim=False)
    axes.set(xlim=(box.west, box.east), ylim=(box.south, box.north), xticks=[], yticks=[])
    axes.set_aspect(map_aspect(box) * box.extent[0] / box.extent[1])
    axes.spines[:].set_visible(True)


def base_map(axes: Axes, box: Box, inches: float, free_top: float = 0.05) -> None:
    """Show the whole box, with its lines above the data. The map is about `inches` wide.

    No place is named in the top `free_top` inches.
    """
    bare_map(axes, box)
    axes.set_gid("map")
    per_degree = inches / box.extent[0]
    # A label on the east edge would meet that of the next panel's west edge.
    axes.set_xticks(_ticks(box.west, box.east - 0.2 / per_degree, 0.5 / per_degree))
    axes.set_yticks(_ticks(box.south, box.north, 0.4 / per_degree / float(axes.get_aspect())))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: _degrees(x, "E", "W")))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: _degrees(y, "N", "S")))
    draw_scale_bar(axes, box, inches)
    _name_places(axes, box, inches, free_top)


def show_layer(
    axes: Axes, grid: Grid, values: np.ndarray, norm: Normalize, colours: str | Colormap
) -> AxesImage:
    """One value for each map cell, in cell order."""
    box = grid.box
    return axes.imshow(
        values.reshape(grid.shape[1:]),
        cmap=colours,
        norm=norm,
        origin="lower",
        extent=(box.west, box.east, box.south, box.north),
        interpolation="nearest",
        aspect=axes.get_aspect(),
    )


def map_label(axes: Axes, text: str, point: Any, offset: Any, **style: Any) -> None:
    """Small words that stand `offset` points from a place."""
    defaults: dict[str, Any] = {
        "size": SMALLEST,
        "path_effects": HALO,
        "zorder": 6,
        "parse_math": False,
    }
    label = axes.annotate(text, point, offset, textcoords="offset points", **defaults | style)
    label.set_in_layout(False)


def draw_scale_bar(axes: Axes, box: Box, inches: float, size: float = SMALLEST) -> None:
    """In the south-west corner, and true at its own latitude."""
    x, y = 0.07 / inches, 0.08 / (inches * map_aspect(box))
    km, length = scale_bar(box, y)
    line: dict[str, Any] = {"color": "black", "solid_capstyle": "butt", "zorder": 6}
    edge = [withStroke(linewidth=2.6, foreground="white")]
    axes.plot([x, x + length], [y, y], transform=axes.transAxes, path_effects=edge, **line)
    map_label(axes, f"{km:g} km", (x, y), (0, 2.5), xycoords="axes fraction", size=size)


def _name_places(axes: Axes, box: Box, inches: float, free_top: float) -> None:
    """The largest places whose names fit, well apart. A box with none names its nearest."""
    height = inches * map_aspect(box)
    # The corner is kept free for the scale bar.
    frame, taken = (
        Bbox.from_bounds(0, 0, inches, height - free_top),
        [Bbox.from_bounds(0, 0, 0.6, 0.25)],
    )
    named, wanted = 0, min(4, max(2, round(inches * height / 1.5)))
    for name, longitude, latitude in places_in(box):
        x, y = (
            inches * (longitude - box.west) / box.extent[0],
            height * (latitude - box.south) / box.extent[1],
        )
        length = _LETTER_INCHES * len(name) + 0.04
        for side, left in ((-1, x - length), (1, x)):
            room = Bbox.from_bounds(left, y - _LINE_INCHES / 2, length, _LINE_INCHES)
            fits = all(frame.contains(*corner) for corner in room.get_points())
            if fits and not any(map(room.overlaps, taken)):
                axes.plot(
                    longitude, latitude, "o", color="0.2", mfc="white", ms=2, mew=0.5, zorder=2.2
                )
                align = {
                    "ha": "right" if side < 0 else "left",
                    "va": "center",
                    "zorder": 2.2,
                }
                map_label(axes, name, (longitude, latitude), (2.5 * side, 0), color="0.2", **align)
                taken.append(room.padded(0.15 * min(height, 3)))
                named += 1
                break
        if named == wanted:
            return
    if not named and inches > 1.6 and height > 0.9:
        words = "{} is {:.0f} km\nto the {} of the centre".format(*nearest_place(*box.centre))
        map_label(axes, words, (1, 0), (-3, 20), xycoords="axes fraction", ha="right", color="0.2")


def _degrees(value: float, positive: str, negative: str) -> str:
    value = round(wrapped(value), 6)
    return f"{abs(value):g}°{'' if value % 180 == 0 else positive if value > 0 else negative}"


def _ticks(low: float, high: float, least_step: float) -> np.ndarray:
    least_step *= 1.3 if least_step <= 0.5 else 1  # decimals make longer labels
    steps = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 30, 90, 360)
    step = next((each for each in steps if each >= least_step), 360)
    return step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
