"""Figures of the events themselves: Figs. 2 and S2."""

from typing import Any

from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gprl.core.grid import Box
from gprl.core.months import month_name
from gprl.figures.paper.schematics import draw_spatial_weight, draw_temporal_weight
from gprl.figures.style import BLUE, new_figure, panel_title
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
    norm = Normalize(0, max(events[3].max(initial=1) for events in months.values()))
    clouds: Any = above.subplots(1, 2, subplot_kw={"projection": "3d"})
    for number, (axes, (epoch, events)) in enumerate(zip(clouds, months.items(), strict=True)):
        axes.scatter(
            *events[:3],
            s=0.5 + 0.7 * events[3] ** 2,
            c=events[3],
            cmap="viridis_r",
            norm=norm,
            linewidths=0,
            depthshade=False,
            rasterized=True,
        )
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
        axes.set_box_aspect((1, 1, 0.55), zoom=0.9)
        panel_title(
            axes, number, f"{month_name(epoch)} (epoch {epoch}), {events.shape[1]:,} events"
        )
    above.colorbar(
        ScalarMappable(norm, "viridis_r"), ax=clouds, label="magnitude", shrink=0.6, pad=0.06
    )
    left, right = below.subplots(1, 2)
    draw_spatial_weight(left)
    draw_temporal_weight(right)
    panel_title(left, 2, "Spatial index: one month's events, weighted by distance")
    panel_title(right, 3, "Spatio-temporal index: past months, weighted by age")
    return figure


def local_index(overview: str) -> Figure:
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
        text = f"{month_name(epoch)}\nepoch {epoch}: {shown.sum():,} events"
        axes.text(1.01, 0.5, text, transform=axes.transAxes, va="center", size=6.5)
    axes.set(
        xlim=(0, 31),
        ylim=(0.25, top + 0.05),
        yticks=[0.3, round(top - 0.05, 1)],
        xlabel="days into the month",
    )
    figure.axes[len(epochs) // 2].set_ylabel("local index, M / 10").set_in_layout(False)
    figure.axes[0].set_ylabel(" ")
    return figure
