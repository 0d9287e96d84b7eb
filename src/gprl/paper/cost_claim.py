"""Whether the paper's cost ranks forecasts as a seismologist would. No rule is involved."""

from collections.abc import Iterator, Mapping

from gprl.evaluation.claims import Claim, Facts
from gprl.evaluation.questions import Question

COST_CLAIM = "cost_ranks_forecasts"


def cost_claims(tests: Mapping[str, Facts]) -> Iterator[Claim]:
    """One claim, unless no month had an event."""
    if not (months := near_misses(tests)):
        return
    ours = (
        f"{frame}: {test['perfect_but_moved']['cost']:.3f} against "
        f"{test['baselines']['everywhere']['cost']:.3f}"
        for frame, test in months.items()
    )
    yield Claim(
        COST_CLAIM,
        Question.COST,
        "The cost, as printed, measures how good a prediction is",
        "its measure of error",
        "; ".join(ours),
        "in every month, a perfect forecast moved two cells north costs less than alarming "
        "everywhere",
        not any(map(prefers_everywhere, months.values())),
        needs_small_events=False,
        departures={
            key: value
            for test in months.values()
            for key, value in test["departures"].items()
            if key.startswith("cost.")
        },
    )


def near_misses(tests: Mapping[str, Facts]) -> dict[str, Facts]:
    """One prediction's summary for each frame that had an event, by the frame's name in words."""
    frames = {
        key.split("/")[1]: test for key, test in reversed([*tests.items()]) if test["matches"]
    }
    return {" ".join(name.rsplit("_", 1)): frames[name] for name in sorted(frames)}


def prefers_everywhere(test: Facts) -> bool:
    return bool(test["baselines"]["everywhere"]["cost"] < test["perfect_but_moved"]["cost"])
