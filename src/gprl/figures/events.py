"""Figures of the events themselves: Figs. 2 and S2, and the summary of any catalog."""

from typing import Any, cast

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from gprl.catalog.model import event_times, read_catalog
from gprl.evaluation.study import read_study
from gprl.figures.maps import base_map
from gprl.figures.schematics import draw_spatial_weight, draw_temporal_weight
from gprl.figures.style import BLUE, COLOURS, new_figure, panel_title
from gprl.grid import Box
from gprl.months import month_name

_SHOWN_INDEX = 0.3


def index_definition(overview: str) -> Figure:
    """Fig. 2."""
    study, figure = read_study(overview), new_figure(5.8)
    box = Box(*study.facts["box"])
    halves: Any = figure.subfigures(2, 1, height_ratios=(3.2, 2.6))
    above, below = halves
    months = {epoch: study.arrays[f"events {epoch}"] for epoch in (10470, 10474)}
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
    study, figure = read_study(overview), new_figure(6.4)
    epochs = range(10465, 10477)
    top = max(0.5, *(study.arrays[f"local {epoch}"][1].max(initial=0) for epoch in epochs))
    for axes, epoch in zip(
        figure.subplots(len(epochs), sharex=True, sharey=True), epochs, strict=True
    ):
        days, values = study.arrays[f"local {epoch}"]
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


def catalog_summary(catalog_file: str, regions: dict[str, list[float]]) -> Figure:
    events, figure = read_catalog(catalog_file).events, new_figure(3.4, 8)
    boxes = {name: Box(*edges) for name, edges in regions.items()}
    # Longitudes are taken round the first region, so that one across the date line stays whole.
    anchor = next(iter(boxes.values()))
    x, y = anchor.unwrap(events["longitude"]), events["latitude"].to_numpy()
    wests = {name: float(anchor.unwrap(box.west)) for name, box in boxes.items()}
    xs = [
        x.min(),
        x.max(),
        *wests.values(),
        *(wests[name] + box.extent[0] for name, box in boxes.items()),
    ]
    ys = [y.min(), y.max(), *(edge for box in boxes.values() for edge in (box.south, box.north))]
    whole = Box(min(xs) - 0.5, max(xs) + 0.5, max(min(ys) - 0.5, -90), min(max(ys) + 0.5, 90), 0, 1)

    on_map, in_time = figure.subplots(1, 2, width_ratios=(1, 1.45))
    extent = [(whole.west, whole.east), (whole.south, whole.north)]
    years = 1970 + (event_times(events) - np.datetime64("1970")) / np.timedelta64(31_556_952, "s")
    magnitudes = (
        np.arange(np.floor(events["mag"].min() * 10) - 0.5, events["mag"].max() * 10 + 1.5) / 10
    )
    for axes, points, bins in (
        (on_map, (x, y), [np.linspace(*ends, 141) for ends in extent]),
        (in_time, (years, events["mag"]), [160, magnitudes]),
    ):
        counts, *edges = np.histogram2d(points[0], points[1], cast(Any, bins))
        mesh = axes.pcolormesh(
            *edges,
            np.ma.masked_equal(counts.T, 0),
            cmap="cividis",
            norm=LogNorm(1, max(10, counts.max())),
            rasterized=True,
        )
        figure.colorbar(mesh, label="events in bin", shrink=0.7, aspect=25)
    base_map(on_map, whole)
    for number, (name, box) in enumerate(boxes.items()):
        style: dict[str, Any] = {
            "color": COLOURS[(number + 1) % len(COLOURS)],
            "linestyle": ("-", "--", ":")[number % 3],
        }
        on_map.add_patch(
            Rectangle(
                (wests[name], box.south), *box.extent[:2], fill=False, zorder=3, label=name, **style
            )
        )
    on_map.legend(loc="upper center", bbox_to_anchor=(0.5, -0.08), ncols=3)
    in_time.set(xlabel="year", ylabel="magnitude")
    in_time.ticklabel_format(useOffset=False)
    panel_title(on_map, 0, "Epicentres and regions")
    panel_title(in_time, 1, f"Magnitude against time, {len(events):,} events")
    return figure
