"""Alarms beside their rivals: the scoreboard, and the Molchan diagram."""

import math
from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter, PercentFormatter

from gprl.core.verdicts import Verdict
from gprl.core.words import counted, listed
from gprl.figures.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    WIDTH,
    new_figure,
    panel_title,
)
from gprl.judging.rivals import RANDOM, RIVAL_NAMES, RIVALS

OWN_MARKS: dict[str, Any] = {"color": VERMILION, "marker": "o", "markersize": 4, "zorder": 3}
DECIDED_MARKS: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 4}
UNDECIDED_MARKS = DECIDED_MARKS | {"color": GREY, "markerfacecolor": "white"}
# Rivals take these in turn. Vermilion is kept for the alarms.
_RIVAL_COLOURS, _RIVAL_SHAPES = (BLUE, GREEN, GREY, ORANGE, PURPLE, SKY), "s^DvP<X"
RIVAL_MARKS: dict[str, dict[str, Any]] = {
    name: {
        "color": colour,
        "marker": shape,
        "markersize": 3,
        "linewidth": 0.9,
        "label": rival.words,
    }
    for (name, rival), colour, shape in zip(
        RIVALS.items(), cycle(_RIVAL_COLOURS), cycle(_RIVAL_SHAPES)
    )
}


def molchan_panels(panels: Mapping[str, pd.DataFrame]) -> Figure:
    """Each panel, by its title, has a row for each rival and radius."""
    columns = min(len(panels), 4 if len(panels) > 6 else 3)
    rows, is_single = math.ceil(len(panels) / columns), len(panels) == 1
    figure = new_figure(3.6 if is_single else 0.6 + 2.2 * rows, 5 if is_single else WIDTH)
    grid = figure.subplots(rows, columns, sharey=True, squeeze=False)
    for number, (axes, (title, table)) in enumerate(zip(grid.flat, panels.items(), strict=False)):
        _molchan_panel(axes, table.sort_values("near_km"))
        words = (": " if "\n" in title or columns < 4 else "\n").join(
            filter(None, (title, counted(table["targets"].iloc[0], "earthquake")))
        )
        if is_single:
            axes.set_title(words)
        else:
            panel_title(axes, number, words)
    for axes in grid.flat[len(panels) :]:
        axes.set_axis_off()
    for axes in grid[:, 0]:
        axes.set_ylabel("earthquakes missed (lower is better)")
    if marks := {line.get_label(): line for axes in grid.flat for line in axes.lines}:
        radii = listed([f"{km:g}" for km in sorted(set(table["near_km"]))])
        key = figure.legend(marks.values(), marks, loc="outside upper center", ncols=3 - is_single)
        key.set_title(f"From left to right, the points are for zones of {radii} km")
    return figure


def _molchan_panel(axes: Axes, table: pd.DataFrame) -> None:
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
    axes.plot(shares, 1 - shares, ":", color="black", linewidth=0.7, label=RIVAL_NAMES[RANDOM])
    axes.set(xscale="log", xlim=(shares[0], 1.15))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{100 * share:g}%"))
    axes.xaxis.set_minor_formatter(NullFormatter())


def scoreboard(rows: pd.DataFrame, own_name: str) -> Figure:
    """The share of targets that the alarms and each rival catch, and the leads. One radius."""
    rows, first = rows.sort_values("rival_hits", ascending=False), rows.iloc[0]
    figure, targets = new_figure(2.5), int(first["targets"])
    caught, leads = figure.subplots(1, 2, sharey=True)
    shares = 100 * np.array([first["hits"], *rows["rival_hits"]]) / max(targets, 1)
    bars = caught.barh(range(len(shares)), shares, 0.6, color=[VERMILION, *["0.65"] * len(rows)])
    caught.bar_label(bars, fmt="{:.0f}%", padding=3)
    caught.set_yticks(range(len(shares)), [own_name, *map(RIVAL_NAMES.__getitem__, rows["rival"])])
    caught.get_yticklabels()[0].set(fontweight="bold", parse_math=False)
    area = f"{first['area_share']:.1%} of the map" if targets else "the same area"
    caught.set(xlabel=f"% caught; each gets {area}", xlim=(0, 1.15 * max(*shares, 1)))
    panel_title(caught, 0, f"Share of {counted(targets, 'earthquake')} caught")
    interval_rows(leads, rows, 100, first=1)
    for height, verdict in enumerate(rows["verdict"], 1):
        words = {Verdict.BETTER: "it wins", Verdict.WORSE: "it loses"}.get(verdict, verdict)
        leads.text(1.02, height, words, transform=leads.get_yaxis_transform(), va="center")
    leads.set(xlabel="lead in percentage points, with 95% interval", ylim=(len(rows) + 0.5, -0.5))
    leads.tick_params(left=False)
    leads.spines["left"].set_visible(False)
    panel_title(leads, 1, "Its lead over each rival")
    return figure


def interval_rows(axes: Axes, rows: pd.DataFrame, scale: float, first: int = 0) -> None:
    """Each row's lead and interval, from the top. The mark is filled where there is a verdict."""
    for height, row in enumerate(rows.to_dict("records"), first):
        ends = scale * np.array([row["lead_low"], row["lead_high"], row["lead"]], float)
        marks = UNDECIDED_MARKS if row["verdict"] == Verdict.UNDECIDED else DECIDED_MARKS
        axes.plot(ends[:2], [height] * 2, color=marks["color"])
        axes.plot(ends[2], height, **marks)
    axes.axvline(0, color="black", linewidth=0.6, zorder=0)
    axes.set_ylim(len(rows) - 0.5, -0.5)
