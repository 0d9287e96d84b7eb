"""From the name of a drawing function, as figures.yaml gives it, to a figure."""

from collections.abc import Iterable
from importlib import import_module
from typing import Any

from matplotlib.figure import Figure

from gprl.figures.entry import FigureEntry
from gprl.figures.style import house_style, sign


def draw(function: str, *inputs: Any, **options: Any) -> Figure:
    """Call `module.function` of this package in the house style."""
    module, name = function.rsplit(".", 1)
    with house_style():
        figure: Figure = getattr(import_module(f"gprl.figures.{module}"), name)(*inputs, **options)
    return figure


def draw_entry(entry: FigureEntry, catalog_labels: Iterable[str]) -> Figure:
    """With the catalogs named in its footer, unless it is a schematic, which shows no data."""
    figure = draw(entry.draw, *entry.inputs, **entry.options)
    if not entry.inputs:
        return figure
    return sign(figure, entry.catalog_label or "; ".join(catalog_labels), entry.quick, entry.note)
