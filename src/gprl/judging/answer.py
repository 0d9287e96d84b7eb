"""The alarm test's answer: three questions, with one comparison each."""

from enum import StrEnum

from gprl.core.verdicts import LEAST_TARGETS, Verdict
from gprl.judging.leads import Leads
from gprl.judging.rivals import SHIFTED


class AlarmAnswer(StrEnum):
    """What a forecaster was shown to know."""

    BEYOND_AFTERSHOCKS = "beyond_aftershocks"  # it beats `shifted`, and does so on the others too
    WHEN = "when"  # it beats `shifted`
    WHERE = "where"  # it beats `random`
    NONE = "none"  # no skill was shown, which does not prove that there is none
    TOO_FEW = "too_few"  # no forecaster could have won
    WITHHELD = "withheld"  # it was judged with hindsight, or looks copied from the catalog


def answer_to(on_all: Leads, on_others: Leads, has_hindsight: bool) -> AlarmAnswer:
    """The highest that is earned. No other rival has a vote."""
    knows_when, knows_more = (
        leads["rivals"][SHIFTED]["verdict"] == Verdict.BETTER for leads in (on_all, on_others)
    )
    if has_hindsight:
        return AlarmAnswer.WITHHELD
    if knows_when:
        return AlarmAnswer.BEYOND_AFTERSHOCKS if knows_more else AlarmAnswer.WHEN
    if on_all["random"]["verdict"] == Verdict.BETTER:
        return AlarmAnswer.WHERE
    is_too_few = on_all["random"]["sequences"] < LEAST_TARGETS
    return AlarmAnswer.TOO_FEW if is_too_few else AlarmAnswer.NONE
