"""Maps: coasts and borders, true aspect, and sheets of equal panels with colour bars."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Colormap, LogNorm, Normalize
from matplotlib.image import AxesImage
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator

from gprl.core.basemap import lines_in, map_aspect
from gprl.core.grid import Box, Grid
from gprl.figures.style import DIVERGING, FOOTER, SEQUENTIAL, WIDTH, new_figure, panel_title

_LOG_DECADES = 6


def _degrees(value: float, positive: str, negative: str) -> str:
    value = round((value + 180) % 360 - 180, 6)
    return f"{abs(value):g}°{'' if value % 180 == 0 else positive if value > 0 else negative}"


def _ticks(low: float, high: float, least_step: float) -> np.ndarray:
    least_step *= 1.3 if least_step <= 0.5 else 1  # decimals make longer labels
    step = next(
        s
        for s in (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 90, math.inf)
        if s >= least_step
    )
    ticks = np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1) * min(
        step, 360
    )
    return ticks[(ticks >= low - 1e-9) & (ticks <= high + 1e-9)]


def base_map(axes: Axes, box: Box) -> None:
    """Show the whole box at its true aspect, with coasts and borders above the data."""
    for layer, colour, width in (("coasts", "0.25", 0.45), ("borders", "0.5", 0.3)):
        lines = LineCollection(lines_in(box, layer), colors=colour, linewidths=width, zorder=2)
        axes.add_collection(lines, autolim=False)
    axes.set(xlim=(box.west, box.east), ylim=(box.south, box.north))
    axes.set_aspect(map_aspect(box) * box.extent[0] / box.extent[1])
    axes.spines[:].set_visible(True)
    inches = axes.get_position().width * axes.figure.bbox.width / axes.figure.dpi
    per_degree = inches / box.extent[0]
    # A label on the east edge would meet that of the next panel's west edge.
    axes.set_xticks(_ticks(box.west, box.east - 0.12 / per_degree, 0.36 / per_degree))
    axes.set_yticks(_ticks(box.south, box.north, 0.4 / per_degree / float(axes.get_aspect())))
    axes.tick_params(labelsize=6)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: _degrees(x, "E", "W")))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: _degrees(y, "N", "S")))


def show_layer(
    axes: Axes, grid: Grid, values: np.ndarray, norm: Normalize, colours: str | Colormap
) -> AxesImage:
    """One value for each map cell, in cell order."""
    box = grid.box
    return axes.imshow(
        values.reshape(grid.shape[1:]),
        cmap=colours,
        norm=norm,
        origin="lower",
        extent=(box.west, box.east, box.south, box.north),
        interpolation="nearest",
        aspect=axes.get_aspect(),
    )


class Sheet:
    """Rows of map panels, laid out in inches so that fixed aspects leave no gaps or overlaps.

    Under each panel is room for `note_lines` of text and then a colour bar.
    """

    _LEFT, _GAP, _TITLE, _TICKS, _BAR, _LEAST_CELL = 0.48, 0.2, 0.4, 0.24, 0.48, 1.15
    _LEAST_BAR = 0.9

    def __init__(
        self,
        box: Box | list[Box],
        columns: int,
        rows: int = 1,
        note_lines: int = 0,
        width: float = WIDTH,
        tallest: float = 4.4,
    ) -> None:
        """`box` is one for all panels, or one for each column."""
        self._boxes = box if isinstance(box, list) else [box] * columns
        gaps = [
            self._LEFT if n == 0 or self._boxes[n] != self._boxes[n - 1] else self._GAP
            for n in range(columns)
        ]
        aspects = np.array([map_aspect(each) for each in self._boxes])
        self._height = min(tallest, (width - sum(gaps) - self._GAP) / (1 / aspects).sum())
        self._widths = self._height / aspects
        cells = np.maximum(self._widths, self._LEAST_CELL + 0.3 * bool(note_lines))
        self._lefts = np.cumsum(np.add(gaps, np.r_[0, cells[:-1]]))
        self._gaps, self._notes = gaps, 0.125 * note_lines
        self._row = self._TITLE + self._height + self._TICKS + self._notes + self._BAR
        total = self._lefts[-1] + cells[-1] + self._GAP
        self._lefts += max(0, 4.5 - total) / 2
        self.figure = new_figure(rows * self._row, max(total, 4.5), automatic_layout=False)
        self._rows, self._count = rows, 0

    def panel(self, title: str) -> Axes:
        """The next map, left to right and then down."""
        row, column = divmod(self._count, len(self._boxes))
        self._corner = self._lefts[column], FOOTER + (self._rows - 1 - row) * self._row
        self._width = self._widths[column]
        axes = self._axes(
            0, self._row - self._TITLE - self._height, self._widths[column], self._height
        )
        base_map(axes, self._boxes[column])
        axes.tick_params(labelleft=self._gaps[column] == self._LEFT, pad=2)
        panel_title(axes, self._count, title)
        self._count += 1
        return axes

    def note(self, text: str) -> None:
        """Lines of text under the last panel."""
        x, y = self._corner
        at = self.figure.dpi_scale_trans
        self.figure.text(x, y + self._BAR + self._notes, text, transform=at, va="top", size=6.3)

    def colour_bar(self, image: ScalarMappable, label: str, extend: str = "neither") -> None:
        """A bar centred under the last panel. A common power of ten goes into the label."""
        width = float(np.clip(self._width, self._LEAST_BAR, 2.0))
        bar_axes = self._axes((self._width - width) / 2, self._BAR - 0.11, width, 0.07)
        bar = self.figure.colorbar(image, bar_axes, orientation="horizontal", extend=extend)
        if isinstance(image.norm, LogNorm):
            bar.locator = LogLocator(numticks=4)
            bar.minorticks_off()
        else:
            largest = float(np.abs(image.get_clim()).max())
            power = math.floor(math.log10(largest)) if largest else 0
            power = power if not -2 < power < 2 else 0
            bar.locator = MaxNLocator(int(width / 0.26), steps=[1, 2, 5, 10])
            bar.formatter = FuncFormatter(
                lambda x, _: f"{round(x / 10**power, 9):g}".replace("-", "\N{MINUS SIGN}")
            )
            label += rf" $\times 10^{{{power}}}$" if power else ""
        bar.set_label(label, size=6.5, labelpad=2)
        bar.ax.tick_params(pad=1.5, length=2)

    def field(
        self,
        title: str,
        grid: Grid,
        values: np.ndarray,
        label: str,
        scale: str,
        top: float | None = None,
        centre: float = 0,
    ) -> Axes:
        """A panel and its bar. `scale` is `positive`, `signed` or `log`; no peak is clipped.

        A signed scale is white at `centre`.
        """
        axes = self.panel(title)
        top = top or float(np.abs(values - centre).max()) or 1
        if not values.any():
            self.banner(axes, "zero\neverywhere")
        if scale == "log":
            floor = top / 10**_LOG_DECADES
            norm: Normalize = LogNorm(floor, top)
            values = np.maximum(values, floor)
        else:
            norm = Normalize(centre - top if scale == "signed" else 0, centre + top)
        image = show_layer(axes, grid, values, norm, DIVERGING if scale == "signed" else SEQUENTIAL)
        self.colour_bar(image, label, "min" if scale == "log" else "neither")
        return axes

    @staticmethod
    def banner(axes: Axes, text: str) -> None:
        frame = {"facecolor": "white", "edgecolor": "0.6", "linewidth": 0.5, "pad": 2.5}
        axes.text(0.5, 0.93, text, transform=axes.transAxes, ha="center", va="top", bbox=frame)

    def _axes(self, x: float, y: float, width: float, height: float) -> Axes:
        across, up = self.figure.get_size_inches()
        left, bottom = self._corner[0] + x, self._corner[1] + y
        return self.figure.add_axes((left / across, bottom / up, width / across, height / up))
