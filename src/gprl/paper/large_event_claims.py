"""The claims of Fig. 5: on the paper's two months, over seeds, and on every later month."""

import math
from collections.abc import Iterator, Mapping, Sequence

from gprl.evaluation.claims import Claim, Facts, alarm_cells_text, counted, over_seeds, spread
from gprl.evaluation.prediction import NEAR_KM
from gprl.evaluation.questions import Question
from gprl.paper.setup import LARGE_2010, LARGE_EVENT

MAGNITUDE_TOLERANCE = 0.5
PAPER_NEAR_KM = 200  # its r_max
SIGNIFICANCE = 0.05


def large_event_claims(tests: Mapping[str, Facts], controls: Sequence[Facts]) -> Iterator[Claim]:
    """`controls` has the tally of each rule, as `summarise_controls` gives it."""
    for key, test in tests.items():
        name, frame = key.split("/")
        if not (test["papers"] and name in LARGE_EVENT):
            continue
        yield _large_event_claim(key, test)
        if seeds := test.get("seeds"):
            near, loosely = (count_within(seeds, km) for km in (NEAR_KM, PAPER_NEAR_KM))
            ours = f"{near} alarm within {NEAR_KM} km, and {loosely} within {PAPER_NEAR_KM} km"
            yield over_seeds(_large_event_claim, key, test, ours)
        if frame == LARGE_2010.name:
            yield from _control_claims(
                name, test, [each for each in controls if each["experiment"] == name]
            )


def count_within(results: Sequence[Facts], km: float, magnitudes: float = math.inf) -> int:
    """How many predictions alarm this near their month's largest event, in place and in size."""
    return sum(
        alarm["km"] <= km and abs(alarm["predicted"] - match["observed"]) <= magnitudes
        for result in results
        for match in result["matches"][:1]
        if (alarm := match["alarm"])
    )


def _control_claims(name: str, test: Facts, tallies: Sequence[Facts]) -> Iterator[Claim]:
    """The first tally is that of the experiment's own rule, and the others of its further seeds."""

    def ours(rules: Sequence[Facts]) -> str:
        hits, false, chance = (
            [rule[key] for rule in rules] for key in ("hits", "false_alarm_months", "chance")
        )
        return (
            f"hits {spread(hits, 'g')} of {len(rules[0]['events'])} events; false alarms in "
            f"{spread(false, '.0f')} of {rules[0]['quiet_months']} months; chance of as many hits "
            f"{spread(chance, '.2f')}"
        )

    if not tallies:
        return
    own, *seeds = tallies
    claim = Claim(
        f"controls_{name}",
        Question.LARGE_EVENT,
        f"A rule trained with the {test['trained_on_cost']} finds large events in all later months",
        "implied",
        ours([own]),
        f"alarms placed by past seismicity hit as often, within {NEAR_KM} km, with a chance "
        f"under {SIGNIFICANCE}",
        own["chance"] < SIGNIFICANCE,
        needs_small_events=False,
        quick=test["quick"],
        departures=test["departures"],
    )
    yield claim
    if seeds:
        holds = [seed["chance"] < SIGNIFICANCE for seed in seeds]
        yield counted(claim, holds, seeds[0]["search"], ours(seeds))


def _large_event_claim(key: str, test: Facts) -> Claim:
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
    close = count_within([test], NEAR_KM, MAGNITUDE_TOLERANCE) > 0
    return Claim(
        f"fig5_{key.replace('/large', '')}",
        Question.LARGE_EVENT,
        f"Fig. 5: a rule trained with the {test['trained_on_cost']} {verb} event",
        "M7.2, in a " + ("narrow zone" if fitted else "wide zone"),
        ours,
        f"the nearest alarm is within {NEAR_KM} km and {MAGNITUDE_TOLERANCE} in magnitude, "
        f"and at most {most:.0%} of the box is under alarm",
        close and share <= most,
        nothing_to_predict=not event,
        needs_small_events=False,
        quick=test["quick"],
        departures=test["departures"],
    )
