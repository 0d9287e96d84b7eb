"""Whether a result that exists was made from today's settings, code and inputs.

Snakemake answers that from its records in `.snakemake`, which a copy of the results lacks, and from
dates, which an older file gets past. So each rule also has an input named `changed`. It is a
folder dated now, which counts only for a job whose result has the wrong stamp.
"""

import filecmp
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from gprl.core.fingerprints import made_from, stored_stamp

CHANGED = ".snakemake/settings_code_or_input_changed"


def date_the_marker() -> None:
    Path(CHANGED).mkdir(parents=True, exist_ok=True)
    Path(CHANGED).touch()


def is_stale(rule: Any, wildcards: Mapping[str, str]) -> bool:
    """`rule` is one of Snakemake's `rules`. Its inputs have names, and its first output a stamp."""
    result = Path(next(_paths(rule.output[:1], wildcards)))
    if not result.exists():
        return False
    settings = [value(wildcards) if callable(value) else value for value in rule.params]
    inputs = [paths for name, paths in rule.input.items() if name != "changed"]
    return stored_stamp(result) != made_from(settings, _paths(inputs, wildcards))


def copies_differ(originals: Iterable[str], copies: Iterable[str]) -> bool:
    pairs = [pair for pair in zip(originals, copies, strict=True) if all(map(_is_file, pair))]
    return not all(filecmp.cmp(*pair, shallow=False) for pair in pairs)


def _is_file(path: str) -> bool:
    return Path(path).is_file()


def _paths(item: Any, wildcards: Mapping[str, str] | None) -> Iterator[str]:
    """The paths that a rule's patterns, functions and lists of them stand for."""
    if isinstance(item, list):
        for part in item:
            yield from _paths(part, wildcards)
    elif callable(item):
        yield from _paths(item(wildcards), None)
    else:
        yield str(item).format(**wildcards) if wildcards else str(item)
