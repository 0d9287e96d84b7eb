"""The claims of Fig. 5: on the paper's two months, and over seeds."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from gprl.evaluation.claims import Claim, Facts, alarm_cells_text, over_seeds
from gprl.evaluation.questions import Question
from gprl.judging.settings import NEAR_KM, PAPER_NEAR_KM
from gprl.paper.setup import LARGE_2010, LARGE_EVENT

MAGNITUDE_TOLERANCE = 0.5
RADII_KM = (NEAR_KM, PAPER_NEAR_KM)


def large_event_claims(tests: Mapping[str, Facts]) -> Iterator[Claim]:
    """The rules with the penalty come first, as they alarm about as sparingly as the author's."""
    papers = [key for key in tests if tests[key]["papers"] and key.split("/")[0] in LARGE_EVENT]
    for key in sorted(papers, key=lambda key: -LARGE_EVENT.index(key.split("/")[0])):
        test = tests[key]
        for km in RADII_KM if test["role"] == "test" else [NEAR_KM]:
            claim_of = partial(_large_event_claim, km=km)
            yield claim_of(key, test)
            if seeds := test.get("seeds"):
                ours = f"{count_within(seeds, km)} alarm within {km} km, at any magnitude"
                yield over_seeds(claim_of, key, test, ours)
        if test["role"] == "test" and test.get("seeds"):
            yield over_seeds(
                _place_claim,
                key,
                test,
                f"{count_within(test['seeds'], NEAR_KM)} alarm within {NEAR_KM} km",
            )
    if months := [tests[key] for key in papers if key.endswith(LARGE_2010.name)]:
        yield _notice_claim(months[0])


def radius_suffix(km: float) -> str:
    """What ends the id of a claim that is judged at this radius."""
    return "" if km == NEAR_KM else f"_{km:g}km"


def radius_words(km: float) -> str:
    return f"{'our' if km == NEAR_KM else 'its own'} {km:g} km"


def count_within(results: Sequence[Facts], km: float, magnitudes: float = math.inf) -> int:
    """How many predictions alarm this near their month's largest event, in place and in size."""
    return sum(
        alarm["km"] <= km and abs(alarm["predicted"] - match["observed"]) <= magnitudes
        for result in results
        for match in result["matches"][:1]
        if (alarm := match["alarm"])
    )


def _place_claim(key: str, test: Facts) -> Claim:
    """The claim on 2010, less its magnitude."""
    whole = _large_event_claim(key, test, PAPER_NEAR_KM)
    return replace(
        whole,
        id=f"{whole.id}_place",
        claim=f"{whole.claim}, whatever its magnitude",
        criterion=f"the nearest alarm is within {PAPER_NEAR_KM} km, and at most 10% of the box is "
        "under alarm",
        holds=count_within([test], PAPER_NEAR_KM) > 0 and test["alarm_cells"] <= test["cells"] / 10,
    )


def _notice_claim(test: Facts) -> Claim:
    days = test["days_to_largest"]
    return Claim(
        "thirty_days_before",
        Question.LARGE_EVENT,
        "The 2010 prediction uses data from 30 days before the earthquake",
        "30 days",
        "no event" if days is None else f"{days:.1f} days; a month's alarm gives 0 to 31",
        "the data that the rule reads end at least 28 days before it",
        days is not None and days >= 28,
        nothing_to_predict=not test["matches"],
        needs_small_events=False,
    )


def _large_event_claim(key: str, test: Facts, km: float) -> Claim:
    # The paper calls the 1992 zone narrow and the 2010 zone wide.
    fitted = test["role"] == "training"
    verb, most = ("reproduces the April 1992", 0.01) if fitted else ("predicts the April 2010", 0.1)
    share = test["alarm_cells"] / test["cells"]
    event = test["matches"][0] if test["matches"] else None
    alarm = event and event["alarm"]
    ours = "no alarm" if event else "no event above the threshold"
    if event and alarm:
        ours = (
            f"M{alarm['predicted']:.1f} at {alarm['km']:.0f} km from the M{event['observed']:.1f}; "
            f"{alarm_cells_text(test)}, {share:.3%} of the box"
        )
    close = count_within([test], km, MAGNITUDE_TOLERANCE) > 0
    return Claim(
        f"fig5_{key.replace('/large', '')}{radius_suffix(km)}",
        Question.LARGE_EVENT,
        f"Fig. 5: a rule trained with the {test['trained_on_cost']} {verb} event, "
        f"within {radius_words(km)}",
        "M7.2, in a " + ("narrow zone" if fitted else "wide zone"),
        ours,
        f"the nearest alarm is within {km} km and {MAGNITUDE_TOLERANCE} in magnitude, "
        f"and at most {most:.0%} of the box is under alarm",
        close and share <= most,
        nothing_to_predict=not event,
        needs_small_events=False,
        quick=test["quick"],
        departures=test["departures"],
    )
