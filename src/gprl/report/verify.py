"""The results in a working folder, checked against the stored ones: what `make verify` says."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gprl.catalog.info import CatalogInfo
from gprl.core.errors import InputError
from gprl.core.storage import read_json
from gprl.paper.claims.questions import Question
from gprl.report.claims_beside import pair_claims, pairs_summary, pairs_text
from gprl.report.differences import SCORE_TOLERANCE, differences
from gprl.report.expected import (
    KINDS,
    TARGET_TABLES,
    WORLD_RULES,
    parameters_of,
    read_rows,
    results_of_last_run,
)
from gprl.report.plain_text import filled
from gprl.report.variants import small_events_gain, small_events_verdict
from gprl.studies.evidence.design import SMALL_EVENTS, WORLD
from gprl.studies.stored import stored_evidence, stored_results
from gprl.studies.world.stored_rules import stored_rule_files


@dataclass(frozen=True)
class Check:
    """The outcome for one target. It is `compared` if it has been run and has stored results.

    `faults` fail the check, and `details` only inform.
    """

    outcome: str
    compared: bool = False
    faults: list[str] = field(default_factory=list)
    details: list[str] = field(default_factory=list)


def verify(root: Path) -> dict[str, Check]:
    """A check for each target, by the command that runs it. At least one must be compared."""
    stored = {kind: results for kind in KINDS if (results := stored_results(kind))}
    checks = dict(_checks(root, stored))
    if not any(check.compared for check in checks.values()):
        raise InputError(
            f"nothing in {root / 'results'} can be verified (`make`: {checks['make'].outcome}); "
            "run `make`, `make quick` or `make paper` first"
        )
    return checks


def _checks(root: Path, stored: dict[str, dict[str, Any]]) -> Iterator[tuple[str, Check]]:
    # A table names its catalog only by its label, which for a file depends on the file's name.
    labels = {kind: {CatalogInfo(**each["catalog"]).label} for kind, each in stored.items()}
    if (root / "results/run.json").exists():
        run = results_of_last_run(root)
        checksum = run["catalog"]["checksum"]
        kinds = [kind for kind in stored if stored[kind]["catalog"]["checksum"] == checksum]
        for kind in kinds:
            labels[kind].add(CatalogInfo(**run["catalog"]).label)
        extent = (
            f"{len(run['rules'])} rules exactly, {len(run['scores'])} rows of scores to "
            f"{SCORE_TOLERANCE:g}, {len(run['claims'])} claims, {len(run['fair_tests'])} rows of "
            f"evidence and the controls of {len(run['controls'])} rules"
        )
        kinds = [kind for kind in kinds if stored[kind]["quick"] == run["quick"]]
        yield "make", _compare(run, kinds, stored, extent, run["catalog"]["name"])
        tests_the_paper = any(row["question"] == Question.FIELDS.number for row in run["claims"])
        if tests_the_paper and checksum != stored["bundled"]["catalog"]["checksum"]:
            yield "make paper", _claims_beside(root, run, stored["all_magnitudes"])
    else:
        yield "make", Check("not run")

    for target, table in TARGET_TABLES.items():
        if not (path := root / "results" / table).exists():
            yield f"make {target}", Check("not run")
            continue
        rows = read_rows(path, keep_catalog=True)
        if not rows or not {"catalog", "quick"} <= set(rows[0]):
            raise InputError(f"{path} is damaged; remove it and run `make {target}` again")
        # In the evidence, only the last experiment is on the run's own catalog.
        label, quick = rows[-1]["catalog"], any(row["quick"] for row in rows)
        kinds = [
            kind
            for kind, each in stored.items()
            if target in each and label in labels[kind] and each["quick"] == quick
        ]
        found: dict[str, Any] = {target: rows}
        extent, expected = f"{len(rows)} rows", stored
        if target == "evidence" and any(row["experiment"] == WORLD for row in rows):
            found["rules"] = read_json(root / "results" / WORLD_RULES, "world_rules")["rules"]
            extent = f"{len(found['rules'])} retrained rules bit for bit, and {extent}"
            expected = {kind: stored[kind] | _packaged_rules() for kind in kinds}
        yield f"make {target}", _compare(found, kinds, expected, extent, label)


def _claims_beside(root: Path, run: dict[str, Any], stored: dict[str, Any]) -> Check:
    """With the claims of `make ablations` too, if that was last run on the same catalog."""
    claims, label = run["claims"], CatalogInfo(**run["catalog"]).label
    if (path := root / "results/ablations/claims.csv").exists():
        of_ablations = read_rows(path, keep_catalog=True)
        claims = claims + [row for row in of_ablations if row["catalog"] == label]
    pairs = pair_claims(claims, stored["claims"])
    outcome = pairs_summary(pairs, label, stored["catalog"]["name"])
    details = [*pairs_text(pairs), *_small_events_beside(run, stored)]
    return Check(outcome, compared=True, details=details)


def _small_events_beside(run: dict[str, Any], stored: dict[str, Any]) -> Iterator[str]:
    tables = {"This run": run["fair_tests"], "Stored": stored["fair_tests"]}
    if any(row["experiment"] == SMALL_EVENTS for row in run["fair_tests"]):
        for name, table in zip(tables, map(stored_evidence, tables.values()), strict=True):
            yield ""
            yield filled([f"{name}: {small_events_verdict(table)} {small_events_gain(table)}"])


def _packaged_rules() -> dict[str, Any]:
    return {"rules": parameters_of(stored_rule_files())}


def _compare(
    found: dict[str, Any], kinds: list[str], stored: dict[str, Any], extent: str, catalog: str
) -> Check:
    """`kinds` are the stored results that are for this catalog and size of run: one or none."""
    if not kinds:
        return Check(f"not checked, as no results are stored for this run on {catalog}")
    if faults := list(differences(found, stored[kinds[0]])):
        places = f"{len(faults)} place{'s' if len(faults) > 1 else ''}"
        return Check(f"differs from the stored results ({kinds[0]}) in {places}", True, faults)
    return Check(f"equals the stored results ({kinds[0]}): {extent}", True)
