"""What the world test's rows of evidence.csv say, in words."""

from collections.abc import Iterator

import pandas as pd

from gprl.core.verdicts import Verdict
from gprl.core.words import counted
from gprl.judging.comparisons import OTHERS, Comparison, comparisons_in, of_group
from gprl.judging.rivals import RIVAL_NAMES, SEISMICITY, SHIFTED
from gprl.report.verdict_words import (
    conclusion,
    in_a_word,
    lead_text,
    measurements,
    on_followers,
    on_magnitudes,
)
from gprl.studies.evidence.table import each_rule, pooled_rows
from gprl.studies.world.design import FORESHOCK_MAGNITUDE

NOT_TRAINED = "This run scored our stored rules, and did not train them."


def main_result(table: pd.DataFrame) -> Iterator[str]:
    pooled = pooled_rows(table)
    rows = comparisons_in(pooled)
    yield from (in_a_word(rows), conclusion(rows), measurements(rows))
    yield from (*on_followers(pooled), on_magnitudes(rows[0]))
    alone = each_rule(table)
    yield f"Single rules catch from {alone['caught'].min():.0%} to {alone['caught'].max():.0%}."
    if (alone[["caught", "seismicity_share"]].nunique() > 1).all():
        correlation = alone["caught"].corr(alone["seismicity_share"])
        yield f"A rule's catch and its share of seismicity have a correlation of {correlation:.2f}."
    if pooled["stored_rules"].any():
        yield NOT_TRAINED


def with_ranked_search(table: pd.DataFrame) -> Iterator[str]:
    yield "We also trained a rule on each of the same months by our own, faster search."
    yield conclusion(comparisons_in(table))
    yield f"Their lead over {_over(against(table, SEISMICITY))}."


def with_foreshocks(table: pd.DataFrame) -> Iterator[str]:
    on_all, on_others = against(table, SEISMICITY), against(of_group(table, OTHERS), SHIFTED)
    wins = sum(row["verdict"] == Verdict.BETTER for row in (on_all, on_others))
    yield ("Not to this signal.", "In part.", "Yes.")[wins]
    yield (
        f"We planted about {counted(int(table['strength'].iloc[0]), 'made-up foreshock')} of "
        f"M{FORESHOCK_MAGNITUDE:g} in the month before each earthquake, and trained new rules by "
        f"our faster search. On average they catch {on_all['hits'] / on_all['targets']:.0%}, and "
        f"their lead over {_over(on_all)}."
    )
    if on_others["targets"]:
        yield (
            "On the earthquakes that followed no large one nearby, their lead over "
            f"{_over(on_others)}."
        )


def against(table: pd.DataFrame, rival: str) -> Comparison:
    (row,) = comparisons_in(table[table["rival"] == rival])
    return row


def _over(row: Comparison) -> str:
    return f"{RIVAL_NAMES[row['rival']]} is {lead_text(row)} percentage points"
