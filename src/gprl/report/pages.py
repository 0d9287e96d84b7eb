"""Self-contained HTML pages. Every value is escaped, so users' text stays text."""

import base64
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from gprl import __version__
from gprl.core.storage import JOB_STAMP, PACKAGE, PathLike, write_text


def embedded_png(path: PathLike) -> str:
    return "data:image/png;base64," + base64.b64encode(Path(path).read_bytes()).decode()


def write_page(
    path: PathLike, template: str, catalog_label: str, quick: bool, **values: Any
) -> None:
    """Render a template that extends `page.html`."""
    environment = Environment(
        loader=FileSystemLoader(PACKAGE / "report/templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["embedded"] = embedded_png
    environment.globals["made_from"] = JOB_STAMP.get("made_from")
    page = environment.get_template(template)
    write_text(
        path, page.render(catalog_label=catalog_label, quick=quick, version=__version__, **values)
    )
