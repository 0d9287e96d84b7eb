"""From the name of a drawing function, as figures.yaml gives it, to a figure."""

from collections.abc import Iterable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from gprl.catalog.summary import read_info
from gprl.figures.entry import FigureEntry
from gprl.figures.style import house_style, sign
from gprl.figures.svg import as_chart


def draw(function: str, *inputs: Any, **options: Any) -> Figure:
    """Call `module.function` of this package in the house style."""
    module, name = function.rsplit(".", 1)
    with house_style():
        figure: Figure = getattr(import_module(f"gprl.figures.{module}"), name)(*inputs, **options)
    return figure


def draw_entry(entry: FigureEntry, labels: Iterable[str]) -> Figure:
    """With the catalogs named in its footer, unless it is a schematic, which shows no data."""
    figure = draw(entry.draw, *entry.inputs, **entry.options)
    if not entry.inputs:
        return figure
    return sign(figure, entry.catalog_label or "; ".join(labels), entry.quick, entry.note)


def catalog_labels(summary_files: Iterable[str]) -> dict[str, str]:
    """By the name of each catalog's folder."""
    return {Path(file).parent.name: read_info(file).label for file in summary_files}


def pictures_for_page(
    entries: Mapping[str, Mapping[str, Any]], pngs: Iterable[str], summary_files: Iterable[str]
) -> dict[str, dict[str, Any]]:
    """Each entry with its `png`, and a chart's with its SVG under `chart` too."""
    pictures, labels = {}, catalog_labels(summary_files)
    for (name, listed), png in zip(entries.items(), pngs, strict=True):
        entry, pictures[name] = FigureEntry(**listed), {**listed, "png": png}
        if entry.is_chart:
            own = [labels[catalog] for catalog in entry.catalogs]
            pictures[name]["chart"] = as_chart(draw_entry, entry, own)
    return pictures
