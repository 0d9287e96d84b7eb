"""The one style of all figures, and how they are saved."""

import io
import math
import textwrap
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from contextvars import ContextVar
from string import ascii_uppercase
from typing import Any

import matplotlib as mpl
import pandas as pd
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from gprl.core.errors import NOT_A_WARNING
from gprl.core.storage import JOB_STAMP, PathLike, atomic

WIDTH = 7.08  # inches: 180 mm, or two journal columns.
SMALLEST = 7  # points: no text is smaller
FOOTER = 0.42  # inches kept free for the line that names the catalog

PHONE_WIDTH = 3.3  # inches: on a phone's screen, the smallest text is then 10 pixels high
# While figures/svg.py sets this, figures are drawn for a web page: `wide`, or for a `phone`.
PAGE_LAYOUT: ContextVar[str | None] = ContextVar("page_layout", default=None)

# The Okabe-Ito colours stay distinct under colour blindness.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, GREY = "#CC79A7", "#56B4E9", "#666666"
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, "black", GREY)
NAIVE_MARKS: dict[str, dict[str, Any]] = {
    name: {
        "label": label,
        "marker": marker,
        "color": "black",
        "markersize": 4,
        "fillstyle": "none",
        "markeredgewidth": 0.6,
        "linestyle": "",
    }
    for name, label, marker in (
        ("everywhere", "alarm everywhere", "s"),
        ("last_month", "repeat last month", "D"),
        ("never", "never alarm", "v"),
    )
}

_STYLE: Any = {
    "font.size": 7.5,
    "axes.titlesize": 7.5,
    "axes.titlelocation": "left",
    "axes.labelsize": 7.5,
    "axes.linewidth": 0.6,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.use_mathtext": True,
    "xtick.labelsize": SMALLEST,
    "ytick.labelsize": SMALLEST,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "lines.linewidth": 1.2,
    "legend.fontsize": SMALLEST,
    "legend.title_fontsize": SMALLEST,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "gprl",  # or an SVG's identifiers would be random
}
_UNDATED = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}


def house_style() -> AbstractContextManager[None]:
    """Figures are made and saved inside this, which leaves a notebook's own settings alone."""
    return mpl.rc_context(_STYLE)


class _StyledFigure(Figure):
    """A figure that keeps our style wherever it is drawn, and that a notebook shows unasked."""

    def draw(self, renderer: RendererBase) -> None:
        with house_style():  # ticks are made only now
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        self.savefig(picture := io.BytesIO(), format="png", dpi=120)
        return picture.getvalue()


def is_for_phone() -> bool:
    return PAGE_LAYOUT.get() == "phone"


def new_figure(height: float, width: float = WIDTH, *, automatic_layout: bool = True) -> Figure:
    """A figure of this size in inches, with the footer's strip added below."""
    width = min(width, PHONE_WIDTH) if is_for_phone() else width
    strip = FOOTER if width > 4 else 1.4 * FOOTER  # a narrow figure takes more lines
    footer = strip / (height + strip)
    layout = ConstrainedLayoutEngine(rect=(0, footer, 1, 1 - footer)) if automatic_layout else None
    figure = _StyledFigure((width, height + strip), layout=layout)
    FigureCanvasAgg(figure)
    return figure


def panel_grid(
    count: int, columns: int, row_height: float, key_height: float = 0, **shared: bool
) -> tuple[Figure, list[Axes]]:
    """Panels in rows of `columns`, or for a phone one below the other. Heights are in inches."""
    if is_for_phone():
        columns, key_height = 1, 2 * key_height
    rows = math.ceil(count / columns)
    figure = new_figure(key_height + rows * row_height)
    panels = list(figure.subplots(rows, columns, squeeze=False, **shared).flat)  # type: ignore[call-overload]
    for axes in panels:
        axes.tick_params(labelbottom=True)
    for unused in panels[count:]:
        unused.set_axis_off()
    return figure, panels[:count]


def figure_key(figure: Figure, marks: Mapping[str, Any], columns: int, title: str = "") -> None:
    """A legend above the panels, from each label's artist."""
    columns = 1 if is_for_phone() else columns
    key = figure.legend(marks.values(), marks, loc="outside upper center", ncols=columns)
    key.set_title(textwrap.fill(title, int(14 * figure.get_size_inches()[0])))
    key.get_title().set_fontweight("bold")


def panel_title(axes: Axes, number: int, title: str = "", pad: float = 4) -> None:
    """Title a panel, after its bold letter: 0 is A."""
    letter = ascii_uppercase[number] if number < 26 else str(number + 1)
    # A browser would space the letters of a formula badly, as it has other fonts.
    letter = f"({letter})" if PAGE_LAYOUT.get() else rf"$\mathbf{{{letter}}}$ "
    axes.set_title(f"{letter} {title}", pad=pad)


def sign(figure: Figure, catalog_label: str, quick: bool = False, note: str = "") -> Figure:
    """Name the catalog in the figure's footer."""
    mark = "QUICK RUN: small populations, not a result. " if quick else ""
    text = f"{mark}Catalog: {catalog_label}. {NOT_A_WARNING} {note}"
    if any(axes.get_gid() == "map" for axes in figure.axes):
        text = f"{text.strip()} Places: GeoNames."
    width, height = figure.get_size_inches()
    figure.text(
        0.08 / width,
        0.05 / height,
        textwrap.fill(text, int(width * 18)),
        fontsize=SMALLEST,
        color=VERMILION if quick else GREY,
        va="bottom",
        parse_math=False,
    )
    return figure


def sign_from(figure: Figure, table: pd.DataFrame) -> Figure:
    """`sign`, by a table's columns `catalog` and `quick`."""
    return sign(figure, "; ".join(table["catalog"].unique()), table["quick"].any())


def save(figure: Figure, paths: Iterable[PathLike], dpi: int = 200) -> None:
    """Write the figure in the format of each path."""
    for path in paths:
        with house_style(), atomic(path) as scratch:
            metadata = {"Creator": "gprl", **_UNDATED.get(scratch.suffix, JOB_STAMP)}
            figure.savefig(scratch, dpi=dpi, metadata=metadata)
        figure.set_layout_engine(None)  # the layout is settled, and costs as much as drawing
