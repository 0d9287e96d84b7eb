"""The paper's four comparisons of forms of the rule, judged from the table of ablations."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from gprl.paper.claims.claim import Claim
from gprl.paper.claims.questions import Question

PAPERS_FORM = "paper_rule"
# By the claim's id: its words, and the ablations that the paper's form is said to beat.
_COMPARISONS = {
    "best_vorticity": (
        "The longitude component is the best of the four vorticities",
        ("vorticity_latitude", "vorticity_height", "vorticity_horizontal"),
    ),
    "sum_beats_product": ("A sum of the index's links is better than their product", ("product",)),
    "two_ranges": (
        "Two ranges in space and in time are better than one, or many",
        ("one_range", "nine_ranges"),
    ),
    "scaled_sigmoid": ("The sigmoid scaled by e² is better than a plain one", ("plain_sigmoid",)),
}


def comparative_claims(ablations: pd.DataFrame, departures: Mapping[str, Any]) -> Iterator[Claim]:
    """`ablations` is ablations.csv. A claim is left out if a form that it needs is."""
    fits = {row["variant"]: row for _, row in ablations.iterrows() if row["role"] == "training"}
    for name, (words, others) in _COMPARISONS.items():
        if not {PAPERS_FORM, *others} <= set(fits):
            continue
        own, rivals = fits[PAPERS_FORM], [fits[other] for other in others]
        wins = all(own["objective_greatest"] < rival["objective_least"] for rival in rivals)
        loses = any(rival["objective_greatest"] < own["objective_least"] for rival in rivals)
        yield Claim(
            name,
            Question.FACTORS,
            words,
            "appears so",
            "cost plus penalty in training, over the seeds: "
            + "; ".join(map(_fit, (own, *rivals))),
            "every seed of the paper's form fits the training month better than every seed of "
            "the others; it differs if that is true of another form",
            wins if (wins or loses) and own["seeds"] > 1 else None,
            quick=own["quick"],
            departures=departures,
        )


def _fit(row: pd.Series) -> str:
    return "{variant} {objective_least:.3f} to {objective_greatest:.3f}".format_map(row)
