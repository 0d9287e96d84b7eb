"""The figures behind two verdicts: rules against naive forecasts, and alarms month by month."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from gprl.core.months import parse_epoch
from gprl.core.storage import read_json
from gprl.core.words import counted
from gprl.figures.style import BLUE, NAIVE_MARKS, SMALLEST, VERMILION, new_figure, panel_title
from gprl.paper.earthquakes import earthquake_name
from gprl.studies.controls import ControlledRule
from gprl.studies.experiments import FrameCosts

_MOST_MARKED = 30


def baselines(verdicts_file: str) -> Figure:
    rows: list[FrameCosts] = read_json(verdicts_file, "verdicts")["costs"]
    figure = new_figure(1.0 + 0.24 * max(len(rows), 1))
    costs, alarms = figure.subplots(1, 2, sharey=True, width_ratios=(1.6, 1))
    for height, row in enumerate(rows):
        drawn = (costs, "cost", row["cost"]), (alarms, "alarm_cells", row["alarm_cells"])
        for axes, key, value in drawn:
            axes.plot(
                value,
                height,
                "o",
                color=VERMILION,
                markersize=4.5,
                label="the rule",
                zorder=3,
                clip_on=False,
            )
            if seeds := [seed[key] for seed in row["seeds"]]:
                label = f"further seeds, {row['seed_search']} search"
                heights = height + np.linspace(-0.22, 0.22, len(seeds))
                axes.plot(
                    seeds,
                    heights,
                    ".",
                    color=BLUE,
                    markersize=4,
                    alpha=0.7,
                    label=label,
                    clip_on=False,
                )
        for name, style in NAIVE_MARKS.items():
            costs.plot(row["baselines"][name]["cost"], height, **style)
    names = [
        f"{row['experiment']} on {row['frame']}".replace("_", " ")
        + f" ({row['role'] if row['observed_cells'] else 'nothing to predict'})"
        for row in rows
    ]
    costs.set_yticks(range(len(rows)), names)
    costs.set(xlabel="printed cost", xlim=(0, None), ylim=(max(len(rows), 1) - 0.5, -0.5))
    alarms.set_xscale("symlog", linthresh=1)
    alarms.set(xlabel="alarm cells", xlim=(0, 3 * max(1, alarms.dataLim.x1)))
    for number, (axes, title) in enumerate(((costs, "Cost"), (alarms, "Alarms"))):
        axes.grid(axis="y", color="0.92")
        panel_title(axes, number, title)
    marks = {line.get_label(): line for line in costs.lines}
    figure.legend(marks.values(), marks, loc="outside upper center", ncols=3)
    return figure


def alarms_by_month(controls_file: str) -> Figure:
    """A panel for each experiment: its rules' alarms by month, and how many caught each target."""
    stored: list[ControlledRule] = read_json(controls_file, "controls")["rules"]
    by_name: dict[str, list[ControlledRule]] = {}
    for rule in stored:
        by_name.setdefault(rule["experiment"], []).append(rule)
    figure = new_figure(0.5 + 2.3 * max(len(by_name), 1))
    if not by_name:
        figure.text(0.5, 0.5, "The catalog has no month after the training month.", ha="center")
        return figure
    panels = figure.subplots(len(by_name), squeeze=False, sharex=True, sharey=True)[:, 0]
    top = max(10, *(max(rule["alarm_cells"]) for rule in stored))
    for number, (axes, (name, rules)) in enumerate(zip(panels, by_name.items(), strict=True)):
        counts = np.array([rule["alarm_cells"] for rule in rules])
        years = _year(parse_epoch(rules[0]["first_month"]) + np.arange(counts.shape[1]) + 0.5)
        axes.fill_between(
            years, counts.min(axis=0), counts.max(axis=0), color=BLUE, alpha=0.2, lw=0
        )
        axes.plot(years, np.median(counts, axis=0), color=BLUE, linewidth=0.7)
        axes.set_yscale("symlog", linthresh=1, linscale=0.4)
        axes.set(ylabel="alarm cells in the month", ylim=(0, 2 * top))
        axes.ticklabel_format(axis="x", useOffset=False)
        false = np.median([rule["false_alarm_months"] for rule in rules])
        summary = f"typically alarms in {false:.0f} of {counted(rules[0]['quiet_months'], 'month')}"
        panel_title(
            axes,
            number,
            f"{name}, {counted(len(rules), 'rule')}: {summary} with no such earthquake",
            pad=30,
        )
    for axes, rules in zip(panels, by_name.values(), strict=True):
        _mark_targets(axes, rules)
    panels[-1].set_xlabel("year")
    key = [
        Line2D([], [], color=BLUE, label="the median rule"),
        Patch(color=BLUE, alpha=0.2, linewidth=0, label="the range over the rules"),
        Line2D(
            [], [], color=VERMILION, linewidth=0.6, label="large earthquake; rules within 50 km"
        ),
    ]
    figure.legend(handles=key, loc="outside upper center", ncols=3)
    return figure


def _mark_targets(axes: Axes, rules: list[ControlledRule]) -> None:
    """The largest are labelled first, and a label that would run into another is left out."""
    hits = np.sum([[target["hit"] for target in rule["targets"]] for rule in rules], axis=0)
    targets = zip(rules[0]["targets"], np.atleast_1d(hits), strict=False)
    placed: list[float] = []
    least_gap = np.ptp(axes.get_xlim()) / 17
    for target, caught in sorted(targets, key=lambda pair: -pair[0]["mag"])[:_MOST_MARKED]:
        year = _year(parse_epoch(target["month"]) + 0.5)
        axes.axvline(year, color=VERMILION, linewidth=0.6)
        if all(abs(year - other) > least_gap for other in placed):
            placed.append(year)
            place = (target[key] for key in ("month", "longitude", "latitude", "mag"))
            size, _, name = earthquake_name(*place).partition(" ")
            text = f"{name}\n{size}\n{caught:.0f}/{len(rules)}"
            axes.text(
                year,
                1.01,
                text,
                transform=axes.get_xaxis_transform(),
                size=SMALLEST,
                ha="center",
                va="bottom",
            )


def _year(epoch: Any) -> Any:
    return 1980 + (epoch - parse_epoch("1980-01")) / 12
