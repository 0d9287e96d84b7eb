"""All verdicts of a run, from the results of its jobs: what the report is made from."""

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, replace
from typing import NamedTuple

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.core.storage import PathLike, read_json, write_json
from gprl.core.words import magnitude_text
from gprl.paper.claims.claim import Claim
from gprl.paper.claims.on_ablations import comparative_claims
from gprl.paper.claims.table import claims_table, paper_claims
from gprl.paper.field_facts import FieldFacts
from gprl.report.expected import stored_evidence, stored_results
from gprl.rule.scale import is_impossible
from gprl.studies.controls import Controls
from gprl.studies.evidence.cases import case_warnings
from gprl.studies.evidence.table import evidence_table, with_stored_rows
from gprl.studies.experiments import FrameCosts, FrameTest, experiment_table, frame_costs


@dataclass(frozen=True)
class RunVerdicts:
    """What verdicts.json holds."""

    papers: list[str]  # the experiments that are the paper's
    costs: list[FrameCosts]
    warnings: list[str]
    impossible_magnitudes: str  # a warning, if any rule predicts some
    catalog: CatalogInfo


class RunTables(NamedTuple):
    claims: pd.DataFrame
    scores: pd.DataFrame
    evidence: pd.DataFrame


def judge_run(
    catalog: CatalogInfo,
    tests: Sequence[FrameTest],
    fields: FieldFacts | None,
    controls: Controls,
    cases: Sequence[pd.DataFrame],
    stored_experiments: Collection[str] = (),
) -> tuple[RunVerdicts, RunTables]:
    evidence = evidence_table(cases, controls.outcomes)
    if stored_experiments and (stored := stored_results("bundled")):
        rows = stored_evidence(stored["evidence"])
        evidence = with_stored_rows(evidence, rows, stored_experiments)
    scored = [test for test in tests if test.summary["cost"] is not None]
    claims = [*paper_claims(scored, fields), *(_stored_comparative_claims() if fields else [])]
    verdicts = RunVerdicts(
        sorted({test.experiment for test in tests if test.is_papers}),
        [frame_costs(test) for test in scored],
        _warnings(tests, controls.months) + case_warnings(cases),
        _impossible_magnitudes(tests, evidence),
        catalog,
    )
    return verdicts, RunTables(claims_table(claims, catalog), experiment_table(tests), evidence)


def write_verdicts(path: PathLike, verdicts: RunVerdicts) -> None:
    write_json(path, "verdicts", asdict(verdicts))


def read_verdicts(path: PathLike) -> RunVerdicts:
    stored = read_json(path, "verdicts")
    return RunVerdicts(
        stored["papers"],
        stored["costs"],
        stored["warnings"],
        stored["impossible_magnitudes"],
        CatalogInfo(**stored["catalog"]),
    )


def _stored_comparative_claims() -> list[Claim]:
    """From the stored results on all magnitudes, as the ablations take longer than a whole run."""
    if not (stored := stored_results("all_magnitudes")):
        return []
    claims = comparative_claims(pd.DataFrame(stored["ablations"]), {})
    return [replace(claim, stored_for=CatalogInfo(**stored["catalog"])) for claim in claims]


def _warnings(tests: Sequence[FrameTest], control_scores: pd.DataFrame) -> list[str]:
    """Those of all predictions and controls, each said once and with where it applies."""
    texts = [f"in {test.frame}, {text}" for test in tests for text in test.summary["warnings"]]
    texts += [f"in the controls, {text}" for text in control_scores["warnings"].unique() if text]
    return list(dict.fromkeys(texts))


def _impossible_magnitudes(tests: Sequence[FrameTest], evidence: pd.DataFrame) -> str:
    values = [test.summary[end] for test in tests for end in ("lowest", "peak")]
    values += list(evidence.loc[~evidence["stored"].astype(bool), "largest_predicted"].dropna())
    if not values or not is_impossible(min(values), max(values)):
        return ""
    return (
        f"the rules predict impossible magnitudes, such as {magnitude_text(max(values, key=abs))}; "
        "read their alarms as places, and not as sizes"
    )
