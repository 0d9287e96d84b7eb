"""The figures behind two verdicts: rules against naive forecasts, and alarms month by month."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gprl.core.months import month_label, parse_epoch
from gprl.core.storage import read_json
from gprl.figures.style import BLUE, NAIVE_MARKS, VERMILION, new_figure, panel_title


def baselines(verdicts_file: str) -> Figure:
    rows = read_json(verdicts_file, "verdicts")["costs"]
    figure = new_figure(1.0 + 0.24 * len(rows))
    costs, alarms = figure.subplots(1, 2, sharey=True, width_ratios=(1.6, 1))
    for height, row in enumerate(rows):
        for axes, key in ((costs, "cost"), (alarms, "alarm_cells")):
            axes.plot(
                row[key],
                height,
                "o",
                color=VERMILION,
                markersize=4.5,
                label="the rule",
                zorder=3,
                clip_on=False,
            )
            if seeds := [seed[key] for seed in row["seeds"]]:
                label = f"further seeds, {row['seeds'][0]['search']} search"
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
        row["key"].replace("/", " on ").replace("_", " ")
        + f" ({row['role'] if row['observed_cells'] else 'nothing to predict'})"
        for row in rows
    ]
    costs.set_yticks(range(len(rows)), names)
    costs.set(xlabel="printed cost", xlim=(0, None), ylim=(len(rows) - 0.5, -0.5))
    alarms.set_xscale("symlog", linthresh=1)
    alarms.set(xlabel="alarm cells", xlim=(0, 3 * max(1, alarms.dataLim.x1)))
    for number, (axes, title) in enumerate(((costs, "Cost"), (alarms, "Alarms"))):
        axes.grid(axis="y", color="0.92")
        panel_title(axes, number, title)
    marks = {line.get_label(): line for line in costs.lines}
    figure.legend(marks.values(), marks, loc="outside upper center", ncols=5)
    return figure


def controls(controls_file: str) -> Figure:
    stored = read_json(controls_file, "controls")
    rules = stored["rules"]
    figure = new_figure(1.9 + 0.2 * len(rules), 8.4)
    axes = figure.subplots()
    if not rules:
        axes.text(0.5, 0.5, "The catalog has no month after the training month.", ha="center")
        axes.set_axis_off()
        return figure
    norm = LogNorm(1, max(10, *(max(rule["alarm_cells"]) for rule in rules)))
    colours = ListedColormap(colormaps["YlGnBu"](np.linspace(0.25, 1, 256)))
    hit: dict[str, Any] = {
        "marker": "o",
        "color": VERMILION,
        "markeredgecolor": "white",
        "markersize": 6,
    }
    miss: dict[str, Any] = {"marker": "x", "color": VERMILION, "markersize": 3.5}
    events: dict[int, float] = {}
    for height, rule in enumerate(rules):
        edges = _year(parse_epoch(rule["first_month"]) + np.arange(len(rule["alarm_cells"]) + 1))
        counts = np.ma.masked_equal([rule["alarm_cells"]], 0)
        mesh = axes.pcolormesh(
            edges, [height - 0.4, height + 0.4], counts, norm=norm, cmap=colours, rasterized=True
        )
        for target in rule["targets"]:
            epoch, marks = parse_epoch(target["month"]), hit if target["hit"] else miss
            events[epoch] = max(target["mag"], events.get(epoch, 0))
            axes.plot(_year(epoch + 0.5), height, **marks, zorder=3, clip_on=False)
    for epoch in events:
        axes.axvline(_year(epoch + 0.5), color=VERMILION, linewidth=0.4, zorder=2)
    _label_events(axes, events)

    names = [
        f"{rule['experiment']}, {rule['search']} search, seed {rule['seed']}" for rule in rules
    ]
    axes.set_yticks(range(len(rules)), [name.replace("_", " ") for name in names])
    axes.set(ylim=(len(rules) - 0.5, -0.5), xlabel="year")
    axes.ticklabel_format(axis="x", useOffset=False)
    columns = {
        "hits": lambda rule: f"{rule['hits']} of {len(rule['targets'])}",
        "false-alarm\nmonths": lambda rule: (
            f"{rule['false_alarm_months']} of {rule['quiet_months']}"
        ),
        "share of\nthe map": lambda rule: f"{rule['area_share']:.1%}" if rule["targets"] else "",
    }
    for points, (heading, cell) in zip((20, 64, 108), columns.items(), strict=True):
        for y, text in [(-0.7, heading), *enumerate(map(cell, rules))]:
            place: dict[str, Any] = {
                "xycoords": ("axes fraction", "data"),
                "textcoords": "offset points",
            }
            axes.annotate(
                text,
                (1, y),
                (points, 0),
                ha="center",
                va="bottom" if y < 0 else "center",
                size=6.5,
                annotation_clip=False,
                **place,
            )
    figure.colorbar(
        mesh, label="alarm cells in the month", location="bottom", shrink=0.5, aspect=35
    )
    handles = [Line2D([], [], linestyle="", **style) for style in (hit, miss)]
    figure.legend(
        handles,
        [f"hit: an alarm within {stored['near_km']} km", "miss"],
        loc="outside upper left",
        ncols=2,
    )
    return figure


def _label_events(axes: Any, events: dict[int, float]) -> None:
    """The largest first, leaving out a label that would run into one already placed."""
    placed: list[float] = []
    least_gap = np.ptp(axes.get_xlim()) / 42
    for epoch in sorted(events, key=lambda epoch: -events[epoch]):
        year = _year(epoch + 0.5)
        if all(abs(year - other) > least_gap for other in placed):
            placed.append(year)
            text = f"M{events[epoch]:.1f}, {month_label(epoch)}"
            axes.text(
                year,
                1.01,
                text,
                transform=axes.get_xaxis_transform(),
                rotation=90,
                ha="center",
                va="bottom",
                size=6,
            )


def _year(epoch: Any) -> Any:
    return 1980 + (epoch - parse_epoch("1980-01")) / 12
