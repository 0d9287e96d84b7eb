"""The pictures of `gprl explain`: the earthquakes behind one cell, and the rule's curves."""

from typing import Any, cast

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from gprl.core.grid import Box
from gprl.core.months import epoch_start, month_name, parse_epoch
from gprl.core.storage import PathLike, read_json
from gprl.core.words import magnitude_text
from gprl.figures.maps import base_map
from gprl.figures.style import (
    BLUE,
    GREY,
    ORANGE,
    SMALLEST,
    VERMILION,
    figure_key,
    is_for_phone,
    panel_grid,
    panel_title,
)
from gprl.prediction.explanation import Curve, ExplainedCell, earthquake_table

_CELL: dict[str, Any] = {"marker": "s", "color": "black", "fillstyle": "none", "linestyle": ""}
_DOT: dict[str, Any] = {"marker": "o", "linestyle": "", "markersize": 5}
_PALE, _LEAST_DEGREES = "0.8", 0.15
_DISC_SHARE = 0.07  # of a panel's side, which a numbered disc takes
_LINEAR_UP_TO = 50  # the bars of larger magnitudes need a logarithmic axis


def earthquakes(source: ExplainedCell | PathLike) -> Figure:
    """What leaving each one out would do, where they were, and when."""
    cell = _read(source)
    listed, nearby = earthquake_table(cell), pd.DataFrame(cell["nearby"])
    is_decisive = listed["in_group"] & cell["group"]["ends_alarm"]
    listed["colour"] = np.where(is_decisive, VERMILION, BLUE)
    figure, (bars, on_map, in_time) = panel_grid(3, 3, 2.7, 0.5)
    _bars(bars, cell, listed)
    _map(on_map, cell, listed, nearby)
    _times(in_time, cell, listed, nearby)
    month = month_name(parse_epoch(cell["target"]))
    panel_title(bars, 0, f"For {month}")
    panel_title(on_map, 1, "Where they were")
    panel_title(in_time, 2, "When they were")
    marks = {"the cell that is explained": Line2D([], [], **_CELL)}
    for words, colour, is_shown in (
        ("without all of these, no alarm", VERMILION, is_decisive.any()),
        (
            "earthquakes that matter next" if is_decisive.any() else "earthquakes that matter most",
            BLUE,
            not is_decisive.all(),
        ),
        ("other earthquakes nearby", _PALE, len(nearby)),
    ):
        if is_shown:
            marks[words] = Line2D([], [], color=colour, **_DOT)
    matters = "" if len(listed) else ": no single earthquake matters"
    figure_key(figure, marks, 2, f"The rule '{cell['rule']}'{matters}".replace("$", r"\$"))
    return figure


def _bars(axes: Axes, cell: ExplainedCell, listed: pd.DataFrame) -> None:
    rows, count = [("as it is", cell["predicted"], "black")], cell["group"]["earthquakes"]
    if count > 1:
        rows.append(
            (
                f"without no. 1 {'and' if count == 2 else 'to'} {count}",
                cell["group"]["without"],
                listed["colour"][0],
            )
        )
    rows += [
        (f"without no. {row.Index + 1}", row.without, row.colour) for row in listed.itertuples()
    ]
    names, values, colours = zip(*rows, strict=True)
    drawn = axes.barh(names, values, 0.7, color=colours)
    backing = {"facecolor": "white", "linewidth": 0, "pad": 0.5}
    axes.bar_label(drawn, [*map(magnitude_text, values)], padding=2, size=SMALLEST, bbox=backing)
    axes.axvline(cell["threshold"], color=GREY, linestyle="--", linewidth=0.8)
    if max(map(abs, values)) > _LINEAR_UP_TO:
        axes.set_xscale("symlog", linthresh=10)
    axes.margins(x=0.35)
    axes.invert_yaxis()
    axes.tick_params(left=False)
    axes.set_xlabel(f"predicted magnitude\n(dashes: alarm above M{cell['threshold']:g})")


def _map(axes: Axes, cell: ExplainedCell, listed: pd.DataFrame, nearby: pd.DataFrame) -> None:
    """A square round the cell and the listed earthquakes."""
    unwrap, (x, y) = Box(*cell["box"]).unwrap, (cell["longitude"], cell["latitude"])
    narrowing = max(np.cos(np.radians(y)), 0.05)
    apart = np.r_[
        narrowing * (unwrap(listed["longitude"]) - x), listed["latitude"].to_numpy(float) - y
    ]
    reach = max(_LEAST_DEGREES, 1.25 * np.abs(apart).max(initial=0))
    across = min(reach / narrowing, 180)
    base_map(axes, Box(x - across, x + across, max(y - reach, -90), min(y + reach, 90), 0, 1), 1.6)
    axes.plot(x, y, markersize=13, zorder=6, **_CELL)
    _numbered(axes, listed, nearby, lambda rows: (unwrap(rows["longitude"]), rows["latitude"]))


def _times(axes: Axes, cell: ExplainedCell, listed: pd.DataFrame, nearby: pd.DataFrame) -> None:
    start = epoch_start(parse_epoch(cell["target"]))

    def point(rows: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
        times = np.array(rows["time"].astype(str).str.rstrip("Z"), "datetime64[us]")
        return (start - times) / np.timedelta64(1, "D") / 30.44, rows["mag"].to_numpy(float)

    oldest, sizes = max(2, 1.2 * point(listed)[0].max(initial=0)), [*listed["mag"], *nearby["mag"]]
    axes.set(xlim=(oldest, -0.06 * oldest), ylim=(min(sizes) - 0.3, max(sizes) + 0.3))
    _numbered(axes, listed, nearby, point)
    axes.set_ylabel("magnitude")
    axes.set_xlabel("months earlier")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))


def _numbered(axes: Axes, listed: pd.DataFrame, nearby: pd.DataFrame, point: Any) -> None:
    """Where earthquakes crowd, only the one that matters most gets its number."""
    axes.plot(*point(nearby), "o", color=_PALE, markersize=3, markeredgewidth=0, zorder=2.5)
    spans, taken = np.ptp([axes.get_xlim(), axes.get_ylim()], axis=1), np.empty((0, 2))
    for number, (x, y, colour) in enumerate(zip(*point(listed), listed["colour"], strict=True), 1):
        axes.plot(x, y, color=colour, markeredgecolor="white", mew=0.3, zorder=4, **_DOT)
        if not (np.abs(taken - (x, y)) < _DISC_SHARE * spans).all(axis=1).any():
            taken = np.vstack([taken, (x, y)])
            disc = {"boxstyle": "circle,pad=0.12", "fc": colour, "ec": "white", "linewidth": 0.4}
            style: dict[str, Any] = {"ha": "center", "va": "center", "color": "white", "bbox": disc}
            axes.text(x, y, str(number), size=SMALLEST, zorder=5, **style)


def curves(source: ExplainedCell | PathLike) -> Figure:
    learned = _read(source)["curves"]
    figure, panels = panel_grid(len(learned), 4, 1.35 if is_for_phone() else 1.8, 0.3)
    for number, (axes, curve) in enumerate(zip(panels, learned, strict=True)):
        _curve(axes, curve)
        panel_title(
            axes,
            number,
            f"{curve['name']}\n{curve['input']:.3g} gives {curve['output']:.3g}".replace(
                "$", r"\$"
            ),
        )
    marks = {
        "the learned curve": Line2D([], [], color=BLUE),
        "this cell": Line2D([], [], color=VERMILION, **_DOT),
        "the range of all cells this month": Patch(color=ORANGE, alpha=0.25, linewidth=0),
    }
    figure_key(figure, marks, 3)
    return figure


def _curve(axes: Axes, curve: Curve) -> None:
    x, y = curve["x"], np.clip(curve["y"], -1e100, 1e100)
    axes.plot(x, y, color=BLUE)
    axes.axvspan(max(curve["lowest"], x[0]), curve["highest"], color=ORANGE, alpha=0.25, lw=0)
    own = max(curve["input"], x[0]), np.clip(curve["output"], -1e100, 1e100)
    axes.plot(*own, color=VERMILION, clip_on=False, zorder=3, **_DOT)
    if curve["of_index"]:
        axes.set(xscale="log", xlabel="index", ylabel="energy added")
        axes.xaxis.get_major_locator().set_params(numticks=4)  # type: ignore[call-arg]
    else:
        is_energy = curve["name"] == "energy"
        axes.set(xlabel="sum of the energy" if is_energy else "scaled to 0 to 1", ylabel="factor")


def _read(source: ExplainedCell | PathLike) -> ExplainedCell:
    if isinstance(source, dict):
        return source
    return cast(ExplainedCell, read_json(source, "explanation"))
