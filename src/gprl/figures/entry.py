"""One figure as the workflow plans it. The dry run imports this, so it needs no Matplotlib."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gprl.core.storage import read_json

CHART = "json"  # the ending of a file with the SVG for the report: wide, and stacked for a phone


@dataclass(frozen=True)
class FigureEntry:
    title: str
    category: str
    caption: str
    draw: str  # `module.function` of this package
    inputs: list[str]
    catalogs: list[str]  # the folders of those that it shows
    quick: bool
    options: dict[str, Any] = field(default_factory=dict)
    note: str = ""  # for the figure's footer
    catalog_label: str = ""  # in place of `catalogs`, for the bundled regions
    formats: list[str] = field(default_factory=list)  # the endings of its files
    is_published: bool = False  # whether it is copied to paper_figures/


def pictures_for_page(
    entries: Mapping[str, Mapping[str, Any]], files: Iterable[str]
) -> dict[str, dict[str, Any]]:
    """Each entry with the path of its `png`, or the SVG of its `chart`, or both."""
    pictures = {name: dict(entry) for name, entry in entries.items()}
    for file in map(Path, files):
        if file.suffix == ".png":
            pictures[file.stem]["png"] = file
        else:
            pictures[file.stem]["chart"] = read_json(file, "chart")["layouts"]
    return pictures
