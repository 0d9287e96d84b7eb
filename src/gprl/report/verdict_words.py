"""The alarm test's answer, and the comparisons beside it, as sentences."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from gprl.core.verdicts import LEAST_TARGETS, Verdict
from gprl.core.words import counted
from gprl.judging.answer import AlarmAnswer
from gprl.judging.comparisons import OTHERS, Comparison, against, magnitudes_in, of_group
from gprl.judging.rivals import RANDOM, RECENT, SHIFTED


class Subject(NamedTuple):
    """What was tested, and the verbs that agree with it."""

    words: str
    knows: str = "knows"
    was: str = "was"


THIS_RULE, THIS_FORECAST = Subject("this rule"), Subject("this forecast")
THESE_RULES = Subject("these rules", "know", "were")
OUR_RULES = THESE_RULES._replace(words="the rules that we trained")

_ANSWERS = {
    AlarmAnswer.BEYOND_AFTERSHOCKS: (
        "Yes: {words} {knows} when earthquakes strike, beyond what aftershocks tell."
    ),
    AlarmAnswer.WHEN: (
        "{words} {knows} something of when earthquakes strike, but {was} not shown to know more "
        "than aftershocks tell."
    ),
    AlarmAnswer.WHERE: (
        "{words} {knows} where earthquakes strike, but {was} not shown to know when."
    ),
    AlarmAnswer.NONE: "{words} showed no skill, which does not prove that there is none.",
    AlarmAnswer.TOO_FEW: "There are too few earthquakes to judge {words}.",
    AlarmAnswer.WITHHELD: "The answer is withheld: {words} {was} judged with hindsight.",
}
IN_SHORT = {
    AlarmAnswer.BEYOND_AFTERSHOCKS: "yes, beyond aftershocks",
    AlarmAnswer.WHEN: "knows when",
    AlarmAnswer.WHERE: "knows where",
    AlarmAnswer.NONE: "no skill shown",
    AlarmAnswer.TOO_FEW: "too few earthquakes",
    AlarmAnswer.WITHHELD: "withheld",
}
_THE_RIVAL = {
    Verdict.BETTER: "does worse",
    Verdict.WORSE: "does better",
    Verdict.UNDECIDED: "does not clearly differ",
}
_ON_SIZE = {
    Verdict.BETTER: "Larger predictions go with larger earthquakes",
    Verdict.WORSE: "Larger predictions go with smaller earthquakes",
    Verdict.UNDECIDED: "No skill at magnitudes was shown",
}


def share_text(share: float) -> str:
    """A share of the map, which may be tiny."""
    return f"{share:.1%}" if share >= 0.001 or not share else "under 0.1%"


def points(share: float) -> str:
    """A difference of shares, in percentage points. A tiny one keeps its sign, which may decide."""
    decimals = 0 if abs(share) >= 0.0995 else 2 if 0 < abs(share) < 0.0005 else 1
    return f"{100 * share:+z.{decimals}f}"


def lead_text(row: Comparison) -> str:
    """`-12 (-19 to -6.1)`, in percentage points."""
    return f"{points(row['lead'])} ({points(row['lead_low'])} to {points(row['lead_high'])})"


def lead_in_words(row: Comparison) -> str:
    lead, low, high = map(points, (row["lead"], row["lead_low"], row["lead_high"]))
    return f"{lead} points (95% interval {low} to {high})"


def as_a_mean(row: Comparison, words: str) -> str:
    """`words` with the number of rules, or nothing if each target has only one."""
    return words.format(int(row["rules"])) if row["rules_per_target"] > 1 else ""


def is_withheld(row: Mapping[str, Any]) -> bool:
    return bool(row["answer"] == AlarmAnswer.WITHHELD)


def answer_text(rows: pd.DataFrame, subject: Subject | None = None) -> str:
    """To "does it predict?". `rows` set the same alarms against each rival: by default, rules'."""
    on_all = against(rows, RANDOM)
    subject = subject or (THIS_RULE if on_all["rules"] == 1 else THESE_RULES)
    answer = AlarmAnswer(on_all["answer"])
    text = _ANSWERS[answer].format_map(subject._asdict())
    text = text[0].upper() + text[1:]
    if answer == AlarmAnswer.TOO_FEW:
        sequences = counted(int(on_all["sequences"]), "separate sequence")
        return f"{text} The test has {sequences}, and needs {LEAST_TARGETS}."
    is_short = against(rows, SHIFTED)["sequences"] < LEAST_TARGETS
    if is_short and answer in (AlarmAnswer.WHERE, AlarmAnswer.NONE):
        return f"{text} Too few earthquakes come after the test's first year to judge the timing."
    has_few_others = against(of_group(rows, OTHERS), SHIFTED)["sequences"] < LEAST_TARGETS
    if has_few_others and answer == AlarmAnswer.WHEN:
        return f"{text} Without the likely aftershocks, too few earthquakes are left to judge that."
    return text


def yardstick_text(rows: pd.DataFrame) -> str:
    """What always stands beside an answer, if there is one."""
    row = against(rows, RECENT)
    if is_withheld(row) or row["answer"] == AlarmAnswer.TOO_FEW:
        return ""
    rival, own = (f"{row[name] / row['targets']:.0%}" for name in ("rival_hits", "hits"))
    return (
        f"With the same area, a plain map of recent earthquakes {_THE_RIVAL[row['verdict']]}: it "
        f"catches {rival}, against {own}{as_a_mean(row, ' on average')}."
    )


def verdict_text(rows: pd.DataFrame, subject: Subject | None = None) -> str:
    return f"{answer_text(rows, subject)} {yardstick_text(rows)}".strip()


def users_rival_text(row: Comparison, file: str, all_targets: int) -> str:
    """Such a rival has no vote."""
    margin = f"the lead over it is {lead_in_words(row)}"
    if row["targets"] < all_targets:
        margin = f"on the {counted(int(row['targets']), 'target')} that both forecast, {margin}"
    rival = f'rival "{row["rival"]}", from {file},'
    if is_withheld(row) or row["sequences"] < LEAST_TARGETS:
        return f"Your {rival} gets no verdict; {margin}."
    return f"With the same area, your {rival} {_THE_RIVAL[row['verdict']]}: {margin}."


def on_magnitudes(row: Comparison) -> str:
    if not (found := magnitudes_in(row)):
        return ""
    errors = (
        f"On the earthquakes caught{as_a_mean(row, ' by any of the {} rules')}, the median error "
        "of magnitude is {median_error:.2f}. Always guessing M{constant:.1f} gives "
        "{constant_median_error:.2f}."
    ).format_map(found)
    if found["correlation"] is None or is_withheld(row):
        return errors
    return (
        f"{_ON_SIZE[Verdict(found['verdict'])]}: the rank correlation is "
        "{correlation:z.2f} (95% interval {correlation_low:z.2f} to {correlation_high:z.2f}). "
    ).format_map(found) + errors
