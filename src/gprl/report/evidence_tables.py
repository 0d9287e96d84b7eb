"""The table that answers each question on the fair tests, from its rows of evidence.csv."""

import math
from collections.abc import Mapping

import pandas as pd

from gprl.core.verdicts import Verdict
from gprl.judging.comparisons import GROUPS, Comparison, comparisons_in, of_group
from gprl.judging.rivals import ON_THE_RIVAL, RANDOM, RIVAL_NAMES, SEISMICITY
from gprl.judging.settings import NEAR_KM
from gprl.report.answers import Table
from gprl.report.verdict_words import as_a_mean, lead_text, share_text
from gprl.studies.evidence import design
from gprl.studies.evidence.design import ALL_REGIONS
from gprl.studies.evidence.table import (
    each_rule,
    information_verdict,
    pooled_rows,
    precursors_found,
)

_ON_A_GAIN = {Verdict.BETTER: "they help", Verdict.WORSE: "they harm", None: "none: a check failed"}


def of_rivals(rows: pd.DataFrame) -> Table:
    """The alarms, and then each rival. Leads are in percentage points."""
    first, *_ = each = comparisons_in(rows)
    if not (targets := first["targets"]):
        return []
    groups = {group: comparisons_in(of_group(rows, group)) for group in GROUPS}
    who = (
        f"the {first['rules']} rules, on average" if first["rules_per_target"] > 1 else "the alarms"
    )
    caught = f"Caught, of {targets:,}"
    table = [{"Who": who, "Verdict": "", caught: f"{first['hits'] / targets:.0%}"}]
    for number, row in enumerate(each):
        cells = {"Who": RIVAL_NAMES[row["rival"]], "Verdict": ON_THE_RIVAL[row["verdict"]]}
        cells |= {caught: f"{row['rival_hits'] / targets:.0%}", "The rules' lead": lead_text(row)}
        for group, own in groups.items():
            if count := own[number]["targets"]:
                cells[f"On the {count:,} {group}"] = lead_text(own[number])
        table.append(cells)
    return [dict.fromkeys(table[-1], "") | row for row in table]


def of_rules(rows: pd.DataFrame) -> Table:
    """From one region's rows at the usual radius."""
    mean = rows[(rows["variant"] == "") & (rows["rival"] == SEISMICITY)].assign(trained_in="Mean")
    return [
        {
            "Training month and seed": row.trained_in,
            "Earthquakes": f"{round(row.hits, 1):g} of {row.targets}",
            "Caught": _share(row.hits, row.targets),
            "By chance": _share(row.rival_hits, row.targets),
            "Map under alarm": share_text(row.area_share) if row.targets else "",
        }
        for row in pd.concat([each_rule(rows), mean]).itertuples()
    ]


def of_regions(rows: pd.DataFrame) -> Table:
    main = rows[(rows["variant"] == "") & (rows["near_km"] == NEAR_KM)]
    tests = {str(name).title(): own for name, own in main.groupby("region", sort=False)}
    for km in sorted(set(rows["near_km"]) - {NEAR_KM}):
        tests[f"All, within {km:g} km"] = pooled_rows(rows, near_km=km)
    return _in_brief(tests | {"All, by the paper's search": pooled_rows(rows, design.PAPER_SEARCH)})


def of_periods(rows: pd.DataFrame) -> Table:
    periods = design.AFTER_TRAINING, design.EVERY_MONTH
    return _in_brief({period.capitalize(): pooled_rows(rows, period) for period in periods})


def of_precursors(rows: pd.DataFrame) -> Table:
    return [
        {
            "Planted events, on average": str(strength),
            "Verdict": "found" if row["found"] else "not found",
            "The rules catch, on average": f"{row['alarms']:.0%}",
            **{
                RIVAL_NAMES[name].capitalize(): f"{row[name]:.0%}"
                for name in ("recent", *design.FOUND_AGAINST)
            },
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
    """A row for each test. The floor of a random zone is no rival."""

    def caught(row: Comparison) -> str:
        mean = as_a_mean(row, ", on average")
        return f"{_share(row['hits'], row['targets'])} of {row['targets']:,}{mean}"

    def rivals(rows: pd.DataFrame, verdict: Verdict) -> str:
        names = rows.loc[(rows["verdict"] == verdict) & (rows["rival"] != RANDOM), "rival"]
        return "; ".join(names.map(RIVAL_NAMES)) or "none"

    return [
        {
            "Test": name,
            "Caught": caught(comparisons_in(rows)[0]),
            "The alarms beat": rivals(rows, Verdict.BETTER),
            "They lose to": rivals(rows, Verdict.WORSE),
        }
        for name, rows in tests.items()
        if len(rows)
    ]


def _share(hits: float, targets: int) -> str:
    return f"{hits / targets:.0%}" if targets else "none"
