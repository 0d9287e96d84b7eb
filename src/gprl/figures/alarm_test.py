"""Alarms beside their rivals: the scoreboard, and the Molchan diagram."""

import math
import textwrap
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
    figure_key,
    is_for_phone,
    new_figure,
    panel_grid,
    panel_title,
)
from gprl.judging.comparisons import Asked, by_question
from gprl.judging.past_maps import Measure
from gprl.judging.rivals import RANDOM, RIVAL_NAMES, RIVALS, measure_of

OWN_MARKS: dict[str, Any] = {"color": VERMILION, "marker": "o", "markersize": 4, "zorder": 3}
DECIDED_MARKS: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 4}
UNDECIDED_MARKS: dict[str, Any] = DECIDED_MARKS | {"color": GREY, "markerfacecolor": "white"}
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


def named_as_mean(name: str, rows: pd.DataFrame) -> str:
    """The name says so if any of the rows is a mean over rules."""
    return f"{name}, mean over the rules" if (rows["rules_per_target"] > 1).any() else name


def molchan_panels(panels: Mapping[str, pd.DataFrame]) -> Figure:
    """Each panel, by its title, has a row for each rival and radius."""
    columns = min(len(panels), 4 if len(panels) > 6 else 3)
    rows, is_single = math.ceil(len(panels) / columns), len(panels) == 1
    figure = new_figure(3.6 if is_single else 0.6 + 2.2 * rows, 5 if is_single else WIDTH)
    grid = figure.subplots(rows, columns, sharey=True, squeeze=False)
    own_label = named_as_mean("the alarms", pd.concat(panels.values()))
    for number, (axes, (title, table)) in enumerate(zip(grid.flat, panels.items(), strict=False)):
        _molchan_panel(axes, table.sort_values("near_km"), own_label)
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


def _molchan_panel(axes: Axes, table: pd.DataFrame, own_label: str) -> None:
    table = table[table["area_share"] > 0]
    if table.empty:
        axes.text(0.5, 0.5, "no target, or no alarm", ha="center", transform=axes.transAxes)
        molchan_axes(axes, 0.005, RIVAL_NAMES[RANDOM])
        return
    own = table[table["rival"] == RANDOM]
    missed = 1 - own["hits"] / own["targets"]
    axes.plot(own["area_share"], missed, label=own_label, **OWN_MARKS)
    for name, marks in RIVAL_MARKS.items():
        if measure_of(name) != Measure.SEISMICITY:  # the zones of those have other areas
            rival = table[table["rival"] == name]
            axes.plot(rival["area_share"], 1 - rival["rival_hits"] / rival["targets"], **marks)
    molchan_axes(axes, min(own["area_share"].min() / 2, 0.005), RIVAL_NAMES[RANDOM])


def molchan_axes(axes: Axes, least_share: float, diagonal: str) -> None:
    """The scales of a Molchan diagram, and its diagonal, on which a zone catches its share."""
    shares = np.geomspace(least_share, 1)
    axes.plot(shares, 1 - shares, ":", color="black", linewidth=0.7, label=diagonal)
    axes.set(xlabel="share of the map under alarm", xscale="log")
    axes.set(xlim=(least_share, 1.15), ylim=(-0.03, 1.05))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{100 * share:g}%"))
    axes.xaxis.set_minor_formatter(NullFormatter())


def question_label(question: Asked, rival: str, letters: int) -> str:
    on_others = ", on the others" * (question == Asked.BEYOND_AFTERSHOCKS)
    lines = question.value, f"against {RIVAL_NAMES[rival]}{on_others}"
    return "\n".join(textwrap.fill(line, letters) for line in lines)


def scoreboard(rows: pd.DataFrame, own_name: str) -> Figure:
    """For each question of one test: what the alarms and their rival catch, and the lead."""
    asked = by_question(rows)
    table, heights = pd.concat(asked.values()), np.arange(len(asked))
    figure, (caught, leads) = panel_grid(2, 2, 3 if is_for_phone() else 2.3, 0.3, sharey=True)
    marks = {}
    for column, name, shift, colour in (
        ("hits", named_as_mean(own_name, rows), -0.19, VERMILION),
        ("rival_hits", "the rival", 0.19, "0.65"),
    ):
        shares = 100 * table[column] / table["targets"].clip(lower=1)
        marks[name] = caught.barh(heights + shift, shares, 0.38, color=colour)
        caught.bar_label(marks[name], fmt="{:.0f}%", padding=3)
    interval_rows(leads, table, 100)
    labels = [
        f"{question_label(question, row.rival, 22 if is_for_phone() else 34)} ({row.targets:,})"
        for question, row in zip(asked, table.itertuples(), strict=True)
    ]
    for axes in (caught, leads) if is_for_phone() else (caught,):
        axes.set_yticks(heights, labels)
    caught.set(xlabel="% caught", xlim=(0, 1.15 * max(caught.get_xlim()[1], 1)))
    leads.set_xlabel("percentage points,\nwith 95% interval")
    for number, (axes, title) in enumerate(((caught, "Caught"), (leads, "The lead"))):
        axes.tick_params(left=False)
        panel_title(axes, number, title)
    leads.spines["left"].set_visible(False)
    figure_key(figure, marks, 2)
    return figure


def interval_rows(axes: Axes, rows: pd.DataFrame, scale: float) -> None:
    """Each row's lead and interval, from the top. The mark is filled where there is a verdict."""
    for height, row in enumerate(rows.to_dict("records")):
        ends = scale * np.array([row["lead_low"], row["lead_high"], row["lead"]], float)
        marks = UNDECIDED_MARKS if row["verdict"] == Verdict.UNDECIDED else DECIDED_MARKS
        axes.plot(ends[:2], [height] * 2, color=marks["color"])
        axes.plot(ends[2], height, **marks)
    axes.axvline(0, color="black", linewidth=0.6, zorder=0)
    axes.set_ylim(len(rows) - 0.5, -0.5)
