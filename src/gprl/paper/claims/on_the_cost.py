"""Whether the paper's cost ranks forecasts as a seismologist would. No rule is involved."""

from collections.abc import Iterator, Sequence

from gprl.core.words import counted
from gprl.paper.claims.claim import Claim
from gprl.paper.claims.questions import Question
from gprl.studies.experiments import FrameTest

COST_CLAIM = "cost_ranks_forecasts"


def cost_claims(tests: Sequence[FrameTest]) -> Iterator[Claim]:
    """One claim, unless no month had an event."""
    if not (months := tests_with_events(tests)):
        return
    flawed, km = (
        list(filter(prefers_everywhere, months)),
        months[0].summary["perfect_but_moved"]["km"],
    )
    ours = (
        f"in {len(flawed)} of {counted(len(months), 'month')}, an alarm on the whole map scores "
        f"better than a perfect forecast that is {km:.0f} km off"
    )
    if flawed:
        everywhere, near_miss = _two_costs(flawed[0])
        ours += f" ({everywhere:.3f} against {near_miss:.3f} in {flawed[0].month})"
    yield Claim(
        COST_CLAIM,
        Question.COST,
        "The cost, as printed, measures how good a prediction is",
        "its measure of error",
        ours,
        "in every month, a perfect forecast moved two cells north costs less than alarming "
        "everywhere",
        not any(map(prefers_everywhere, months)),
        needs_small_events=False,
        departures={
            key: value
            for test in months
            for key, value in test.departures.items()
            if key.startswith("cost.")
        },
    )


def tests_with_events(tests: Sequence[FrameTest]) -> list[FrameTest]:
    """The first test of each frame that had an event, in the order of the frames' names."""
    first: dict[str, FrameTest] = {}
    for test in tests:
        if test.summary["matches"]:
            first.setdefault(test.frame, test)
    return [first[frame] for frame in sorted(first)]


def prefers_everywhere(test: FrameTest) -> bool:
    everywhere, near_miss = _two_costs(test)
    return everywhere < near_miss


def _two_costs(test: FrameTest) -> tuple[float, float]:
    """Of an alarm on the whole map, and of a perfect forecast that is moved a little."""
    summary = test.summary
    return summary["baselines"]["everywhere"]["cost"], summary["perfect_but_moved"]["cost"]
