"""The Molchan diagram: targets missed against the share of the map under alarm."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter, PercentFormatter

from gprl.figures.style import BLUE, GREEN, GREY, VERMILION, WIDTH, new_figure, panel_title
from gprl.judging.settings import RIVALS
from gprl.judging.words import RIVAL_NAMES, counted

OWN_MARKS: dict[str, Any] = {"color": VERMILION, "marker": "o", "markersize": 4, "zorder": 3}
RIVAL_MARKS: dict[str, dict[str, Any]] = {
    name: {"color": colour, "marker": marker, "markersize": 3, "linewidth": 0.9}
    | {"label": RIVAL_NAMES[name]}
    for name, colour, marker in zip(RIVALS, (BLUE, GREEN, GREY), "s^D", strict=True)
}


def molchan(panels: Mapping[str, pd.DataFrame]) -> Figure:
    """Each panel, by its title, has a row for each rival and radius."""
    columns = min(len(panels), 4 if len(panels) > 6 else 3)
    rows, is_single = math.ceil(len(panels) / columns), len(panels) == 1
    figure = new_figure(3.6 if is_single else 0.6 + 2.2 * rows, 5 if is_single else WIDTH)
    grid = figure.subplots(rows, columns, sharey=True, squeeze=False)
    for number, (axes, (title, table)) in enumerate(zip(grid.flat, panels.items(), strict=False)):
        _molchan_panel(axes, table.sort_values("near_km"), label_radii=number == 0)
        words = ": ".join(filter(None, (title, counted(table["targets"].iloc[0], "target"))))
        if is_single:
            axes.set_title(words)
        else:
            panel_title(axes, number, words)
    for axes in grid.flat[len(panels) :]:
        axes.set_axis_off()
    for axes in grid[:, 0]:
        axes.set_ylabel("targets missed (lower is better)")
    if marks := {line.get_label(): line for axes in grid.flat for line in axes.lines}:
        figure.legend(marks.values(), marks, loc="outside upper center", ncols=3 - is_single)
    return figure


def _molchan_panel(axes: Axes, table: pd.DataFrame, label_radii: bool) -> None:
    axes.set(xlabel="share of the map under alarm", ylim=(-0.03, 1.05))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    table = table[table["area_share"] > 0]
    if table.empty:
        axes.text(0.5, 0.5, "no target, or no alarm", ha="center", transform=axes.transAxes)
        return
    own = table.drop_duplicates("near_km")
    missed = 1 - own["hits"] / own["targets"]
    axes.plot(own["area_share"], missed, label="the alarms", **OWN_MARKS)
    for name, marks in RIVAL_MARKS.items():
        rival = table[table["rival"] == name]
        axes.plot(rival["area_share"], 1 - rival["rival_hits"] / rival["targets"], **marks)
    shares = np.geomspace(min(own["area_share"].min() / 2, 0.005), 1)
    axes.plot(shares, 1 - shares, ":", color="black", linewidth=0.7, label=RIVAL_NAMES["random"])
    axes.set(xscale="log", xlim=(shares[0], 1.15))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{100 * share:g}%"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    if label_radii and own["area_share"].iloc[0] < 0.5:
        for km, share in zip(own["near_km"], own["area_share"], strict=True):
            text = f"{km:g} km"
            axes.text(share, 0, text, rotation=90, ha="center", va="bottom", size=6, color=GREY)
