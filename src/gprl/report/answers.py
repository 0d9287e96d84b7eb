"""A question and its answer, as the report and answers.txt give them."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any

from gprl.core.documents import read_yaml
from gprl.core.storage import PACKAGE

Table = list[dict[str, str]]  # rows that are ready to print

PAPER_DOWNLOAD = "about 0.4 GB from the USGS, and takes an estimated 20 to 45 minutes"
HOW_TO_CHECK_STORED = (
    "Some need small earthquakes, and come from west_all_magnitudes.parquet, which is not "
    f'included. To check those, run "make paper": it fetches {PAPER_DOWNLOAD}. "make evidence" '
    "remakes those on other catalogs."
)


@dataclass(frozen=True)
class Answer:
    """Only the `verdict` and the `table` depend on results. The `text` is from questions.yaml."""

    name: str
    question: str
    verdict: str
    text: str
    table: Table
    catalog: str
    is_stored: bool = False  # whether it is a stored result, and not from this run
    pictures: list[str] = field(default_factory=list)


@cache
def questions(kind: str) -> dict[str, Any]:
    """Those on the `paper`, or on the fair `tests`."""
    return dict(read_yaml(PACKAGE / "report/questions.yaml")[kind])
