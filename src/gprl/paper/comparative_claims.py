"""The paper's four comparisons of forms of the rule, judged from the table of ablations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gprl.catalog.info import CatalogInfo
from gprl.evaluation.claims import Claim, Facts
from gprl.evaluation.questions import Question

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


def comparative_claims(ablations: Sequence[Facts], departures: Facts) -> Iterator[Claim]:
    """`ablations` are rows of ablations.csv. A claim is left out if a form that it needs is."""
    fits = {row["variant"]: row for row in ablations if row["role"] == "training"}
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
            "; ".join(map(_fit, (own, *rivals))),
            "every seed of the paper's form fits the training month better than every seed of "
            "the others; it differs if that is true of another form",
            wins if (wins or loses) and own["seeds"] > 1 else None,
            quick=own["quick"],
            departures=departures,
        )


def stored_comparative_claims(stored: Facts | None) -> Iterator[Claim]:
    """From the stored results on all magnitudes, as the ablations take longer than a whole run."""
    if not stored:
        return
    for claim in comparative_claims(stored["ablations"], {}):
        words = f"{claim.claim} (stored result of `make ablations` on all magnitudes)"
        yield replace(claim, claim=words, catalog=CatalogInfo(**stored["catalog"]))


def _fit(row: Facts) -> str:
    return "{variant} {objective_least:.3f} to {objective_greatest:.3f}".format_map(row)
