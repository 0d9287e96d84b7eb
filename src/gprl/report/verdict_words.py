"""Verdicts as sentences. Wins come first, and `undecided` says what the test could have seen."""

from collections.abc import Iterator, Sequence

import pandas as pd

from gprl.core.verdicts import LEAST_TARGETS, Verdict
from gprl.core.words import counted, listed
from gprl.judging.comparisons import GROUPS, Comparison, magnitudes_in, of_group
from gprl.judging.rivals import RANDOM, RECENT_BY_SEISMICITY, SHIFTED, words_for

_VERBS = {
    Verdict.BETTER: "beat",
    Verdict.WORSE: "lose to",
    Verdict.UNDECIDED: "cannot be told apart from",
}
# Followers crowd into active places. That distorts chance, but not these, which stand there too.
PAIRED_RIVALS = (SHIFTED, RECENT_BY_SEISMICITY)
GROUP_WORDS = {
    "followers": "that followed a large earthquake nearby",
    "others": "that followed none",
}
_ON_MAGNITUDES = {
    Verdict.BETTER: "so the alarms know something of the size",
    Verdict.WORSE: "so the constant is better",
    Verdict.UNDECIDED: "and the test cannot tell the two apart",
}


def share_text(share: float) -> str:
    """A share of the map, which may be tiny."""
    return f"{share:.1%}" if share >= 0.001 or not share else "under 0.1%"


def points(share: float) -> str:
    """A difference of shares, in percentage points."""
    return f"{100 * share:+z.{0 if abs(share) >= 0.0995 else 1}f}"


def lead_text(row: Comparison) -> str:
    """`-12 (-19 to -6.1)`, in percentage points."""
    return f"{points(row['lead'])} ({points(row['lead_low'])} to {points(row['lead_high'])})"


def opening(row: Comparison, subject: str) -> str:
    """A sentence's first words, after "On average over 4 rules," if the row is such a mean."""
    mean = as_a_mean(row, "On average over {} rules, ")
    return mean + subject if mean else subject.capitalize()


def as_a_mean(row: Comparison, words: str = " on average") -> str:
    """`words` with the number of rules, or nothing if each target has only one."""
    return words.format(int(row["rules"])) if row["rules_per_target"] > 1 else ""


def in_a_word(rows: Sequence[Comparison]) -> str:
    """The answer to "does it predict?". `rows` compare one set of alarms with each rival."""
    verdicts = {row["verdict"] for row in rows if row["rival"] != RANDOM}
    beats_floor = any(row["verdict"] == Verdict.BETTER for row in rows if row["rival"] == RANDOM)
    if verdicts == {Verdict.BETTER}:
        return "Yes."
    if Verdict.BETTER in verdicts:
        return "In part."
    if beats_floor:
        return "It knows where earthquakes usually strike, but shows no clear skill beyond that."
    return "No." if Verdict.WORSE in verdicts else "Undecided."


def conclusion(rows: Sequence[Comparison]) -> str:
    """`rows` compare one set of alarms with each rival."""
    if (targets := rows[0]["targets"]) < LEAST_TARGETS:
        there = f"There {'is' if targets == 1 else 'are'} {counted(targets, 'earthquake')}"
        return f"{there} to catch, and a verdict needs {LEAST_TARGETS}."
    first, *others = _by_verdict(rows)
    subject = opening(rows[0], "the alarms")
    return " ".join([f"{subject} {first}.", *(f"They {other}." for other in others)])


def clauses(rows: Sequence[Comparison], subject: str) -> str:
    """The same verdicts within one sentence."""
    return f"{as_a_mean(rows[0], 'on average ')}{subject} {'; they '.join(_by_verdict(rows))}"


def _by_verdict(rows: Sequence[Comparison]) -> Iterator[str]:
    for verdict, verb in _VERBS.items():
        if names := [words_for(row["rival"]) for row in rows if row["verdict"] == verdict]:
            yield f"{verb} {listed(names, 'or' if verdict == Verdict.UNDECIDED else 'and')}"


def measurements(rows: Sequence[Comparison]) -> str:
    """The numbers behind `conclusion`."""
    first = rows[0]
    if not (targets := first["targets"]):
        return ""
    text = (
        f"{opening(first, 'zones')} of {first['near_km']:g} km round the alarms cover "
        f"{share_text(first['area_share'])} of the map and {share_text(first['seismicity_share'])} "
        f"of its seismicity. They catch {first['hits'] / targets:.0%} of "
        f"{counted(targets, 'earthquake')}, against {_rivals_shares(rows)}."
    )
    rivals = (row for row in rows if row["rival"] != RANDOM)
    open_leads = [row["detectable_lead"] for row in rivals if row["verdict"] == Verdict.UNDECIDED]
    if open_leads and targets >= LEAST_TARGETS:
        text += (
            f" Undecided does not mean equal: a lead under {100 * max(open_leads):.0f} percentage "
            "points could have escaped this test."
        )
    return text


def on_followers(table: pd.DataFrame) -> Iterator[str]:
    paired = table[table["rival"].isin(PAIRED_RIVALS)]
    for group in GROUPS:
        rows = of_group(paired, group).to_dict("records")
        if targets := rows[0]["targets"]:
            yield (
                f"Of the {counted(targets, 'earthquake')} {GROUP_WORDS[group]}, the alarms catch "
                f"{rows[0]['hits'] / targets:.0%}{as_a_mean(rows[0])}, against "
                f"{_rivals_shares(rows)}."
            )


def on_magnitudes(row: Comparison) -> str:
    if not (found := magnitudes_in(row)):
        return ""
    return (
        f"On the earthquakes that they catch, the alarms{as_a_mean(row, ' of all {} rules')} miss "
        f"the magnitude by {found['error']:.2f} on average. Always guessing "
        f"M{found['constant']:.1f} misses it by {found['constant_error']:.2f}, "
        f"{_ON_MAGNITUDES[Verdict(found['verdict'])]}."
    )


def _rivals_shares(rows: Sequence[Comparison]) -> str:
    return listed(
        [f"{row['rival_hits'] / row['targets']:.0%} for {words_for(row['rival'])}" for row in rows]
    )
