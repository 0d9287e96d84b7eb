"""Figures of the events themselves: Figs. 2 and S2."""

from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gprl.core.basemap import is_on_map, lines_in
from gprl.core.grid import Box
from gprl.core.months import month_label, month_name
from gprl.core.words import counted
from gprl.figures.maps import HALO
from gprl.figures.paper.schematics import draw_spatial_weight, draw_temporal_weight
from gprl.figures.scales import magnitudes
from gprl.figures.style import BLUE, SMALLEST, VERMILION, new_figure, panel_title
from gprl.paper.earthquakes import earthquake_name
from gprl.paper.figure_data import read_figure_data
from gprl.paper.setup import ACTIVE_MONTH, QUIET_MONTH, YEAR_OF_EVENTS

_SHOWN_INDEX = 0.3


def index_definition(overview: str) -> Figure:
    """Fig. 2."""
    data, figure = read_figure_data(overview), new_figure(5.8)
    box = Box(*data.facts["box"])
    halves: Any = figure.subfigures(2, 1, height_ratios=(3.2, 2.6))
    above, below = halves
    months = {epoch: data.arrays[f"events {epoch}"] for epoch in (QUIET_MONTH, ACTIVE_MONTH)}
    scale = magnitudes([events[3] for events in months.values()], 0)
    clouds: Any = above.subplots(1, 2, subplot_kw={"projection": "3d", "computed_zorder": False})
    for number, (axes, (epoch, events)) in enumerate(zip(clouds, months.items(), strict=True)):
        events = events[:, np.argsort(events[3], kind="stable")]
        # Within one call, Matplotlib draws the nearest last. So each size of event gets its own.
        for size in np.unique(np.floor(events[3])):
            own = events[:, np.floor(events[3]) == size]
            style = {"linewidths": 0, "depthshade": False, "rasterized": True, "zorder": 2 + size}
            axes.scatter(
                *own[:3], s=0.5 + 0.5 * own[3] ** 2, c=scale.colours(scale.norm(own[3])), **style
            )
        for x, y in (line.T for line in lines_in(box, "coasts")):
            is_inside = is_on_map(box, x, y)
            axes.plot(np.where(is_inside, x, np.nan), y, 0, color="0.15", linewidth=0.5, zorder=5)
        for x, y, depth, size in events.T[-1:]:
            axes.plot(
                [x, x], [y, y], [depth, box.top - 24], color="black", linewidth=0.6, zorder=20
            )
            axes.plot(x, y, depth, "*", color=VERMILION, mec="white", mew=0.5, ms=11, zorder=21)
            name = f"largest: {earthquake_name(month_label(epoch), x, y, size)}"
            axes.text(x, y, box.top - 25, name, ha="center", path_effects=HALO, zorder=22)
        axes.set(xlim=(box.west, box.east), ylim=(box.south, box.north), zlim=(box.bottom, box.top))
        for axis, label in zip(
            (axes.xaxis, axes.yaxis, axes.zaxis),
            ("longitude (°)", "latitude (°)", "depth (km)"),
            strict=True,
        ):
            axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], prune="lower"))
            axis.set_label_text(label)
            axis.labelpad = -3
        axes.tick_params(pad=-1)
        axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], prune="both"))
        axes.set_box_aspect((1, 1, 0.55), zoom=0.9)
        panel_title(axes, number, f"{month_name(epoch)}: {counted(events.shape[1], 'earthquake')}")
    above.colorbar(
        ScalarMappable(scale.norm, scale.colours),
        ax=clouds,
        label="magnitude",
        shrink=0.6,
        pad=0.06,
    )
    left, right = below.subplots(1, 2)
    draw_spatial_weight(left)
    draw_temporal_weight(right)
    panel_title(left, 2, "In space: one month's events, by distance")
    panel_title(right, 3, "In time: past months, by age")
    return figure


def local_index_by_month(overview: str) -> Figure:
    """Fig. S2."""
    data, figure = read_figure_data(overview), new_figure(6.4)
    epochs = YEAR_OF_EVENTS
    top = max(0.5, *(data.arrays[f"local {epoch}"][1].max(initial=0) for epoch in epochs))
    for axes, epoch in zip(
        figure.subplots(len(epochs), sharex=True, sharey=True), epochs, strict=True
    ):
        days, values = data.arrays[f"local {epoch}"]
        shown = values >= _SHOWN_INDEX
        axes.vlines(days[shown], 0, values[shown], color=BLUE, linewidth=0.4)
        axes.plot(days[shown], values[shown], ".", markersize=2.5)
        text = f"{month_name(epoch)}\n{counted(shown.sum(), 'event')}"
        axes.text(1.01, 0.5, text, transform=axes.transAxes, va="center", size=SMALLEST)
    axes.set(
        xlim=(0, 31),
        ylim=(0.25, top + 0.05),
        yticks=[0.3, round(top - 0.05, 1)],
        xlabel="days into the month",
    )
    figure.axes[len(epochs) // 2].set_ylabel("local index, M / 10").set_in_layout(False)
    figure.axes[0].set_ylabel(" ")
    return figure
