"""The report's own pictures: the method in five steps, and one month of the map to explore."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import Colormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from gprl.catalog.model import read_catalog
from gprl.core.basemap import map_aspect
from gprl.core.grid import Box, Grid
from gprl.core.months import month_label, month_name, parse_epoch
from gprl.core.words import counted
from gprl.epochs.select import select_events
from gprl.figures.alarms import column_maximum
from gprl.figures.maps import base_map, show_layer
from gprl.figures.scales import ENERGY, INDEX, positive
from gprl.figures.style import BLUE, GREY, VERMILION, new_figure
from gprl.index.model import read_index
from gprl.judging.rivals import RECENT, RIVAL_NAMES
from gprl.paper.earthquakes import earthquake_name
from gprl.prediction.one_frame import read_prediction
from gprl.rule.files import read_rule_file
from gprl.studies.month_maps import read_month_maps, unpacked

_SMALL = 3.4  # inches wide
_STAR: dict[str, Any] = {"marker": "*", "color": "black", "markersize": 15, "linestyle": ""}
_STAR |= {"fillstyle": "none", "markeredgewidth": 0.8, "zorder": 5}


def step_events(catalog_file: str, prediction_file: str) -> Figure:
    frame = read_prediction(prediction_file).frame
    box = frame.grid.box
    events = select_events(read_catalog(catalog_file).events, box, frame.history)
    figure, axes = _small_map(
        box, f"{counted(len(events), 'earthquake')} before {month_name(frame.target)}"
    )
    points = box.unwrap(events["longitude"]), events["latitude"]
    axes.scatter(*points, 0.02 * events["mag"] ** 3.5, BLUE, alpha=0.5, lw=0, rasterized=True)
    return figure


def step_index(index_file: str) -> Figure:
    index = read_index(index_file)
    km, months = index.settings.pairs[-1]
    title = f"Smoothed over {km:g} km and {months:g} months"
    return _field(index.frame.grid, index.value[-1], title, "index", INDEX)


def step_energy(prediction_file: str) -> Figure:
    prediction = read_prediction(prediction_file)
    energy = prediction.cells["energy"].to_numpy()
    return _field(prediction.frame.grid, energy, "The rule's energy", "energy", ENERGY)


def step_search(prediction_file: str, rule_file: str) -> Figure:
    """The course of training; or, for a rule that has none, what it makes of the energy."""
    figure = new_figure(2.4, _SMALL)
    axes = figure.subplots()
    if history := read_rule_file(rule_file).get("history"):
        course = pd.DataFrame(history)
        axes.plot(course["generation"], course["objective"], ".-")
        axes.set(xlabel="generation", ylabel="error on the training month", ylim=(0, None))
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        axes.set_title("The best formula so far")
    else:
        cells = read_prediction(prediction_file).cells
        axes.plot(cells["energy"], cells["predicted"], ".", markersize=1.5, rasterized=True)
        axes.set(xlabel="a cell's energy", ylabel="its predicted magnitude")
        axes.set_title("What the stored formula predicts")
    return figure


def step_alarms(prediction_file: str) -> Figure:
    prediction = read_prediction(prediction_file)
    frame, summary = prediction.frame, prediction.summary
    figure, axes = _small_map(frame.grid.box, f"Alarms for {month_name(frame.target)}")
    predicted = column_maximum(frame.grid, prediction.cells["predicted"])
    alarmed = np.flatnonzero(predicted > summary["cost_settings"]["threshold"])
    style: dict[str, Any] = {"color": VERMILION, "markersize": 2.5, "rasterized": True}
    x, y = (centres[alarmed] for centres in frame.grid.centres[:2])
    axes.plot(x, y, "s", label="alarm", zorder=1.5, **style)
    for event in summary["matches"][:1]:
        point = event["longitude"], event["latitude"]
        name = earthquake_name(month_label(frame.target), *point, event["observed"])
        axes.plot(*point, label=f"what came: {name}", **_STAR)
    figure.legend(loc="outside upper center", ncols=2, columnspacing=0.8, handletextpad=0.1)
    return figure


def one_month(maps_file: str) -> Figure:
    """The typical rule in the month of the largest target, or else in the last month."""
    maps = read_month_maps(maps_file)
    box, still = Box(*maps["box"]), maps["still"]
    figure = new_figure(min(0.9 + 3.2 * map_aspect(box), 5.5))
    if not still:
        figure.text(0.5, 0.5, "The catalog has no month after the training month.", ha="center")
        return figure
    month = next(each for each in maps["months"] if each["month"] == still["month"])
    points = [each["point"] for each in maps["targets"] if each["time"][:7] == still["month"]]
    own, share = maps["rules"][maps["typical"]]["name"], month["shares"][maps["typical"]]
    panels = (
        ("rule", f"The rule {own}", VERMILION),
        (RECENT, RIVAL_NAMES[RECENT].capitalize(), BLUE),
    )
    keys: list[Any] = []
    for axes, (name, title, colour) in zip(figure.subplots(1, 2), panels, strict=True):
        zone, extent = unpacked(still[name]).reshape(maps["rival_shape"]), box.edges[:4]
        axes.contourf(zone, [0.5, 1.5], colors=colour, alpha=0.55, extent=extent, origin="lower")
        base_map(axes, box, min(3, 4.3 / map_aspect(box)))
        axes.set_title(f"{title}, {month_name(parse_epoch(still['month']))}")
        axes.plot(*np.reshape(month["events"], (-1, 3)).T[:2], ".", color=GREY, markersize=2.5)
        axes.plot(*np.reshape(points, (-1, 3)).T[:2], **_STAR)
        whose = "the rule's" if name == "rule" else "the rival's"
        keys.append(Patch(color=colour, alpha=0.55, label=f"{whose} zone: {share:.1%} of the map"))
    if points:
        name = earthquake_name(still["month"], *max(points, key=lambda point: point[2]))
        keys.append(Line2D([], [], label=f"earthquake to catch; the largest: {name}", **_STAR))
    keys.append(Line2D([], [], marker=".", color=GREY, linestyle="", label="other earthquakes"))
    figure.legend(handles=keys, loc="outside upper center", ncols=2)
    return figure


def _small_map(box: Box, title: str) -> tuple[Figure, Axes]:
    figure = new_figure(min(0.75 + 2.8 * map_aspect(box), 4), _SMALL)
    axes = figure.subplots()
    base_map(axes, box, min(2.2, 3.2 / map_aspect(box)))
    axes.set_title(title)
    return figure, axes


def _field(grid: Grid, values: np.ndarray, title: str, label: str, colours: Colormap) -> Figure:
    """The greatest value over depth."""
    figure, axes = _small_map(grid.box, title)
    on_map = column_maximum(grid, np.nan_to_num(values))
    scale = positive([on_map], colours, label)
    image = show_layer(axes, grid, on_map.clip(scale.norm.vmin or 0), scale.norm, colours)
    figure.colorbar(image, label=f"{label} (no unit)", shrink=0.7, extend=scale.extend)
    return figure
