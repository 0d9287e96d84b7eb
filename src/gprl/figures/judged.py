"""The pictures of `gprl judge`: the earthquakes caught and missed, and the Molchan diagram."""

from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gprl.core.basemap import map_aspect
from gprl.core.grid import Box
from gprl.figures.alarm_test import OWN_MARKS, RIVAL_MARKS, molchan_axes
from gprl.figures.maps import base_map
from gprl.figures.style import (
    BLUE,
    VERMILION,
    figure_key,
    is_for_phone,
    new_figure,
    panel_grid,
    panel_title,
)
from gprl.judging.molchan import OWN
from gprl.judging.past_maps import Measure
from gprl.judging.rivals import RANDOM, RIVAL_NAMES, SEISMICITY

_DIAGONAL = {Measure.AREA: RANDOM, Measure.SEISMICITY: SEISMICITY}
_OF_USERS_RIVALS = ("#000000", "#56B4E9", "#882255", "#999933", "#332288")


def caught_and_missed(targets: pd.DataFrame, zone: np.ndarray, box: Box, rules: int) -> Figure:
    inches = min(2.6 if is_for_phone() else 5.6, 4.6 / map_aspect(box))
    figure = new_figure(1.5 + inches * map_aspect(box), max(inches + 0.9, 4.6))
    axes = figure.subplots()
    base_map(axes, box, inches)
    if zone.any():
        _draw_zone(axes, 100 * zone, box, rules)
    hit, least = targets["hit"], targets["mag"].min()
    scale = min(1, 12 / np.sqrt(len(targets)))  # so that many marks do not hide each other
    size = scale * (22 + 28 * (targets["mag"] - least) ** 1.5)
    whose, partly = ("", "partly") if rules == 1 else (f" by all {rules} rules", "by some")
    kinds: dict[str, tuple[pd.Series, dict[str, Any]]] = {
        f"caught{whose}": (hit == 1, {"marker": "o", "facecolor": VERMILION, "edgecolor": "white"}),
        f"caught {partly}": (
            (hit > 0) & (hit < 1),
            {"marker": "o", "facecolor": "#f5d0b3", "edgecolor": VERMILION},
        ),
        f"missed{whose}": (hit == 0, {"marker": "s", "facecolor": "none", "edgecolor": BLUE}),
    }
    keys: list[Line2D] = []
    for words, (rows, style) in kinds.items():
        if rows.any():
            place = box.unwrap(targets["longitude"][rows]), targets["latitude"][rows]
            axes.scatter(
                *place,
                size[rows],
                linewidth=0.7,
                zorder=5 - len(keys),
                rasterized=len(targets) > 1000,
                **style,
            )
            colours = {"mfc": style["facecolor"], "mec": style["edgecolor"], "linestyle": ""}
            label = f"{words}: {rows.sum():,}"
            keys.append(Line2D([], [], marker=style["marker"], label=label, **colours))
    figure_key(figure, {str(key.get_label()): key for key in keys}, 3)
    return figure


def _draw_zone(axes: Axes, percent: np.ndarray, box: Box, rules: int) -> None:
    """Any time in the zone shows, however short, as the palest colour is not white."""
    colours = ListedColormap(colormaps["Greens"](np.linspace(0.15, 0.75, 64)))
    shown = np.where(percent > 0, percent, np.nan)
    place: dict[str, Any] = {
        "origin": "lower",
        "extent": box.edges[:4],
        "aspect": axes.get_aspect(),
    }
    image = axes.imshow(shown, colours, vmin=0, interpolation="nearest", **place)
    label = "% of the time in the zone" + ", mean over the rules" * (rules > 1)
    axes.figure.colorbar(image, label=label, location="bottom", shrink=0.6, aspect=30, pad=0.02)


def molchan_diagram(curves: pd.DataFrame, are_whole: bool, rules: int) -> Figure:
    """`curves` has the columns of molchan.csv. Those that are not whole have a few points."""
    figure, panels = panel_grid(2, 2, 3.6, sharey=True)
    own_name = "the alarms" if rules == 1 else f"the alarms, mean over {rules} rules"
    marks = {OWN: OWN_MARKS | {"label": own_name, "linewidth": 1.6}, **RIVAL_MARKS}
    added = [name for name in curves["forecast"].unique() if name not in (*marks, RANDOM)]
    for name, colour in zip(added, cycle(_OF_USERS_RIVALS)):
        marks[name] = {"color": colour, "label": name, "linestyle": "--", "marker": "*"}
    for number, (axes, measure) in enumerate(zip(panels, Measure, strict=True)):
        own = curves[curves["measure"] == measure]
        shares = own.loc[own["zone_share"] > 0, "zone_share"]
        least = 0.001 if are_whole or shares.empty else shares.min() / 2
        for name, curve in own[own["forecast"] != _DIAGONAL[measure]].groupby(
            "forecast", sort=False
        ):
            x, y, style = curve["zone_share"], curve["missed"], marks[str(name)]
            if are_whole:  # a straight stretch is curved on this axis
                fine = np.union1d(x[x >= least], np.geomspace(least, 1, 200))
                x, y, style = fine, np.interp(fine, x, y), style | {"marker": ""}
            axes.plot(x, y, **style)
        molchan_axes(axes, least, RIVAL_NAMES[_DIAGONAL[measure]])
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2))
        axes.set_ylabel("earthquakes missed (lower is better)")
        panel_title(axes, number, f"By {measure}")
    panels[1].set_xlabel("share of the seismicity under alarm")
    return figure
