"""Verdicts as sentences. Wins come first, and `undecided` says what the test could have seen."""

from collections.abc import Iterator, Sequence

from gprl.core.verdicts import LEAST_TARGETS, Verdict
from gprl.core.words import counted, listed
from gprl.judging.leads import Comparison
from gprl.judging.rivals import RANDOM, RIVAL_NAMES

_VERBS = {
    Verdict.BETTER: "beat",
    Verdict.WORSE: "lose to",
    Verdict.UNDECIDED: "cannot be told apart from",
}


def share_text(share: float) -> str:
    """A share of the map, which may be tiny."""
    return f"{share:.1%}" if share >= 0.001 or not share else "under 0.1%"


def lead_text(row: Comparison, decimals: int = 2) -> str:
    """`-0.12 (-0.19 to -0.06)`."""
    numbers = row["lead"], row["lead_low"], row["lead_high"]
    lead, low, high = (f"{number:+z.{decimals}f}" for number in numbers)
    return f"{lead} ({low} to {high})"


def in_a_word(rows: Sequence[Comparison]) -> str:
    """The answer to "does it predict?". `rows` compare one set of alarms with each rival."""
    verdicts = {row["verdict"] for row in rows if row["rival"] != RANDOM}
    beats_chance = any(row["verdict"] == Verdict.BETTER for row in rows if row["rival"] == RANDOM)
    if verdicts == {Verdict.BETTER}:
        return "Yes."
    if Verdict.BETTER in verdicts:
        return "In part."
    if beats_chance and Verdict.WORSE in verdicts:
        return "Better than chance, but worse than a simple rival."
    if beats_chance:
        return "Better than chance, but not clearly better than any rival."
    return "No." if Verdict.WORSE in verdicts else "Undecided."


def conclusion(rows: Sequence[Comparison]) -> str:
    """`rows` compare one set of alarms with each rival."""
    if (targets := rows[0]["targets"]) < LEAST_TARGETS:
        there = f"There {'is' if targets == 1 else 'are'} {counted(targets, 'earthquake')}"
        return f"{there} to catch, and a verdict needs {LEAST_TARGETS}."
    first, *others = _by_verdict(rows)
    return " ".join([f"The alarms {first}.", *(f"They {other}." for other in others)])


def clauses(rows: Sequence[Comparison], subject: str) -> str:
    """The same verdicts within one sentence."""
    return f"{subject} {'; they '.join(_by_verdict(rows))}"


def _by_verdict(rows: Sequence[Comparison]) -> Iterator[str]:
    for verdict, verb in _VERBS.items():
        if names := [RIVAL_NAMES[row["rival"]] for row in rows if row["verdict"] == verdict]:
            yield f"{verb} {listed(names, 'or' if verdict == Verdict.UNDECIDED else 'and')}"


def measurements(rows: Sequence[Comparison]) -> str:
    """The numbers behind `conclusion`."""
    first = rows[0]
    if not (targets := first["targets"]):
        return ""
    shares = [f"{row['rival_hits'] / targets:.0%} for {RIVAL_NAMES[row['rival']]}" for row in rows]
    text = (
        f"Zones of {first['near_km']:g} km round the alarms cover "
        f"{share_text(first['area_share'])} of the map and catch "
        f"{first['hits'] / targets:.0%} of {counted(targets, 'earthquake')}, "
        f"against {listed(shares)}."
    )
    rivals = (row for row in rows if row["rival"] != RANDOM)
    open_leads = [row["detectable_lead"] for row in rivals if row["verdict"] == Verdict.UNDECIDED]
    if open_leads and targets >= LEAST_TARGETS:
        text += (
            f" Undecided does not mean equal: a lead under {100 * max(open_leads):.0f} percentage "
            "points could have escaped this test."
        )
    return text
