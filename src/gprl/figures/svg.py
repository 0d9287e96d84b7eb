"""Figures as SVG to put into a page: once for a wide screen, and once for a phone."""

import io
import re
from collections.abc import Callable
from typing import Any

from matplotlib.figure import Figure

from gprl.core.storage import digest
from gprl.figures.style import PAGE_LAYOUT, house_style

_NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])


def as_chart(draw: Callable[..., Figure], *inputs: Any) -> dict[str, str]:
    """The figure that `draw` makes of the inputs, in each layout."""
    chart = {}
    for layout in ("wide", "phone"):
        token = PAGE_LAYOUT.set(layout)
        try:
            figure = draw(*inputs)
        finally:
            PAGE_LAYOUT.reset(token)
        with house_style():
            figure.savefig(text := io.StringIO(), format="svg", dpi=150, metadata=_NO_METADATA)
        chart[layout] = _for_a_page(text.getvalue())
    return chart


def _for_a_page(document: str) -> str:
    """The `svg` element alone. Its ids get a prefix, as a page holds several such elements."""
    element, prefix = document[document.index("<svg") :], f"s{digest(document)[:6]}"

    def with_own_ids(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|url\(#|href="#)', rf"\1{prefix}", tag[0])

    element = re.sub(r' xmlns(:xlink)?="[^"]*"', "", element, count=2)
    return re.sub(r"<[^>]*>", with_own_ids, element)
