"""Figures as SVG to put into a page: once for a wide screen, and once for a phone."""

import io
import re
from collections.abc import Callable
from typing import Any

from matplotlib.figure import Figure

from gprl.core.storage import digest
from gprl.figures.style import PAGE_LAYOUT, house_style

_NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])
_ID = re.compile(r'( id="|url\(#|href="#)([^")]+)')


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
    element = document[document.index("<svg") :]
    element = re.sub(r' xmlns(:xlink)?="[^"]*"', "", element, count=2)
    # Matplotlib names clip paths differently from run to run, so the ids are numbered instead.
    numbers: dict[str, int] = {}
    numbered = _rename_ids(element, lambda name: str(numbers.setdefault(name, len(numbers))))
    prefix = f"s{digest(numbered)[:6]}"
    return _rename_ids(numbered, lambda number: f"{prefix}_{number}")


def _rename_ids(element: str, rename: Callable[[str], str]) -> str:
    """Only inside tags, as the text between them may be a user's."""

    def in_tag(tag: re.Match[str]) -> str:
        return _ID.sub(lambda found: found[1] + rename(found[2]), tag[0])

    return re.sub(r"<[^>]*>", in_tag, element)
