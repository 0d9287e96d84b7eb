"""Rows of map panels, laid out in inches so that fixed aspects leave no gaps or overlaps."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, LogNorm
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from gprl.core.basemap import lines_in, map_aspect
from gprl.core.grid import Box, Grid
from gprl.figures.maps import FAULT_LINE, base_map, show_layer
from gprl.figures.scales import Scale
from gprl.figures.style import FOOTER, SMALLEST, WIDTH, new_figure, panel_title

# Inches: beside a panel with and without latitudes, above it, and below it.
_LEFT, _GAP, _TITLE, _TICKS, _BAR, _LINE = 0.46, 0.16, 0.36, 0.24, 0.6, 0.125
_LEAST_CELL, _KEY_ROW, _BANNER = 0.92, 0.16, 0.45


class Sheet:
    """Under each panel is room for `note_lines` of text, and in `bar_rows` for a colour bar."""

    def __init__(
        self,
        box: Box | list[Box],
        columns: int,
        rows: int = 1,
        note_lines: int = 0,
        width: float = WIDTH,
        tallest: float = 4.6,
        bar_rows: Collection[int] | None = None,
        key: Sequence[Any] = (),
        room_below: float = 0,
        least_width: float = 4.6,
    ) -> None:
        """`box` is one for all panels, or one for each column. `key` has a legend's handles."""
        self._boxes = box if isinstance(box, list) else [box] * columns
        self._gaps = [
            _LEFT if n == 0 or self._boxes[n] != self._boxes[n - 1] else _GAP
            for n in range(columns)
        ]
        aspects = np.array([map_aspect(each) for each in self._boxes])
        room = width - sum(self._gaps) - _GAP
        least = min(_LEAST_CELL + 0.5 * bool(note_lines), room / columns)
        heights = np.linspace(tallest, 0.05, 400)
        self._height = next(
            h for h in heights if np.maximum(h / aspects, least).sum() <= room + 1e-9
        )
        self._widths = self._height / aspects
        cells = np.maximum(self._widths, least)
        self._lefts = np.cumsum(np.add(self._gaps, np.r_[0, cells[:-1]]))
        total = self._lefts[-1] + cells[-1] + _GAP
        self._lefts += max(0, least_width - total) / 2
        total = max(total, least_width)

        self._notes = _LINE * note_lines + 0.08 * bool(note_lines)
        has_bar = [bar_rows is None or row in bar_rows for row in range(rows)]
        tall = _TITLE + self._height + _TICKS + self._notes + _BAR * np.array(has_bar)
        self._bottoms = FOOTER + room_below + tall.sum() - np.r_[0, np.cumsum(tall)[:-1]]
        self._bottoms -= _TITLE + self._height
        if any(lines_in(each, "faults") for each in self._boxes):
            key = [*key, Line2D([], [], label="main faults", **FAULT_LINE)]
        key_columns = int(total / 2.2)
        key_height = _KEY_ROW * math.ceil(len(key) / key_columns) + 0.1 * bool(key)
        self.figure = new_figure(
            tall.sum() + room_below + key_height, total, automatic_layout=False
        )
        if key:
            self.figure.legend(handles=key, loc="upper center", ncols=key_columns)
        self.count, self._gaps_left = 0, 0
        self._is_single = columns * rows == 1

    def panel(self, title: str, box: Box | None = None) -> Axes:
        """The next map, left to right and then down. Another `box` is fitted into the same room."""
        row, self._column = divmod(self.count + self._gaps_left, len(self._boxes))
        self._bottom, column = self._bottoms[row], self._column
        axes = self.axes(self._lefts[column], self._bottom, self._widths[column], self._height)
        inches = min(self._widths[column], self._height / map_aspect(box or self._boxes[column]))
        base_map(axes, box or self._boxes[column], inches, _BANNER)
        axes.tick_params(labelleft=self._gaps[column] == _LEFT, pad=2)
        if self._is_single:
            axes.set_title(title, pad=4)
        else:
            panel_title(axes, self.count, title)
        self.count += 1
        return axes

    def leave_gap(self) -> None:
        """Keep the next panel's place empty."""
        self._gaps_left += 1

    def note(self, text: str) -> None:
        """Lines of text under the last panel."""
        place = self._lefts[self._column], self._bottom - _TICKS
        inches = self.figure.dpi_scale_trans
        self.figure.text(*place, text, transform=inches, va="top", size=SMALLEST)

    def colour_bar(self, scale: Scale, panels: int = 1) -> None:
        """A bar under the last `panels`. A linear scale's power of ten goes into its label."""
        left = self._lefts[self._column + 1 - panels]
        span = self._lefts[self._column] + self._widths[self._column] - left
        width = float(np.clip(span - 0.15, 0.75, 3))
        bottom = self._bottom - _TICKS - self._notes - 0.1
        bar = self.figure.colorbar(
            ScalarMappable(scale.norm, scale.colours),
            self.axes(left + (span - width) / 2, bottom, width, 0.07),
            orientation="horizontal",
            extend=scale.extend,
        )
        label = scale.label
        if scale.ticks:
            ticks, knee = scale.ticks, getattr(scale.norm, "linthresh", math.inf)
            if width > 2.4 and ticks[-1] / 10 > knee:
                ticks = [*ticks, ticks[0] / 10, ticks[-1] / 10]
            bar.set_ticks(ticks, labels=[*map(_power_of_ten, ticks)])
            decades = 10.0 ** np.arange(-6, 1) * max(ticks)
            decades = decades[decades > knee] if min(ticks) < 0 else decades
            low, high = bar.ax.get_xlim()
            bar.set_ticks([x for x in (*-decades, *decades) if low < x < high], minor=True)
            bar.ax.tick_params(which="minor", labelbottom=False, length=2)
        else:
            power = math.floor(math.log10(max(map(abs, bar.ax.get_xlim()))))
            power = 0 if -2 < power < 2 else power
            is_count = isinstance(scale.norm, BoundaryNorm)
            bar.locator = MaxNLocator(int(width / 0.3), steps=[1, 2, 5, 10], integer=is_count)
            bar.minorticks_off()
            bar.formatter = FuncFormatter(
                lambda x, _: f"{round(x / 10**power, 9):g}".replace("-", "\N{MINUS SIGN}")
            )
            label += f", × {_power_of_ten(10.0**power)}" if power else ""  # noqa: RUF001
        bar.set_label(label, size=SMALLEST, labelpad=2)
        bar.ax.tick_params(pad=1.5, length=2)

    def field(self, title: str, grid: Grid, values: np.ndarray, scale: Scale) -> Axes:
        axes = self.panel(title)
        if not values.any():
            self.banner(axes, "zero\neverywhere")
        if isinstance(scale.norm, LogNorm):
            values = np.maximum(values, scale.norm.vmin or 0)
        show_layer(axes, grid, values, scale.norm, scale.colours)
        return axes

    def fields(self, maps: Mapping[str, tuple[Grid, np.ndarray]], scale: Scale) -> list[Axes]:
        """Panels by their titles, on one scale and above one bar."""
        panels = [self.field(title, *each, scale) for title, each in maps.items()]
        self.colour_bar(scale, len(maps))
        return panels

    @staticmethod
    def banner(axes: Axes, text: str) -> None:
        frame = {"facecolor": "white", "edgecolor": "0.6", "linewidth": 0.5, "pad": 2.5}
        place: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points"}
        axes.annotate(text, (0.5, 1), (0, -7), ha="center", va="top", bbox=frame, zorder=7, **place)

    def axes(self, left: float, bottom: float, width: float, height: float) -> Axes:
        """Axes at a place that is given in inches."""
        across, up = self.figure.get_size_inches()
        return self.figure.add_axes((left / across, bottom / up, width / across, height / up))


_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def _power_of_ten(value: float) -> str:
    if not value:
        return "0"
    power = round(math.log10(abs(value)))
    size = f"{abs(value):g}" if 0 <= power <= 2 else f"10{str(power).translate(_RAISED)}"
    return "\N{MINUS SIGN}" * (value < 0) + size
