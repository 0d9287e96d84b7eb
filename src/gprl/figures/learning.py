"""How training went: its course by generation, the Bayesian chain, and the ablations."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gprl.figures.style import (
    BLUE,
    COLOURS,
    NAIVE_MARKS,
    SMALLEST,
    VERMILION,
    WIDTH,
    new_figure,
    panel_title,
)
from gprl.rule.files import read_rule_file
from gprl.training.generation import read_generation

_LINES = ("-", "--", "-.", ":")


def by_generation(*rule_files: str) -> Figure:
    figure = new_figure(2.9)
    panels = figure.subplots(1, 3)
    columns = {
        "cost": ("The best rule's cost", "printed cost"),
        "alarm_cells": ("Its alarms", "alarm cells"),
        "alarming_share": ("Rules with any alarm", "share of a sample"),
    }
    for number, file in enumerate(rule_files):
        history = pd.DataFrame(read_rule_file(file)["history"])
        for axes, column in zip(panels, columns, strict=True):
            line = _LINES[number % len(_LINES)]
            axes.plot(
                history["generation"],
                history[column],
                line,
                label=Path(file).stem,
                marker="." if len(history) == 1 else None,
            )
    panels[1].set_yscale("symlog", linthresh=1)
    for number, (axes, (title, label)) in enumerate(zip(panels, columns.values(), strict=True)):
        axes.set(
            xlabel="generation",
            ylabel=label,
            ylim=(0, axes.get_ylim()[1] * (2 if number == 1 else 1)),
        )
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        panel_title(axes, number, title)
    figure.legend(handles=panels[0].lines, loc="outside upper center", ncols=4)
    return figure


def chain(*generation_files: str) -> Figure:
    """Each parameter's spread over the last generation of each frame."""
    stored = list(map(read_generation, generation_files))
    names = stored[0][0].names
    rows = math.ceil(len(names) / 7)
    figure = new_figure(0.35 + 1.0 * rows)
    panels = figure.subplots(rows, 7, squeeze=False, sharey=True)
    for number, (generation, about) in enumerate(stored):
        values, first = generation.lattice.decode(generation.levels), stored[0][0].lattice
        for axes, column, low, high in zip(
            panels.flat, values.T, first.low, first.high, strict=False
        ):
            counts, edges = np.histogram(column, 16, (low, high + 1e-9))
            label = about["frame"]["target"]
            axes.stairs(
                100 * counts / len(column),
                edges,
                label=label,
                color=COLOURS[number % len(COLOURS)],
                linestyle=_LINES[number % len(_LINES)],
                baseline=None,
            )
            axes.set_xticks(
                [low, high],
                [f"{round(end, 2):g}".replace("-", "\N{MINUS SIGN}") for end in (low, high)],
            )
    for axes, name in zip(panels.flat, names, strict=False):
        axes.set_title(name.replace(".", ": ").replace("_", " "), size=SMALLEST, pad=2)
    for axes in panels.flat[len(names) :]:
        axes.set_visible(False)
    for axes in panels[:, 0]:
        axes.set(ylabel="organisms (%)", ylim=(0, None))
    handles, labels = panels[0, 0].get_legend_handles_labels()
    figure.legend(
        handles,
        [f"after training on {label}" for label in labels],
        loc="outside upper center",
        ncols=4,
    )
    return figure


def ablations(scores: pd.DataFrame) -> Figure:
    """A column for each frame. A dot for each seed, a bar at the median, and the naive costs."""
    runs = dict(list(scores.groupby("experiment", sort=False)))
    frames = scores.drop_duplicates("frame").to_dict("records")
    figure = new_figure(1.4 + 0.3 * len(runs), WIDTH * max(1, len(frames) / 3))
    panels = figure.subplots(2, len(frames), sharey=True, squeeze=False)
    seed: dict[str, Any] = {"color": BLUE, "alpha": 0.55, "markersize": 4, "markeredgewidth": 0}
    median: dict[str, Any] = {"color": VERMILION, "markersize": 8, "markeredgewidth": 1.4}
    for side, first in enumerate(frames):
        frame, role = first["frame"], first["role"]
        for row, (column, label) in enumerate(
            {"cost": "cost (lower is better)", "alarm_cells": "alarm cells"}.items()
        ):
            axes = panels[row, side]
            for height, table in enumerate(runs.values()):
                values = table.loc[table["frame"] == frame, column]
                axes.plot(
                    values,
                    np.full(len(values), height),
                    "o",
                    label="one seed",
                    clip_on=False,
                    **seed,
                )
                axes.plot(values.median(), height, "|", label="median", **median)
            if column == "cost":
                for name, style in NAIVE_MARKS.items():
                    axes.plot(first[f"cost_{name}"], -1, **style)
                    axes.axvline(first[f"cost_{name}"], color="0.7", linewidth=0.5, zorder=0)
            else:
                axes.set_xscale("symlog", linthresh=1)
                axes.set_xlim(0, 3 * max(1, scores[column].max()))
            axes.set(xlabel=label, ylim=(len(runs) - 0.5, -1.7))
            axes.set_yticks(range(len(runs)), [name.replace("_", " ") for name in runs])
            axes.grid(axis="y", color="0.92")
            panel_title(
                axes, row * len(frames) + side, f"{role.capitalize()}:\n{frame.replace('_', ' ')}"
            )
    marks = {line.get_label(): line for line in panels[0, 0].lines if line.get_label()[0] != "_"}
    figure.legend(marks.values(), marks, loc="outside upper center", ncols=5)
    return figure
