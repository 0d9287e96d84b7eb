"""A run's results in brief, the stored copies of them, and the differences between two."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from gprl.core.errors import InputError
from gprl.core.storage import PACKAGE, read_json
from gprl.evidence.design import EVIDENCE_KEYS, INFORMATION

KINDS = ("quick", "bundled", "all_magnitudes")
TOLERANCE = 1e-6  # on a score

# The table that each optional target publishes in `results`.
TARGET_TABLES = {
    "evidence": "evidence/evidence.csv",
    "ablations": "ablations/ablations.csv",
    "frames": "frames/summary.csv",
    "skill": "skill/scores.csv",
}
# The columns that name a row of each table.
_KEYS = {
    "scores": ("experiment", "frame"),
    "claims": ("id",),
    "controls": ("experiment", "seed"),
    "fair_tests": tuple(EVIDENCE_KEYS),
    "evidence": tuple(EVIDENCE_KEYS),
    "ablations": ("variant", "frame"),
    "frames": ("experiment", "forecast"),
    "skill": ("model", "period"),
}
# Two tables get this much more room, as (absolute, relative). In the controls, any change in the
# order of the index's sums may flip a cell at the threshold. In `skill`, the processor's own BLAS
# may stop a fit a little elsewhere. A key with a column's name overrides its table's.
_ROOM = {
    "controls": (0, 1e-3),
    "skill": (0.005, 0.01),
    "skill events": (0, 0),
    "skill active_cells": (0, 0),
    "skill alarmed_share": (1e-4, 0.01),
    "skill hits": (2, 0.01),
    "skill misses": (2, 0.01),
    "skill number_test_passed": (0.03, 0),
    "skill spatial_test_passed": (0.03, 0),
}
# In evidence.csv, `information` rests on such a fit too. Other numbers may round the other way.
_GAIN_ROOM, _SHARE_ROOM = 0.002, 1.5e-4

_NUMBER = re.compile(r"(?<![\w.])M?(-?\d[\d,]*\.?\d*(?:e[-+]?\d+)?)")


def expected_file(kind: str) -> Path:
    return PACKAGE / "data/expected" / f"{kind}.json"


def stored_results(kind: str) -> dict[str, Any] | None:
    return read_json(expected_file(kind), "results") if expected_file(kind).exists() else None


def read_rows(path: Path, keep_catalog: bool = False) -> list[dict[str, Any]]:
    """A CSV file as JSON holds it, without the catalog's name in every row."""
    import pandas as pd

    try:
        table = pd.read_csv(path)
    except ValueError:
        raise InputError(f"{path} is damaged; remove it and run `make` again") from None
    table = table.drop(columns=[] if keep_catalog else "catalog", errors="ignore")
    return list(table.astype(object).where(table.notna(), None).to_dict("records"))


def results_of_last_run(root: Path) -> dict[str, Any]:
    """Read from the very files that a user opens, in the working folder `root`."""
    published = root / "results"
    run, controls = read_json(published / "run.json", "run"), published / "controls.csv"
    return {
        "catalog": run["catalog"],
        "quick": run["quick"],
        "rules": {
            name: read_json(root / path, "rule")["parameters"]
            for name, path in run["rules"].items()
        },
        "scores": read_rows(published / "scores.csv"),
        "claims": read_rows(published / "claims.csv"),
        "fair_tests": read_rows(published / "evidence.csv"),
        "controls": _control_totals(read_rows(controls)) if controls.exists() else [],
    }


def _control_totals(months: list[dict[str, Any]]) -> list[dict[str, Any]]:
    totals: dict[tuple[str, int], dict[str, Any]] = {}
    for month in months:
        rule = {key: month[key] for key in _KEYS["controls"]}
        total = totals.setdefault(tuple(rule.values()), {**rule, "months": 0, "alarm_cells": 0})
        total["months"] += 1
        total["alarm_cells"] += month["alarm_cells"]
    return list(totals.values())


def differences(found: Mapping[str, Any], expected: Mapping[str, Any]) -> Iterator[str]:
    """One line for each rule, or cell of a table, that differs. Only what `found` has is read."""
    rules = _paired(found["rules"], expected["rules"]) if "rules" in found else ()
    for name, own, stored in rules:
        if own is None or stored is None:
            yield f"rule {name}: {'missing' if own is None else 'not expected'}"
        elif changed := [key for key in own | stored if own.get(key) != stored.get(key)]:
            first = changed[0]
            yield (
                f"rule {name}: {len(changed)} of {len(stored)} parameters differ; {first} is "
                f"{own.get(first)}, expected {stored.get(first)}"
            )
    for table in filter(found.__contains__, _KEYS):
        by_key = [
            {" ".join(str(row.get(key)) for key in _KEYS[table]): row for row in each[table]}
            for each in (found, expected)
        ]
        for name, own, stored in _paired(*by_key):
            if own is None or stored is None:
                yield f"{table}, {name}: {'missing' if own is None else 'not expected'}"
                continue
            for column, value in stored.items():
                if _may_differ(stored, column):
                    continue
                if not _agree(own.get(column), value, *_room(table, stored, column)):
                    yield f"{table}, {name}: {column} is {own.get(column)!r}, expected {value!r}"


def _room(table: str, stored: Mapping[str, Any], column: str) -> tuple[float, float]:
    if _KEYS[table] != tuple(EVIDENCE_KEYS):
        return _ROOM.get(f"{table} {column}", _ROOM.get(table, (0, 0)))
    if stored["experiment"] == INFORMATION and "lead" in column:
        return _GAIN_ROOM, 0
    return _SHARE_ROOM if isinstance(stored[column], float) else 0, 0


def _may_differ(stored: Mapping[str, Any], column: str) -> bool:
    """In `information`: a fit that did not converge, or a verdict whose interval ends near zero."""
    if stored.get("experiment") != INFORMATION or stored.get("lead_low") is None:
        return False
    is_borderline = min(abs(stored["lead_low"]), abs(stored["lead_high"])) <= _GAIN_ROOM
    return column != "targets" if stored["note"] else column.endswith("verdict") and is_borderline


def _paired(found: dict[str, Any], expected: dict[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    return ((name, found.get(name), expected.get(name)) for name in expected | found)


def _agree(found: Any, expected: Any, absolute: float, relative: float) -> bool:
    """Counts and words agree exactly. A decimal in a sentence may be off by 1 in its last digit."""
    if isinstance(found, str) and isinstance(expected, str):
        pairs = zip(_NUMBER.findall(found), _NUMBER.findall(expected), strict=False)
        return _NUMBER.sub("#", found) == _NUMBER.sub("#", expected) and all(
            _nearly(*pair) for pair in pairs
        )
    if isinstance(found, int | float) and isinstance(expected, int | float):
        allowed = TOLERANCE * max(1, abs(expected)) if isinstance(expected, float) else 0
        return abs(found - expected) <= allowed + absolute + relative * abs(expected)
    return bool(found == expected)


def _nearly(found: str, expected: str) -> bool:
    decimals = expected.partition(".")[2]
    if not decimals.isdigit() or "," in found:
        return found == expected
    return abs(float(found) - float(expected)) < 1.5 * 10 ** -len(decimals)
