"""The results that the package stores, and how they stand in for what a run does not compute."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.core.storage import PACKAGE, read_json
from gprl.studies.evidence.design import PUBLISHED_RULE, SMALL_EVENTS, WORLD
from gprl.studies.evidence.table import EVIDENCE, EVIDENCE_KEYS, rows_of


def expected_file(kind: str) -> Path:
    return PACKAGE / "data/expected" / f"{kind}.json"


def stored_results(kind: str) -> dict[str, Any] | None:
    return read_json(expected_file(kind), "results") if expected_file(kind).exists() else None


def stored_evidence(rows: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    """Stored rows of evidence.csv, as `read_evidence` gives them."""
    table = pd.DataFrame(rows).astype({"near_km": float})
    return table.fillna({"variant": "", "note": "", "trained_in": "", "answer": ""})


def with_stored_rows(
    own: pd.DataFrame, tests: Collection[str], catalog: CatalogInfo
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A run's evidence with the stored rows of these fair tests; and what the report shows.

    The two differ on a thin catalog, which does the published rule no justice. The report then has
    our tests of that rule and of small earthquakes, on all magnitudes, and marks them `stored`.
    """
    table = shown = own
    if tests and (stored := stored_results("bundled")):
        rows = stored_evidence(stored["evidence"])
        keys = (pd.MultiIndex.from_frame(each[EVIDENCE_KEYS]) for each in (rows, own))
        added = rows[~next(keys).isin(next(keys)) & rows["experiment"].isin(tests)]
        is_first = (own["study"] == EVIDENCE) & (own["experiment"] == WORLD)
        parts = [own[is_first], added.assign(stored=True), own[~is_first]]
        table = shown = pd.concat(parts, ignore_index=True)[own.columns]
    is_thin = catalog.thin and len(rows_of(table, PUBLISHED_RULE))
    if is_thin and (stored := stored_results("all_magnitudes")):
        rows = stored_evidence(stored["fair_tests"])
        rows = rows.assign(stored=True, catalog=CatalogInfo(**stored["catalog"]).label)
        shown = pd.concat(
            [table[~_needs_small(table)], rows[_needs_small(rows)]], ignore_index=True
        )
    return table, shown


def _needs_small(rows: pd.DataFrame) -> pd.Series:
    return (rows["study"] == EVIDENCE) & rows["experiment"].isin([PUBLISHED_RULE, SMALL_EVENTS])
