"""Self-contained HTML pages. Every value is escaped, so users' text stays text."""

import base64
import io
from typing import Any

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from PIL import Image

from gprl.core.storage import JOB_STAMP, PACKAGE, PathLike, write_text
from gprl.core.version import __version__
from gprl.core.words import counted, magnitude_text
from gprl.judging.rivals import RIVALS_AND_FLOOR

_WIDEST_PIXELS = 1200


def embedded(path: PathLike) -> str:
    """A picture as a data URL. It is no wider than a screen needs, to keep the page small."""
    with Image.open(path) as file:
        picture = file.convert("RGB")  # before scaling, which is far slower with transparency
        picture.thumbnail((_WIDEST_PIXELS, 3 * _WIDEST_PIXELS), Image.Resampling.BICUBIC)
        picture.save(packed := io.BytesIO(), "webp", quality=72, method=2)
    return "data:image/webp;base64," + base64.b64encode(packed.getvalue()).decode()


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
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters["embedded"] = embedded
    environment.globals["made_from"] = JOB_STAMP.get("made_from")
    environment.globals["as_table"] = pd.DataFrame
    environment.globals["rivals"] = RIVALS_AND_FLOOR
    environment.filters |= {"counted": counted, "magnitude": magnitude_text}
    page = environment.get_template(template)
    write_text(
        path, page.render(catalog_label=catalog_label, quick=quick, version=__version__, **values)
    )
