"""Figures of the events themselves: Figs. 2 and S2."""

from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure

from gprl.core.basemap import map_aspect
from gprl.core.grid import Box
from gprl.core.months import month_label, month_name
from gprl.core.words import counted
from gprl.figures.maps import base_map
from gprl.figures.paper.schematics import draw_spatial_weight, draw_temporal_weight
from gprl.figures.scales import magnitudes
from gprl.figures.style import BLUE, SMALLEST, VERMILION, new_figure, panel_title
from gprl.paper.earthquakes import earthquake_name
from gprl.paper.figure_data import read_figure_data
from gprl.paper.setup import ACTIVE_MONTH, QUIET_MONTH, YEAR_OF_EVENTS

_SHOWN_INDEX = 0.3
_LARGEST: dict[str, Any] = {"marker": "*", "color": VERMILION, "ms": 12, "fillstyle": "none"}
_LARGEST |= {"markeredgewidth": 0.7, "zorder": 4}


def index_definition(overview: str) -> Figure:
    """Fig. 2."""
    data, figure = read_figure_data(overview), new_figure(6.3)
    box = Box(*data.facts["box"])
    halves: Any = figure.subfigures(2, 1, height_ratios=(3.8, 2.5))
    above, below = halves
    months = {epoch: data.arrays[f"events {epoch}"] for epoch in (QUIET_MONTH, ACTIVE_MONTH)}
    scale = magnitudes([events[3] for events in months.values()], 0)
    grid = above.subplots(2, 2, height_ratios=(3, 0.8))
    for number, ((on_map, section), (epoch, events)) in enumerate(
        zip(grid.T, months.items(), strict=True)
    ):
        x, y, depth, size = events[:, np.argsort(events[3], kind="stable")]
        dots = {"s": 0.5 + 0.5 * size**2, "c": scale.colours(scale.norm(size)), "linewidths": 0}
        base_map(on_map, box, 2.1)
        on_map.scatter(x, y, zorder=3, rasterized=True, **dots)
        section.scatter(x, depth, rasterized=True, **dots)
        section.set(xlim=(box.west, box.east), ylim=(box.bottom, box.top), ylabel="depth (km)")
        section.set_xticks(on_map.get_xticks())
        section.xaxis.set_major_formatter(on_map.xaxis.get_major_formatter())
        section.set_box_aspect(map_aspect(box) * 0.8 / 3)  # as wide as the map
        title = f"{month_name(epoch)}: {counted(len(x), 'earthquake')}"
        if len(x):
            on_map.plot(x[-1], y[-1], **_LARGEST)
            section.plot(x[-1], depth[-1], **_LARGEST)
            name = earthquake_name(month_label(epoch), x[-1], y[-1], size[-1])
            title += f"\nstar: the largest, {name}"
        panel_title(on_map, number, title)
    above.colorbar(
        ScalarMappable(scale.norm, scale.colours), ax=grid, label="magnitude", shrink=0.6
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
