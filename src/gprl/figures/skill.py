"""Figures of the walk-forward test, drawn from its stored results."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator
from matplotlib.figure import Figure

from gprl.catalog.info import CatalogInfo
from gprl.core.grid import Grid
from gprl.core.storage import PathLike
from gprl.figures.draw import draw
from gprl.figures.scales import RATE, logarithmic
from gprl.figures.sheet import Sheet
from gprl.figures.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    SMALLEST,
    VERMILION,
    figure_key,
    is_for_phone,
    new_figure,
    panel_grid,
    panel_title,
    save,
    sign,
)
from gprl.figures.svg import as_chart
from gprl.forecasting.models import REFERENCE_MODEL
from gprl.forecasting.scoring.results import SkillResults

_MODEL_COLOURS = (VERMILION, BLUE, GREEN, GREY, SKY, PURPLE, ORANGE)


def save_figures(
    results: SkillResults, paths: Mapping[str, PathLike], dpi: int = 200
) -> dict[str, dict[str, str]]:
    """Draw and save each named figure of this file, and return them as charts for the page."""

    def signed(name: str) -> Figure:
        label = CatalogInfo(**results["catalog"]).label
        return sign(draw(f"skill.{name}", results), label, results["quick"])

    for name, path in paths.items():
        save(signed(name), [path], dpi)
    return {name: as_chart(signed, name) for name in paths}


def gain(results: SkillResults) -> Figure:
    styles = _styles(results)
    figure, panels = _by_period(results, 0.8 + 0.2 * len(styles))
    for axes, period in panels:
        rows = [row for row in results["scores"] if row["period"] == period]
        for place, row in enumerate(rows):
            if row["gain"] is None or row["model"] == REFERENCE_MODEL:
                continue
            colour = styles[row["model"]]["color"]
            if row["gain_low"] is not None:
                axes.plot([row["gain_low"], row["gain_high"]], [place, place], color=colour)
            face = "white" if row["note"] else colour
            axes.plot(row["gain"], place, "o", color=colour, markerfacecolor=face, markersize=4)
            axes.annotate(
                f"{row['gain']:+z.2f}",
                (row["gain"], place),
                (0, 4.5),
                textcoords="offset points",
                ha="center",
                size=SMALLEST,
                bbox={"facecolor": "white", "linewidth": 0, "pad": 0.3},
            )
        axes.axvline(0, color="black", linewidth=0.6, zorder=0)
        names = [row["model"] + " (the zero)" * (row["model"] == REFERENCE_MODEL) for row in rows]
        axes.set_yticks(range(len(rows)), names)
        axes.set(ylim=(len(rows) - 0.5, -0.9), xlabel="gain over ETAS, nats per event")
    key = "Bars are 95% intervals."
    if any(row["note"] for row in results["scores"]):
        key += " Hollow: the rule was trained on a month inside the period."
    figure.suptitle(key, size=7, wrap=True)
    return figure


def accumulation(results: SkillResults) -> Figure:
    figure = new_figure(4.2)
    every, alone = figure.subplots(2, sharex=True)
    months = _months(results)
    for name, style in _styles(results).items():
        total = np.cumsum(results["monthly"][name]["gain"])
        every.plot(months, total, label=name, drawstyle="steps-post", **style)
        if name in ("rate_rule", "etas", "etas_ml", "blend"):
            alone.plot(months, total, drawstyle="steps-post", **style)
    every.legend(ncols=2, loc="lower left")
    for number, (axes, title) in enumerate(((every, "All models"), (alone, "The closest"))):
        panel_title(axes, number, title)
        axes.set_ylabel("summed gain over ETAS, nats")
        _part_periods(axes, results)
    return figure


def molchan(results: SkillResults) -> Figure:
    figure, panels = _by_period(results, 2.9)
    alarmed = results["molchan"]["alarmed"][1:]
    for axes, period in panels:
        for name, style in _styles(results).items():
            missed = np.array(results["molchan"]["missed"][f"{name} {period}"][1:], dtype=float)
            axes.plot(alarmed, missed, label=name, **style)
        axes.set(xlim=(1e-5, 1), ylim=(0, 1.02), xlabel="share of space-time alarmed")
        axes.set_xscale("log")
    panels[0][0].set_ylabel("share of events missed")
    panels[0][0].legend(loc="lower left")
    return figure


def numbers(results: SkillResults) -> Figure:
    figure = new_figure(2.4)
    axes, months, styles = figure.subplots(), _months(results), _styles(results)
    axes.plot(months, results["events"], ".", color=SKY, markersize=4, label="observed")
    for name in ("etas", "rate_rule"):
        expected = results["monthly"][name]["expected"]
        axes.plot(months, expected, label=name, linewidth=0.9, **styles[name])
    axes.set_yscale("symlog", linthresh=1, linscale=0.3)
    axes.set(ylabel="events in the month", ylim=(-0.3, None))
    figure.legend(ncols=3, loc="outside upper center")
    _part_periods(axes, results)
    return figure


def links(results: SkillResults) -> Figure:
    (figure, grid), models = panel_grid(3, 3, 2.2, 0.45), results["fits"]["models"]
    panels = (
        ("magnitude", "f and the productivity law", "magnitude", "linear"),
        ("age", "g and the Omori law", "age at the month's start, days", "log"),
        ("distance", "k and the spatial law", "distance, km", "log"),
    )
    fits = (("laws", "--", "point process"), ("forecast_laws", ":", "whole months"))
    for number, (name, title, label, scale) in enumerate(panels):
        axes = grid[number]
        for index, curves in models["rate_rule"]["curves"].items():
            axes.plot(curves[name]["x"], curves[name]["y"], label=index)
        for fit, line, words in fits:
            law = models["etas"]["curves"][fit][name]
            axes.plot(law["x"], law["y"], "k" + line, linewidth=0.9, label=f"ETAS, {words}")
        axes.set(xscale=scale, yscale="log", xlabel=label)
        axes.set_ylim(bottom=max(axes.get_ylim()[0], 1e-6))
        panel_title(axes, number, title)
    figure.axes[0].set_ylabel("relative weight")
    figure_key(figure, {str(line.get_label()): line for line in grid[0].lines}, 4)
    return figure


def forecast_map(grid: Grid, rates: np.ndarray, title: str, label: str) -> Figure:
    sheet = Sheet(grid.box, columns=1, width=5.5)
    sheet.fields({title: (grid, rates)}, logarithmic([rates], RATE, label))
    return sheet.figure


def _styles(results: SkillResults) -> dict[str, dict[str, Any]]:
    """The reference is black. Other models take colours in turn; magnitude rules are dashed."""
    styles: dict[str, dict[str, Any]] = {}
    for_models, for_rules = cycle(_MODEL_COLOURS), cycle(_MODEL_COLOURS[::-1])
    for name in results["monthly"]:
        if name in results["rules"]:
            styles[name] = {"color": next(for_rules), "linestyle": "--"}
        else:
            styles[name] = {"color": "black" if name == REFERENCE_MODEL else next(for_models)}
    return styles


def _by_period(results: SkillResults, height: float) -> tuple[Figure, list[tuple[Axes, str]]]:
    periods = list(results["periods"])
    figure, panels = panel_grid(len(periods), min(len(periods), 2), height, 0.2)
    if len(periods) == 1 and not is_for_phone():
        figure.set_figwidth(4.6)
    for number, (axes, period) in enumerate(zip(panels, periods, strict=True)):
        panel_title(axes, number, period)
    return figure, list(zip(panels, periods, strict=True))


def _months(results: SkillResults) -> np.ndarray:
    labels = [month for period in results["periods"].values() for month in period["months"]]
    return np.array(labels, dtype="datetime64[M]")


def _part_periods(axes: Axes, results: SkillResults) -> None:
    axes.xaxis.set_major_locator(AutoDateLocator(minticks=2, maxticks=4 if is_for_phone() else 9))
    for period in list(results["periods"].values())[1:]:
        start: Any = np.datetime64(period["months"][0])
        axes.axvline(start, color=GREY, linewidth=0.6, linestyle=":")
