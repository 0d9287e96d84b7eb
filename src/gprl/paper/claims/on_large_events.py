"""The claims of Fig. 5: on the paper's two months, and over seeds."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from gprl.judging.settings import NEAR_KM, PAPER_NEAR_KM
from gprl.paper.claims.claim import RADII_KM, Claim, alarm_cells_text, radius_suffix, radius_words
from gprl.paper.claims.questions import Question
from gprl.paper.setup import LARGE_2010, LARGE_EVENT, LARGE_EVENT_THRESHOLD, cost_words
from gprl.prediction.summary import PredictionSummary
from gprl.rule.cost import alarm_magnitude
from gprl.studies.experiments import FrameTest
from gprl.studies.seeds import RuleResult

FIT_TOLERANCE = 0.5  # in magnitude, for the month of the training
# A predicted magnitude is a success only if it is nearer the truth than this guess.
CONSTANT = alarm_magnitude(LARGE_EVENT_THRESHOLD)
# The most of the box that may be under alarm: in 1992, a narrow zone in the paper, and in 2010.
_NARROW, _WIDE = 0.01, 0.1


def large_event_claims(tests: Sequence[FrameTest]) -> Iterator[Claim]:
    """The rules with the penalty come first, as they alarm about as sparingly as the author's."""
    own = [
        test
        for name in reversed(LARGE_EVENT)
        for test in tests
        if test.experiment == name and test.is_papers
    ]
    for test in own:
        rules = _with_seeds(test)
        for km in RADII_KM if test.role == "test" else [NEAR_KM]:
            yield _place_and_size(test, test.result, km)
            if test.seeds:
                each = [_place_and_size(test, result, km) for result in rules]
                remark = f"; {count_within(rules, km)} have an alarm within {km} km, of any size"
                yield _over_seeds(each, test.seeds.search, remark)
        if test.role == "test" and test.seeds:
            each = [_place_alone(test, result) for result in rules]
            yield _over_seeds(each, test.seeds.search)
    if of_2010 := [test for test in own if test.frame == LARGE_2010.name]:
        yield from (_width(of_2010[0]), _notice(of_2010[0].summary))


def _with_seeds(test: FrameTest) -> list[RuleResult]:
    """The further seeds, and the experiment's own rule if it comes from the same search."""
    if not test.seeds:
        return []
    return [test.result] * (test.search == test.seeds.search) + list(test.seeds.results)


def fig5_id(test: FrameTest, km: float) -> str:
    return f"fig5_{test.experiment}_{test.month}{radius_suffix(km)}"


def count_within(results: Sequence[RuleResult], km: float) -> int:
    return sum(result.is_within(km) for result in results)


def mean_chance(chances: Iterable[float | None]) -> float | None:
    known = [chance for chance in chances if chance is not None]
    return round(sum(known) / len(known), 4) if known else None


def _place_and_size(test: FrameTest, result: RuleResult, km: int) -> Claim:
    is_fitted = test.role == "training"
    verb = "reproduces the April 1992" if is_fitted else "predicts the April 2010"
    share, most = result.alarm_cells / test.summary["cells"], _NARROW if is_fitted else _WIDE
    if is_fitted:
        size, has_size = f"{FIT_TOLERANCE} in magnitude", result.is_within(km, FIT_TOLERANCE)
    else:
        size = f"nearer in magnitude than the constant M{CONSTANT:g}"
        has_size = result.beats_constant(km, CONSTANT)
    if result.largest is None:
        ours = "no event above the threshold"
    elif result.km is None:
        ours = "no alarm"
    else:
        ours = (
            f"M{result.predicted:.1f} at {result.km:.0f} km from the M{result.largest:.1f}; "
            f"{alarm_cells_text(result.alarm_cells)}, {share:.3%} of the box"
        )
    return Claim(
        fig5_id(test, km),
        Question.LARGE_EVENT,
        f"Fig. 5: a rule trained with the {cost_words(test.alarm_penalty, test.search)} {verb} "
        f"event, within {radius_words(km)}",
        "M7.2, in a narrow zone" if is_fitted else "M7.2",
        ours,
        f"the nearest alarm is within {km} km and {size}, "
        f"and at most {most:.0%} of the box is under alarm",
        has_size and share <= most,
        nothing_to_predict=result.largest is None,
        needs_small_events=False,
        quick=test.summary["quick"],
        departures=test.departures,
        chance=None if is_fitted else result.chance.get(km),
    )


def _place_alone(test: FrameTest, result: RuleResult) -> Claim:
    """The claim on 2010, less its magnitude."""
    whole = _place_and_size(test, result, PAPER_NEAR_KM)
    return replace(
        whole,
        id=f"{whole.id}_place",
        claim=f"{whole.claim}, whatever its magnitude",
        criterion=f"the nearest alarm is within {PAPER_NEAR_KM} km, and at most {_WIDE:.0%} of the "
        "box is under alarm",
        holds=result.is_within(PAPER_NEAR_KM)
        and result.alarm_cells / test.summary["cells"] <= _WIDE,
    )


def _over_seeds(by_seed: Sequence[Claim], search: str, remark: str = "") -> Claim:
    """One claim from the same claim on each seed. It holds if it does in most."""
    claim, count = by_seed[0], len(by_seed)
    held = sum(bool(each.holds) for each in by_seed)
    return replace(
        claim,
        id=f"{claim.id}_seeds",
        claim=f"{claim.claim}, over seeds of the {search} search",
        ours=f"holds in {held} of {count} seeds{remark}",
        criterion=f"in most seeds, {claim.criterion}",
        holds=None if 2 * held == count else 2 * held > count,
        # The seeds have a search of their own, which the claim names.
        departures={
            key: value for key, value in claim.departures.items() if not key.startswith("training.")
        },
        seeds=(held, count),
        chance=mean_chance(each.chance for each in by_seed),
    )


def _width(test: FrameTest) -> Claim:
    cells = test.summary["alarm_cells"]
    return Claim(
        "fig5_wide_zone",
        Question.LARGE_EVENT,
        "Fig. 5: the alarms of 2010 cover relatively wide zones",
        "relatively wide",
        f"{alarm_cells_text(cells)}, {cells / test.summary['cells']:.3%} of the box",
        "none: the paper gives no size for them",
        None,
        needs_small_events=False,
        departures=test.departures,
    )


def _notice(summary: PredictionSummary) -> Claim:
    days = summary["days_to_largest"]
    return Claim(
        "thirty_days_before",
        Question.LARGE_EVENT,
        "The 2010 prediction uses data from 30 days before the earthquake",
        "30 days",
        "no event" if days is None else f"the data end {days:.1f} days before it",
        "the data that the rule reads end at least 28 days before it",
        days is not None and days >= 28,
        nothing_to_predict=not summary["matches"],
        needs_small_events=False,
    )
