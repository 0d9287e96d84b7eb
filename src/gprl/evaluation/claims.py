"""Claims with their verdicts."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.evaluation.questions import Question

Facts = Mapping[str, Any]

_COLUMNS = ["id", "claim", "paper", "ours", "verdict", "criterion", "catalog", "question", "seeds"]


@dataclass(frozen=True)
class Claim:
    """Something that the paper says, and what we measure. `holds` is None for a tie.

    `needs_small_events` marks a claim about the paper's own input, which has all magnitudes.
    `departures` are the settings of this run that are not the paper's. A claim over seeds has
    `seeds`: in how many it holds, of how many. It holds if it does in most of them.
    """

    id: str
    question: Question
    claim: str
    paper: str
    ours: str
    criterion: str
    holds: bool | None
    needs_small_events: bool = True
    quick: bool = False
    is_calibration: bool = False
    nothing_to_predict: bool = False
    departures: Mapping[str, Any] = field(default_factory=dict)
    seeds: tuple[int, int] | None = None
    catalog: CatalogInfo | None = None  # if it may be another than the run's

    def verdict(self, catalog: CatalogInfo) -> str:
        if self.is_calibration:
            return "cannot be tested: it is a calibration"
        if self.nothing_to_predict:
            return "cannot be tested: there was nothing to predict"
        if self.needs_small_events and catalog.thin:
            return "cannot be tested on this catalog"
        # Another search or size still tests the paper's rule; another index, shape or cost not.
        if any(not key.startswith("training.") for key in self.departures):
            return "cannot be tested with these settings"
        if self.quick:
            return "cannot be tested in a quick run"
        return {True: "holds", False: "differs", None: "undecided"}[self.holds]


def claims_table(claims: Iterable[Claim], catalog: CatalogInfo) -> pd.DataFrame:
    def row(claim: Claim) -> dict[str, Any]:
        changes = ", ".join(f"{key} = {value}" for key, value in claim.departures.items())
        return {
            "id": claim.id,
            "claim": claim.claim + (f" (with {changes})" if changes else ""),
            "paper": claim.paper,
            "ours": claim.ours,
            "verdict": claim.verdict(claim.catalog or catalog),
            "criterion": claim.criterion,
            "catalog": (claim.catalog or catalog).label,
            "question": claim.question.number,
            "seeds": "{} of {} seeds".format(*claim.seeds) if claim.seeds else "",
        }

    ordered = sorted(claims, key=lambda claim: claim.question.number)
    return pd.DataFrame(map(row, ordered), columns=_COLUMNS)


def over_seeds(claim_of: Callable[[str, Facts], Claim], key: str, test: Facts, ours: str) -> Claim:
    """The claim that `claim_of` makes of one prediction, counted over the seeds in `test`."""
    each = [claim_of(key, {**test, **seed}) for seed in test["seeds"]]
    claim, held = each[0], sum(bool(claim.holds) for claim in each)
    return replace(
        claim,
        id=f"{claim.id}_seeds",
        claim=f"{claim.claim}, over further seeds of the {test['seeds'][0]['search']} search",
        ours=f"holds in {held} of {len(each)} seeds; {ours}",
        criterion=f"in most seeds, {claim.criterion}",
        holds=None if 2 * held == len(each) else 2 * held > len(each),
        departures={
            key: value for key, value in claim.departures.items() if not key.startswith("training.")
        },
        seeds=(held, len(each)),
    )


def alarm_cells_text(result: Facts) -> str:
    return f"{result['alarm_cells']:,} alarm cell{'' if result['alarm_cells'] == 1 else 's'}"
