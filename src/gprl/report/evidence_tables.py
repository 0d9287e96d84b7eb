"""The table that answers each question on the fair tests, from its rows of evidence.csv."""

import math
from collections.abc import Mapping

import pandas as pd

from gprl.core.verdicts import LEAST_TARGETS, Verdict
from gprl.judging.answer import AlarmAnswer
from gprl.judging.comparisons import Asked, Comparison, against, by_question, comparisons_in
from gprl.judging.rivals import ON_THE_RIVAL, RECENT, RIVAL_NAMES, SHIFTED
from gprl.judging.settings import NEAR_KM
from gprl.report.answers import Table
from gprl.report.verdict_words import IN_SHORT, as_a_mean, is_withheld, lead_text, share_text
from gprl.studies.evidence import design
from gprl.studies.evidence.design import ALL_REGIONS
from gprl.studies.evidence.table import (
    each_rule,
    information_verdict,
    pooled_rows,
    precursors_found,
    rows_by_cut,
)

_ON_A_GAIN = {Verdict.BETTER: "they help", Verdict.WORSE: "they harm", None: "none: a check failed"}


def of_questions(rows: pd.DataFrame) -> Table:
    """The comparisons behind one test's answer, and the yardstick."""
    asked = {question: comparisons_in(own)[0] for question, own in by_question(rows).items()}
    if not asked[Asked.WHERE]["targets"]:
        return []
    return [
        {
            "Question": question.value,
            "Verdict": _on_a_question(question, row),
            "Rival": RIVAL_NAMES[row["rival"]],
            "Earthquakes": f"{row['targets']:,.0f}"
            + " others" * (question == Asked.BEYOND_AFTERSHOCKS),
            f"Caught{as_a_mean(row, ', on average')}": _share(row["hits"], row["targets"]),
            "By the rival": _share(row["rival_hits"], row["targets"]),
            "Lead in points (95% interval)": lead_text(row) if row["targets"] else "",
        }
        for question, row in asked.items()
    ]


def _on_a_question(question: Asked, row: Comparison) -> str:
    if is_withheld(row):
        return "withheld"
    if row["sequences"] < LEAST_TARGETS:
        return "too few"
    if question == Asked.YARDSTICK:
        return ON_THE_RIVAL[row["verdict"]]
    if row["verdict"] == Verdict.WORSE:
        return "not shown: rival wins"
    if question == Asked.BEYOND_AFTERSHOCKS:
        return "shown" if row["answer"] == AlarmAnswer.BEYOND_AFTERSHOCKS else "not shown"
    return "shown" if row["verdict"] == Verdict.BETTER else "not shown"


def of_rules(rows: pd.DataFrame) -> Table:
    """From one region's rows at the usual radius."""
    mean = rows[(rows["variant"] == "") & (rows["rival"] == RECENT)].assign(trained_in="Mean")
    return [
        {
            "Month and seed": row.trained_in,
            "This rule alone": IN_SHORT[row.answer] if row.variant else "",
            "Caught": f"{round(row.hits, 1):g} of {row.targets}",
            "By a recent map": f"{round(row.rival_hits, 1):g}",
            "Map under alarm": share_text(row.area_share) if row.targets else "",
        }
        for row in pd.concat([each_rule(rows, RECENT), mean]).itertuples()
    ]


def of_regions(rows: pd.DataFrame) -> Table:
    main = rows[(rows["variant"] == "") & (rows["near_km"] == NEAR_KM)]
    tests = {str(name).title(): own for name, own in main.groupby("region", sort=False)}
    for km in sorted(set(rows["near_km"]) - {NEAR_KM}):
        tests[f"All, within {km:g} km"] = pooled_rows(rows, near_km=km)
    return _in_brief(tests | {"All, by the paper's search": pooled_rows(rows, design.PAPER_SEARCH)})


def of_cuts(rows: pd.DataFrame) -> Table:
    return _in_brief({cut[0].upper() + cut[1:]: own for cut, own in rows_by_cut(rows).items()})


def of_periods(rows: pd.DataFrame) -> Table:
    periods = design.AFTER_TRAINING, design.EVERY_MONTH
    return _in_brief({period.capitalize(): pooled_rows(rows, period) for period in periods})


def of_precursors(rows: pd.DataFrame) -> Table:
    return [
        {
            "Planted events, on average": str(strength),
            "Verdict": IN_SHORT[row["answer"]],
            "The rules catch, on average": f"{row['alarms']:.0%}",
            **{RIVAL_NAMES[name].capitalize(): f"{row[name]:.0%}" for name in (SHIFTED, RECENT)},
        }
        for strength, row in precursors_found(rows).iterrows()
    ]


def of_gains(rows: pd.DataFrame) -> Table:
    table = []
    for row in rows[rows["variant"] == design.TOGETHER].itertuples():
        gain, low, high = (
            f"{math.expm1(x):+z.1%}" for x in (row.lead, row.lead_low, row.lead_high)
        )
        table.append(
            {
                "Region": row.region.title(),
                "Verdict": _ON_A_GAIN.get(information_verdict(rows, row.region), "undecided")
                if row.converged
                else "none: a fit failed",
                "Gain from all three (95% interval)": f"{gain} ({low} to {high})",
                "Gain above zero": ", ".join(gaining_quantities(rows, row.region)) or "none",
            }
        )
    return table


def gaining_quantities(rows: pd.DataFrame, region: str = ALL_REGIONS) -> list[str]:
    """Those of the paper's, in a region where the test works."""
    is_real = ~rows["variant"].isin([design.LEAK, design.NOISE])
    wins = rows[(rows["region"] == region) & is_real & (rows["verdict"] == Verdict.BETTER)]
    return list(wins["variant"]) if information_verdict(rows, region) else []


def _in_brief(tests: Mapping[str, pd.DataFrame]) -> Table:
    """A row for each test."""
    table = []
    for name, rows in tests.items():
        if len(rows):
            recent, shifted = against(rows, RECENT), against(rows, SHIFTED)
            caught = f"{_share(recent['hits'], recent['targets'])} of {recent['targets']:,}"
            table.append(
                {
                    "Test": name,
                    "Verdict": IN_SHORT[AlarmAnswer(recent["answer"])],
                    "Caught": caught + as_a_mean(recent, ", on average")
                    if recent["targets"]
                    else "",
                    "By a recent map": _share(recent["rival_hits"], recent["targets"]),
                    "Lead over earlier zones": lead_text(shifted) if shifted["targets"] else "",
                }
            )
    return table


def _share(hits: float, targets: int) -> str:
    return f"{hits / targets:.0%}" if targets else ""
