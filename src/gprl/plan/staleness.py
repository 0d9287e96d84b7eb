"""Whether a result that exists was made from today's settings, code and inputs.

Snakemake answers that from its records in `.snakemake`, which a copy of the results lacks, and from
dates, which miss a file that was replaced by an older one. So we compare the result's own stamp.

To make Snakemake act on that, each rule has an input named `changed`: a folder that every run
dates anew. For a result with the right stamp it is marked `ancient`, so that its date is ignored.
"""

import filecmp
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from gprl.core.fingerprints import identity, made_from, stored_stamp
from gprl.core.storage import read_json

CHANGED = ".snakemake/settings_code_or_input_changed"


def date_the_marker() -> None:
    Path(CHANGED).mkdir(parents=True, exist_ok=True)
    Path(CHANGED).touch()


def is_stale(rule: Any, wildcards: Mapping[str, str]) -> bool:
    """`rule` is one of Snakemake's `rules`. Its inputs must have names.

    The stamp is read from its first output. A batch's listing also vouches for its rules' files.
    """
    result = Path(next(_paths(rule.output[:1], wildcards)))
    if not result.exists():
        return False
    settings = [value(wildcards) if callable(value) else value for value in rule.params]
    inputs = [paths for name, paths in rule.input.items() if name != "changed"]
    if stored_stamp(result) != made_from(settings, _paths(inputs, wildcards)):
        return True
    kept = read_json(result, "batch")["kept_files"] if "listing" in rule.output.keys() else {}  # noqa: SIM118
    return any(identity(file) != checksum for file, checksum in kept.items())


def copies_differ(copies: Mapping[str, str]) -> bool:
    """Whether any file that exists differs from its original, which is its key in `copies`."""
    pairs = [pair for pair in copies.items() if all(Path(path).is_file() for path in pair)]
    return not all(filecmp.cmp(*pair, shallow=False) for pair in pairs)


def _paths(item: Any, wildcards: Mapping[str, str] | None) -> Iterator[str]:
    """The paths that a rule's patterns, functions and lists of them stand for."""
    if isinstance(item, list):
        for part in item:
            yield from _paths(part, wildcards)
    elif callable(item):
        yield from _paths(item(wildcards), None)
    else:
        yield str(item).format(**wildcards) if wildcards else str(item)
