"""All that the test says of some outcomes: nested for JSON, and flat for tables."""

from collections.abc import Iterator, Mapping
from enum import StrEnum
from typing import Any, TypedDict, cast

import pandas as pd

from gprl.core.verdicts import Verdict
from gprl.judging.answer import answer_to
from gprl.judging.leads import Lead, Leads, leads_in, with_sequences
from gprl.judging.magnitudes import MagnitudeTest, compare_magnitudes
from gprl.judging.rivals import RANDOM, RECENT, SHIFTED

GROUPS = FOLLOWERS, OTHERS = "followers", "others"

# A flat row has these for all targets, and again for each group, as in `followers_hits`.
_OF_A_GROUP = ["targets", "sequences", "hits", "rival_hits"]
_OF_A_GROUP += ["lead", "lead_low", "lead_high", "verdict"]
GROUP_COLUMNS = [f"{group}_{name}" for group in GROUPS for name in _OF_A_GROUP]
MAGNITUDE_COLUMNS = [f"magnitude_{name}" for name in MagnitudeTest.__annotations__]


class Asked(StrEnum):
    """The three questions behind an answer, and the yardstick that stands beside it."""

    WHERE = "Does it know where?"
    WHEN = "Does it know when?"
    BEYOND_AFTERSHOCKS = "Is that more than aftershocks?"
    YARDSTICK = "The yardstick"


class Standing(Leads):
    """With several rules on one target, every number is a mean over them."""

    answer: str  # an AlarmAnswer's value
    area_share: float | None
    seismicity_share: float | None
    followers: Leads
    others: Leads
    magnitude: MagnitudeTest | None
    rules: int
    # At most. With 1, as where each region has its own rule, there is no mean.
    rules_per_target: int


class Comparison(TypedDict):
    """The alarms against one rival at one radius: a table's row, with NaN for what is unknown.

    `targets` and `hits` are of the targets that this rival meets. `answer` is that of the whole
    test. The row also has GROUP_COLUMNS and MAGNITUDE_COLUMNS.
    """

    near_km: float
    rival: str
    rival_hits: float
    hits: float
    lead: float
    lead_low: float
    lead_high: float
    detectable_lead: float
    verdict: Verdict
    answer: str
    targets: int
    sequences: int
    area_share: float
    seismicity_share: float
    rules: int
    rules_per_target: int


def compare(outcomes: pd.DataFrame, other_rivals: Mapping[str, str] = {}) -> Standing:
    """From outcomes at one radius. `other_rivals` gives the column of each that the user added.

    The column `hindsight`, if there is one, marks a forecaster that was made from these months.
    """
    has_hindsight = "hindsight" in outcomes and bool(outcomes["hindsight"].any())
    outcomes = with_sequences(outcomes)
    by_target, follows = outcomes.groupby("target"), outcomes["follower"].astype(bool)
    on_all, on_others = leads_in(outcomes, other_rivals), leads_in(outcomes[~follows], other_rivals)

    def mean_of(column: str) -> float | None:
        return round(float(by_target[column].mean().mean()), 6) if len(outcomes) else None

    return {
        "answer": answer_to(on_all, on_others, has_hindsight).value,
        **on_all,
        "area_share": mean_of("area_share"),
        "seismicity_share": mean_of("seismicity_share"),
        "followers": leads_in(outcomes[follows], other_rivals),
        "others": on_others,
        "magnitude": compare_magnitudes(outcomes),
        "rules": max(outcomes["rule"].nunique(), 1) if "rule" in outcomes else 1,
        "rules_per_target": int(max(by_target.size(), default=1)),
    }


def comparison_table(outcomes: pd.DataFrame) -> pd.DataFrame:
    """`compare` at every radius. Each row is a Comparison."""
    return flat_table({km: compare(own) for km, own in outcomes.groupby("near_km", sort=False)})


def flat_table(by_radius: Mapping[float, Standing]) -> pd.DataFrame:
    return pd.DataFrame([row for km, each in by_radius.items() for row in _rows(km, each)])


def comparisons_in(table: pd.DataFrame) -> list[Comparison]:
    return cast(list[Comparison], table.to_dict("records"))


def against(table: pd.DataFrame, rival: str) -> Comparison:
    (row,) = comparisons_in(table[table["rival"] == rival])
    return row


def by_question(table: pd.DataFrame) -> dict[Asked, pd.DataFrame]:
    """Of the rows of one or more tests, those that each question rests on."""
    shifted = table[table["rival"] == SHIFTED]
    return {
        Asked.WHERE: table[table["rival"] == RANDOM],
        Asked.WHEN: shifted,
        Asked.BEYOND_AFTERSHOCKS: of_group(shifted, OTHERS),
        Asked.YARDSTICK: table[table["rival"] == RECENT],
    }


def of_group(table: pd.DataFrame, group: str) -> pd.DataFrame:
    """Comparisons on the followers alone, or on the others."""
    own = {name: table[f"{group}_{name}"] for name in _OF_A_GROUP}
    return table.assign(**own, detectable_lead=float("nan")).astype({"targets": int})


def magnitudes_in(row: Mapping[str, Any]) -> MagnitudeTest | None:
    """The test of magnitudes, back from a flat row."""
    if pd.isna(row["magnitude_error"]):
        return None
    found = {name: row[f"magnitude_{name}"] for name in MagnitudeTest.__annotations__}
    known = {name: None if pd.isna(value) else value for name, value in found.items()}
    return cast(MagnitudeTest, known | {"targets": int(found["targets"])})


def _rows(near_km: float, standing: Standing) -> Iterator[dict[str, Any]]:
    magnitude: Mapping[str, Any] = standing["magnitude"] or {}
    for rival in (*standing["rivals"], RANDOM):
        row = {"near_km": near_km, "rival": rival, **_against(rival, standing)}
        row["answer"], row["area_share"] = standing["answer"], standing["area_share"]
        row["seismicity_share"] = standing["seismicity_share"]
        row["rules"], row["rules_per_target"] = standing["rules"], standing["rules_per_target"]
        for group, leads in ((FOLLOWERS, standing["followers"]), (OTHERS, standing["others"])):
            row |= {f"{group}_{name}": _against(rival, leads)[name] for name in _OF_A_GROUP}
        yield row | {
            f"magnitude_{name}": magnitude.get(name) for name in MagnitudeTest.__annotations__
        }


def _against(rival: str, leads: Leads) -> dict[str, Any]:
    lead: Lead = leads["random"] if rival == RANDOM else leads["rivals"][rival]
    row = {"rival_hits": lead["hits"], **lead, "hits": lead["alarm_hits"]}
    del row["alarm_hits"]
    return row
