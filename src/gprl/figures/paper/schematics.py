"""Our own drawings of the paper's ideas: Figs. 1, 2C-D, S1, S6 and S14. They show no data."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyBboxPatch, Rectangle

from gprl.core.months import month_name
from gprl.figures.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SMALLEST,
    VERMILION,
    WIDTH,
    new_figure,
    panel_title,
)
from gprl.paper.setup import QUIET_HISTORY

Point = tuple[float, float]

_STAGES = [
    (
        "Information index",
        BLUE,
        "Catalog\nplace, depth, magnitude",
        "Local index\nM / 10 for each event",
        "Spatial index\nGaussian of range L",
        "Spatio-temporal index\nhalf Gaussian of range T",
    ),
    (
        "Pseudo quantities, from the index alone",
        GREEN,
        "Released energy E\na curve on each index",
        "Power P\nrate of the energy",
        "Gradient of P\ngeodetic axes",
        "Vorticity $\\omega$\ncurl of that gradient",
    ),
    (
        "Rule learning",
        ORANGE,
        "Candidate rules\neach with its own curves",
        "Predicted magnitude\ncurves of E, P and $\\omega$",
        "Cost\nmagnitude, place, count",
        "Breeding\nfitness picks the parents",
    ),
    (
        "Memory",
        PURPLE,
        "Last generation\nstored with its fitness",
        "Prior of the next frame\nBayesian update",
        "Best rule\na readable formula",
        "Feasibility test\nanother region or month",
    ),
]


def architecture() -> Figure:
    """Fig. 1."""
    figure, axes = _canvas(5.9)
    heights = (5.12, 3.82, 2.52, 0.62)
    for row, (y, (title, colour, *steps)) in enumerate(zip(heights, _STAGES, strict=True)):
        below = 1.06 if row == 2 else 0.46  # the learning has a second line of boxes
        band = Rectangle((0.05, y - below), 6.98, 0.68 + below, color=to_rgba(colour, 0.08), lw=0)
        axes.add_patch(band)
        axes.text(0.15, y + 0.5, rf"$\mathbf{{{'ABCD'[row]}}}$  {title}", va="center", size=8.5)
        for column, text in enumerate(steps):
            x = 0.92 + 1.7 * column
            _box(axes, (x, y), text, colour, 1.46)
            if column and (row, column) != (3, 2):  # the memory has two separate uses
                _arrow(axes, (x - 0.96, y), (x - 0.74, y))
        if row:
            _arrow(axes, (3.47, y + 0.86), (3.47, y + 0.56), linewidth=1.6)
    _path(
        axes, [(6.02, 2.8), (6.02, 2.9), (1.25, 2.9), (1.25, 2.8)], "next generation", (5.2, 2.93)
    )
    _box(axes, (4.32, 1.78), "Scientist in the loop\nsays what a good fit is", VERMILION, 1.46)
    _arrow(axes, (4.32, 2.06), (4.32, 2.24), color=VERMILION)
    _path(
        axes,
        [(2.62, 0.9), (2.62, 1.78), (0.92, 1.78), (0.92, 2.24)],
        "feedback: it starts\nthe next training",
        (1.75, 1.5),
        PURPLE,
    )
    _path(axes, [(6.02, 0.9), (6.02, 1.78), (5.06, 1.78)], "results", (5.6, 1.82), VERMILION)
    return figure


def approaches() -> Figure:
    """Fig. S1."""
    figure, axes = _canvas(3.4, 6)
    views = [
        ((1.2, 2.8), "From the bottom up\nfriction, fluids, heat;\nsimulated earthquakes", BLUE),
        ((4.8, 2.8), "From the top down\nsatellite radar, GPS,\ndense networks", GREEN),
        ((1.2, 0.6), "Statistical laws\nGutenberg-Richter, Omori;\nforecasts of rates", ORANGE),
        ((4.8, 0.6), "Learned from data\nblack-box networks;\nglass-box rules (this work)", PURPLE),
    ]
    axes.add_patch(Circle((3, 1.7), 0.6, facecolor=to_rgba(VERMILION, 0.15), edgecolor=VERMILION))
    axes.text(3, 1.7, "Earthquakes", ha="center", va="center", size=9, weight="bold")
    for (x, y), text, colour in views:
        _box(axes, (x, y), text, colour, 1.9, 0.75)
        side, level = np.sign(x - 3), np.sign(y - 1.7)
        _arrow(axes, (x - 0.75 * side, y - 0.42 * level), (3 + 0.54 * side, 1.7 + 0.34 * level))
    return figure


def epoch_frames() -> Figure:
    """Fig. S6."""
    figure, axes = _canvas(2.7)
    width, left = 0.44, 0.7
    for frame in range(3):
        y = 2.15 - 0.72 * frame
        axes.text(0.1, y + 0.15, f"Frame {frame + 1}", va="center")
        for month in range(12):
            target = month == 11
            style: dict[str, Any] = {
                "facecolor": to_rgba(VERMILION if target else BLUE, 0.2),
                "linestyle": "--" if target else "-",
            }
            x = left + (frame + month) * width
            axes.add_patch(Rectangle((x, y), width, 0.3, edgecolor=GREY, linewidth=0.7, **style))
            axes.text(
                x + width / 2,
                y + 0.15,
                "{:.3}\n{}".format(*month_name(QUIET_HISTORY.start + frame + month).split()),
                ha="center",
                va="center",
                size=SMALLEST,
            )
        if frame:
            _arrow(axes, (3.2, y + 0.69), (3.2, y + 0.33))
            axes.text(
                3.3, y + 0.51, "the best generation becomes the prior", va="center", color=GREY
            )
    axes.text(left + 5.5 * width, 2.52, "history: makes the index", ha="center", color=BLUE)
    axes.text(left + 11.5 * width, 2.52, "target: scores the rule", ha="center", color=VERMILION)
    _arrow(axes, (left, 0.42), (left + 14 * width, 0.42))
    axes.text(left + 7 * width, 0.22, "time", ha="center")
    return figure


def error_measure() -> Figure:
    """Fig. S14."""
    figure = new_figure(2.2)
    cases = [
        ("The two errors", 0.72, 0.55),
        ("Wrong place", 0.85, 0.85),
        ("Wrong magnitude", 0.3, 0.3),
        ("Good prediction", 0.3, 0.8),
    ]
    for number, (axes, (title, x, height)) in enumerate(
        zip(figure.subplots(1, 4), cases, strict=True)
    ):
        for at, top, colour, marker, label in (
            (0.2, 0.85, VERMILION, "*", "observed earthquake"),
            (x, height, BLUE, "s", "nearest alarm"),
        ):
            axes.vlines(at, 0, top, color=colour)
            axes.plot(
                at, top, marker, color=colour, markersize=10 if marker == "*" else 5, label=label
            )
        axes.set(xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[], xlabel="place", ylabel="magnitude")
        panel_title(axes, number, title)
    first = figure.axes[0]
    _arrow(first, (0.2, 0.15), (0.72, 0.15), arrowstyle="<|-|>")
    _arrow(first, (0.72, 0.58), (0.72, 0.85), arrowstyle="<|-|>")
    first.plot([0.26, 0.72], [0.85, 0.85], ":", color=GREY, linewidth=0.7)
    first.text(0.46, 0.19, "distance", ha="center")
    first.text(0.76, 0.7, r"$\Delta M$", va="center")
    figure.legend(*first.get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure


def draw_spatial_weight(axes: Axes) -> None:
    """Fig. 2C."""
    x, y = np.meshgrid(np.linspace(-4, 4, 161), np.linspace(-2.6, 2.6, 105))
    axes.imshow(np.exp(-(x**2 + y**2) / 2), extent=(-4, 4, -2.6, 2.6), cmap="Blues", vmax=1.8)
    axes.add_patch(Circle((0, 0), 1, fill=False, linestyle="--", color=GREY, linewidth=0.7))
    axes.add_patch(
        Rectangle((-0.22, -0.22), 0.44, 0.44, facecolor="white", edgecolor="black", zorder=4)
    )
    events = np.array(
        [
            (-0.7, 0.5, 40),
            (1.4, 1.0, 110),
            (-2.0, -1.0, 70),
            (0.5, -1.6, 30),
            (-3.1, 1.6, 120),
            (3.2, -0.5, 45),
        ]
    )
    for ex, ey, _ in events:
        axes.plot(
            [0, ex],
            [0, ey],
            color="black",
            linewidth=0.3 + 2.5 * np.exp(-(ex**2 + ey**2) / 2),
            alpha=0.6,
        )
    axes.scatter(*events.T, color=VERMILION, zorder=3)
    pointer: dict[str, Any] = {"arrowstyle": "-", "linewidth": 0.5, "color": GREY}
    axes.annotate("cell", (0.2, -0.2), (0.3, -0.55))
    axes.annotate("range L", (0, 1), (-0.9, 2), arrowprops=pointer)
    axes.text(1.8, 1.3, "event; a thicker\nline weighs more")
    axes.set(xlabel="distance, in units of L", ylabel="distance, in units of L")


def draw_temporal_weight(axes: Axes) -> None:
    """Fig. 2D."""
    months, smooth = np.arange(-12, 1), np.linspace(-12.5, 0, 200)
    for range_months, colour, line in ((6, GREEN, "--"), (3, BLUE, "-")):  # those of Table S2
        axes.plot(months, np.exp(-((months / range_months) ** 2) / 2), ".", color=colour)
        curve = np.exp(-((smooth / range_months) ** 2) / 2)
        axes.plot(smooth, curve, line, color=colour, label=f"T = {range_months} months")
    axes.bar(1, 1, fill=False, edgecolor=VERMILION, linestyle="--")
    axes.text(
        1,
        0.5,
        "target month: no weight",
        rotation=90,
        ha="center",
        va="center",
        color=VERMILION,
        size=SMALLEST,
    )
    axes.legend(loc="upper left", title="half Gaussians")
    axes.set(
        xlabel="months from the present epoch", ylabel="relative weight", xticks=range(-12, 1, 4)
    )


def _canvas(height: float, width: float = WIDTH) -> tuple[Figure, Axes]:
    """Axes measured in inches."""
    figure = new_figure(height, width, automatic_layout=False)
    share = height / figure.get_size_inches()[1]
    axes = figure.add_axes((0, 1 - share, 1, share))
    axes.set(xlim=(0, width), ylim=(0, height))
    axes.set_axis_off()
    return figure, axes


def _box(
    axes: Axes, centre: Point, text: str, colour: str, width: float, height: float = 0.54
) -> None:
    """The first line of `text` is the heading."""
    (x, y), (heading, _, rest) = centre, text.partition("\n")
    corner = (x - width / 2, y - height / 2)
    axes.add_patch(
        FancyBboxPatch(
            corner,
            width,
            height,
            "round,pad=0,rounding_size=0.06",
            facecolor="white",
            edgecolor=colour,
        )
    )
    axes.text(x, y + height / 2 - 0.17, heading, ha="center", va="center", weight="bold", size=7)
    axes.text(x, y + height / 2 - 0.29, rest, ha="center", va="top", size=7)


def _path(axes: Axes, corners: list[Point], words: str, at: Point, colour: str = GREY) -> None:
    """An arrow with corners, and words above the point `at`."""
    axes.plot(*zip(*corners[:-1], strict=True), color=colour, linewidth=0.9)
    _arrow(axes, *corners[-2:], color=colour)
    axes.text(*at, words, ha="center", va="bottom", size=SMALLEST)


def _arrow(axes: Axes, start: Point, end: Point, **style: Any) -> None:
    defaults = {"arrowstyle": "-|>", "color": GREY, "linewidth": 0.9, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=defaults | style)
