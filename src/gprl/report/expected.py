"""A run's results in brief, and the stored copies of them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.core.errors import InputError
from gprl.core.storage import PACKAGE, PathLike, read_json, write_json
from gprl.rule.files import read_rule_file
from gprl.studies.evidence.design import BLIND
from gprl.studies.stored import stored_results

KINDS = ("quick", "bundled", "all_magnitudes")

# The table that each optional target publishes in `results`.
TARGET_TABLES = {
    "evidence": "evidence/evidence.csv",
    "ablations": "ablations/ablations.csv",
    "frames": "frames/summary.csv",
    "skill": "skill/scores.csv",
}
PICTURE_LIST = PACKAGE / "data/expected/pictures/pictures.json"
WORLD_RULES = "evidence/world_rules.json"


def stored_pictures() -> dict[str, dict[str, Any]]:
    """Our figures of the all-magnitude catalog that stored claims point to, with their captions."""
    captions = read_json(PICTURE_LIST, "pictures")["pictures"]
    return {
        name: each | {"png": PICTURE_LIST.with_name(f"{name}.webp")}
        for name, each in captions.items()
    }


def parameters_of(rule_files: Mapping[str, PathLike]) -> dict[str, dict[str, float]]:
    return {name: read_rule_file(file)["parameters"] for name, file in rule_files.items()}


def write_world_rules(path: PathLike, rule_files: Mapping[str, PathLike]) -> None:
    """What `make evidence` trained, for `make verify` to hold against the package's rules."""
    write_json(path, "world_rules", {"rules": parameters_of(rule_files)})


def stored_claims() -> pd.DataFrame:
    """Our claims.csv on all magnitudes."""
    stored = stored_results("all_magnitudes")
    assert stored
    return pd.DataFrame(stored["claims"]).assign(catalog=CatalogInfo(**stored["catalog"]).label)


def read_rows(path: Path, keep_catalog: bool = False) -> list[dict[str, Any]]:
    """A CSV file as JSON holds it, without the catalog's name in every row."""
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
    if not _is_whole(run):
        raise InputError(f"{published / 'run.json'} is damaged; remove it and run `make` again")
    fair_tests = read_rows(published / "evidence.csv")
    return {
        "catalog": run["catalog"],
        "quick": run["quick"],
        "rules": parameters_of({name: root / path for name, path in run["rules"].items()}),
        "scores": read_rows(published / "scores.csv"),
        "claims": read_rows(published / "claims.csv"),
        # A row that was copied from the stored results would only be compared with itself.
        # Blind months have no stored result.
        "fair_tests": [
            row for row in fair_tests if not row.get("stored") and row.get("variant") != BLIND
        ],
        "controls": _control_totals(read_rows(controls)) if controls.exists() else [],
    }


def _is_whole(run: Mapping[str, Any]) -> bool:
    try:
        CatalogInfo(**run["catalog"])
        return "quick" in run and all(isinstance(path, str) for path in run["rules"].values())
    except (AttributeError, KeyError, TypeError):
        return False


def _control_totals(months: list[dict[str, Any]]) -> list[dict[str, Any]]:
    totals: dict[tuple[str, int], dict[str, Any]] = {}
    for month in months:
        rule = {key: month[key] for key in ("experiment", "seed")}
        total = totals.setdefault(tuple(rule.values()), {**rule, "months": 0, "alarm_cells": 0})
        total["months"] += 1
        total["alarm_cells"] += month["alarm_cells"]
    return list(totals.values())
