"""From the name of a drawing function, as figures.yaml gives it, to a figure."""

from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from gprl.catalog.summary import read_info
from gprl.figures.entry import FigureEntry
from gprl.figures.style import house_style, sign


def draw(function: str | Callable[..., Figure], *inputs: Any, **options: Any) -> Figure:
    """Call a function, or `module.function` of this package, in the house style."""
    if isinstance(function, str):
        # A relative name, or the digest of any job that draws would take in every figure's code.
        module, name = function.rsplit(".", 1)
        return draw(getattr(import_module(f".{module}", __package__), name), *inputs, **options)
    with house_style():
        return function(*inputs, **options)


def draw_entry(entry: FigureEntry, labels: Iterable[str]) -> Figure:
    """With the catalogs named in its footer, unless it is a schematic, which shows no data."""
    figure = draw(entry.draw, *entry.inputs, **entry.options)
    if not entry.inputs:
        return figure
    return sign(figure, entry.catalog_label or "; ".join(labels), entry.quick, entry.note)


def catalog_labels(summary_files: Iterable[str]) -> dict[str, str]:
    """By the name of each catalog's folder."""
    return {Path(file).parent.name: read_info(file).label for file in summary_files}
