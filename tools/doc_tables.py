"""What the generated parts of the docs share."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

Stored = Mapping[str, Any]  # the stored results, by their kind


def markdown_table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> Iterator[str]:
    header = list(header)
    yield f"| {' | '.join(header)} |"
    yield "|---" * len(header) + "|"
    yield from (f"| {' | '.join(row)} |" for row in rows)


def interval(row: Mapping[str, Any], name: str, decimals: int = 2) -> str:
    """`-0.12 (-0.19 to -0.06)`, from the columns `name`, `name_low` and `name_high`."""
    if row[f"{name}_low"] is None:
        return f"{row[name]:+z.{decimals}f} (too few months)"
    ends = (f"{row[name + end]:+z.{decimals}f}" for end in ("", "_low", "_high"))
    return "{} ({} to {})".format(*ends)
