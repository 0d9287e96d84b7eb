"""Verdicts as sentences. Wins come first."""

from collections.abc import Sequence

import pandas as pd

from gprl.core.verdicts import LEAST_TARGETS, Verdict
from gprl.core.words import counted, listed
from gprl.judging.comparisons import Comparison, comparisons_in, magnitudes_in
from gprl.judging.rivals import RANDOM, words_for

_VERBS = {
    Verdict.BETTER: "beat",
    Verdict.WORSE: "lose to",
    Verdict.UNDECIDED: "cannot be told apart from",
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


def against(table: pd.DataFrame, rival: str) -> Comparison:
    (row,) = comparisons_in(table[table["rival"] == rival])
    return row


def as_a_mean(row: Comparison, words: str) -> str:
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
    subject = as_a_mean(rows[0], "On average over {} rules, the alarms") or "The alarms"
    sentences: list[str] = []
    for verdict, verb in _VERBS.items():
        if names := [words_for(row["rival"]) for row in rows if row["verdict"] == verdict]:
            last = "or" if verdict == Verdict.UNDECIDED else "and"
            sentences.append(f"{'They' if sentences else subject} {verb} {listed(names, last)}.")
    return " ".join(sentences)


def on_magnitudes(row: Comparison) -> str:
    if not (found := magnitudes_in(row)):
        return ""
    return (
        f"On the earthquakes that they catch, the alarms{as_a_mean(row, ' of all {} rules')} miss "
        f"the magnitude by {found['error']:.2f} on average. Always guessing "
        f"M{found['constant']:.1f} misses it by {found['constant_error']:.2f}, "
        f"{_ON_MAGNITUDES[Verdict(found['verdict'])]}."
    )
