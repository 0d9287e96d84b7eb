"""One figure as the workflow plans it. The dry run imports this, so it needs no Matplotlib."""

from dataclasses import dataclass, field
from typing import Any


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
    is_chart: bool = False  # whether the report draws it as SVG, and stacked for a phone
