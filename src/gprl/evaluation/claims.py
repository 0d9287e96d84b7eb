"""Claims with their verdicts, and the one that any rule implies: it beats naive forecasts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.evaluation.questions import Question

Facts = Mapping[str, Any]


@dataclass(frozen=True)
class Claim:
    """Something that the paper says or implies, and what we measure.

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
    holds: bool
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
        return "holds" if self.holds else "differs"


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

    return pd.DataFrame(map(row, sorted(claims, key=lambda claim: claim.question.number)))


def over_seeds(claim_of: Callable[[str, Facts], Claim], key: str, test: Facts, ours: str) -> Claim:
    """The claim that `claim_of` makes of one prediction, counted over the seeds in `test`."""
    each = [claim_of(key, {**test, **seed}) for seed in test["seeds"]]
    return counted(each[0], [claim.holds for claim in each], test["seeds"][0]["search"], ours)


def counted(claim: Claim, holds: Sequence[bool], search: str, ours: str) -> Claim:
    return replace(
        claim,
        id=f"{claim.id}_seeds",
        claim=f"{claim.claim}, over further seeds of the {search} search",
        ours=f"holds in {sum(holds)} of {len(holds)} seeds; {ours}",
        criterion=f"in most seeds, {claim.criterion}",
        holds=2 * sum(holds) > len(holds),
        departures={
            key: each for key, each in claim.departures.items() if not key.startswith("training.")
        },
        seeds=(int(sum(holds)), len(holds)),
    )


def baseline_claims(tests: Mapping[str, Facts]) -> Iterable[Claim]:
    """`tests` holds each prediction's summary and role by `experiment/frame`, with any `seeds`."""
    for key, test in tests.items():
        yield _baseline_claim(key, test)
        if seeds := test.get("seeds"):
            costs, alarms = ([seed[name] for seed in seeds] for name in ("cost", "alarm_cells"))
            ours = f"cost {spread(costs, '.3f')} with {spread(alarms, ',.0f')} alarm cells"
            yield over_seeds(_baseline_claim, key, test, ours)


def _baseline_claim(key: str, test: Facts) -> Claim:
    experiment, name = key.split("/")
    frame = " ".join(name.rsplit("_", 1))
    naive = {kind: each["cost"] for kind, each in test["baselines"].items()}
    return Claim(
        f"baselines_{experiment}_{name}",
        Question.NAIVE,
        f"Rule {experiment} beats naive forecasts on its {test['role']} frame, {frame}",
        "implied" if test["papers"] else "not in the paper",
        f"cost {test['cost']:.3f} with {alarm_cells_text(test)}; alarming everywhere "
        f"{naive['everywhere']:.3f}, never {naive['never']:.3f}, "
        f"last month {naive['last_month']:.3f}",
        "its printed cost is the lowest of the four",
        test["cost"] < min(naive.values()),
        needs_small_events=not test["trained"],
        quick=test["quick"] and test["trained"],
        nothing_to_predict=not test["matches"],
        catalog=CatalogInfo(**test["catalog"]) if "catalog" in test else None,
    )


def alarm_cells_text(result: Facts) -> str:
    return f"{result['alarm_cells']:,} alarm cell{'' if result['alarm_cells'] == 1 else 's'}"


def spread(values: Sequence[float], form: str) -> str:
    """The median, and the range if there is one."""
    low, middle, high = (format(value, form) for value in np.quantile(values, [0, 0.5, 1]))
    return middle if low == high else f"{middle} ({low} to {high})"
