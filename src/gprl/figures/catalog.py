"""Any catalog at a glance."""

from typing import Any, cast

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gprl.catalog.model import event_times, may_lie_in, read_catalog
from gprl.core.basemap import map_aspect
from gprl.core.grid import Box
from gprl.figures.maps import base_map
from gprl.figures.scales import RATE
from gprl.figures.style import COLOURS, new_figure, panel_title


def catalog_summary(catalog_file: str, regions: dict[str, list[float]], only_these: bool) -> Figure:
    events, figure = read_catalog(catalog_file).events, new_figure(3.4)
    boxes = {name: Box(*edges) for name, edges in regions.items()}
    if only_these:
        events = events[np.any([may_lie_in(events, box) for box in boxes.values()], axis=0)]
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

    on_map, in_time = figure.subplots(1, 2, width_ratios=(1, 1.1))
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
            cmap=RATE,
            norm=LogNorm(0.3, max(10, counts.max())),
            rasterized=True,
        )
        figure.colorbar(mesh, label="events in bin", shrink=0.7, aspect=25)
    base_map(on_map, whole, min(2.2, 2.3 / map_aspect(whole)))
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
    on_map.legend(loc="upper center", bbox_to_anchor=(0.5, -0.08), ncols=2)
    in_time.set(xlabel="year", ylabel="magnitude")
    in_time.ticklabel_format(useOffset=False)
    panel_title(on_map, 0, "Epicentres and regions")
    panel_title(in_time, 1, f"Magnitude against time, {len(events):,} events")
    return figure
