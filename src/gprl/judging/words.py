"""Verdicts as sentences. Wins come first, and `undecided` says what the test could have seen."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gprl.judging.settings import LEAST_TARGETS, RANDOM

Row = Mapping[str, Any]  # of evidence.csv

RIVAL_NAMES = {
    RANDOM: "a zone laid at random",
    "long_term": "a map of all past earthquakes",
    "recent": "a map of recent earthquakes",
    "shifted": "the same alarms from earlier years",
}
_VERBS = {"better": "beat", "worse": "lose to", "undecided": "cannot be told apart from"}


def listed(words: Sequence[str], last: str = "and") -> str:
    return f" {last} ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def share_text(share: float) -> str:
    """A share of the map, which may be tiny."""
    return f"{share:.1%}" if share >= 0.001 or not share else "under 0.1%"


def lead_text(row: Row, decimals: int = 2) -> str:
    """`-0.12 (-0.19 to -0.06)`."""
    lead, low, high = (f"{row[key]:+z.{decimals}f}" for key in ("lead", "lead_low", "lead_high"))
    return f"{lead} ({low} to {high})"


def in_a_word(rows: Sequence[Row]) -> str:
    """The answer to "does it predict?". `rows` compare one set of alarms with each rival."""
    verdicts = {row["verdict"] for row in rows if row["rival"] != RANDOM}
    beats_chance = any(row["verdict"] == "better" for row in rows if row["rival"] == RANDOM)
    if "better" in verdicts:
        return "Yes." if len(verdicts) == 1 else "In part."
    if beats_chance:
        how = (
            "worse than a simple rival"
            if "worse" in verdicts
            else "not clearly better than any rival"
        )
        return f"Better than chance, but {how}."
    return "No." if "worse" in verdicts else "Undecided."


def conclusion(rows: Sequence[Row]) -> str:
    """`rows` compare one set of alarms with each rival."""
    if (targets := rows[0]["targets"]) < LEAST_TARGETS:
        there = f"There {'is' if targets == 1 else 'are'} {counted(targets, 'earthquake')}"
        return f"{there} to catch, and a verdict needs {LEAST_TARGETS}."
    first, *others = _by_verdict(rows)
    return " ".join([f"The alarms {first}.", *(f"They {other}." for other in others)])


def clauses(rows: Sequence[Row], subject: str) -> str:
    """The same verdicts within one sentence."""
    return f"{subject} {'; they '.join(_by_verdict(rows))}"


def _by_verdict(rows: Sequence[Row]) -> Iterator[str]:
    for verdict, verb in _VERBS.items():
        if names := [RIVAL_NAMES[row["rival"]] for row in rows if row["verdict"] == verdict]:
            yield f"{verb} {listed(names, 'or' if verdict == 'undecided' else 'and')}"


def measurements(rows: Sequence[Row]) -> str:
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
    open_leads = [row["detectable_lead"] for row in rivals if row["verdict"] == "undecided"]
    if open_leads and targets >= LEAST_TARGETS:
        text += (
            f" Undecided does not mean equal: a lead under {100 * max(open_leads):.0f} percentage "
            "points could have escaped this test."
        )
    return text
