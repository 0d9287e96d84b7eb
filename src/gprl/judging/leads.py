"""From outcomes to the lead over each rival, and its verdict."""

from collections.abc import Mapping, Sequence
from typing import TypedDict

import numpy as np
import pandas as pd

from gprl.core.resampling import DETECTABLE_ERRORS, means_over_targets, middle_95
from gprl.core.verdicts import Verdict, verdict_on_lead
from gprl.judging.rivals import RANDOM, RIVALS

ONE_TARGET = ["time", "longitude", "latitude"]


class Lead(TypedDict):
    """`hits` are the rival's. The lead is per target, and all of it is None if there is none."""

    hits: float
    lead: float | None
    lead_low: float | None
    lead_high: float | None
    detectable_lead: float | None
    verdict: str  # a Verdict's value


class Leads(TypedDict):
    targets: int
    hits: float
    rivals: dict[str, Lead]
    random: Lead


def leads_in(outcomes: pd.DataFrame, other_rivals: Mapping[str, str] = {}) -> Leads:
    """The hits, and the lead over each rival, from outcomes at one radius.

    `other_rivals` gives the column of each rival that the user added.
    """
    columns = {name: name for name in RIVALS} | {**other_rivals, RANDOM: RANDOM}
    (hits, *of_rivals), groups = by_rule_and_target(outcomes, ["hit", *columns.values()])
    leads = dict(zip(columns, leads_over(hits, np.array(of_rivals), groups), strict=True))
    floor = leads.pop(RANDOM)
    return {"targets": hits.shape[1], "hits": _total(hits), "rivals": leads, "random": floor}


def by_rule_and_target(
    outcomes: pd.DataFrame, columns: Sequence[str]
) -> tuple[np.ndarray, np.ndarray]:
    """The columns as [column, rule, target], with NaN where a rule was not tried; and its region.

    Outcomes that name no `rule` are those of one forecaster.
    """
    outcomes = outcomes.dropna(subset="time")
    one = np.zeros(len(outcomes), int)
    rule, region = (
        pd.factorize(outcomes[name])[0] if name in outcomes else one for name in ("rule", "region")
    )
    target = outcomes.groupby(ONE_TARGET).ngroup().to_numpy(int)
    values = np.full((len(columns), rule.max(initial=0) + 1, target.max(initial=-1) + 1), np.nan)
    values[:, rule, target] = outcomes[list(columns)].to_numpy(float).T
    groups = np.zeros(values.shape[1], int)
    groups[rule] = region
    return values, groups


def leads_over(hits: np.ndarray, rivals: np.ndarray, rule_groups: np.ndarray) -> list[Lead]:
    """From `hits` [rule, target] and the hits of `rivals` [rival, rule, target].

    Rules that were tried on the same earthquake are averaged first, and so make one sample.
    """
    if not (targets := hits.shape[1]):
        nothing = Lead(
            hits=0.0,
            lead=None,
            lead_low=None,
            lead_high=None,
            detectable_lead=None,
            verdict=Verdict.UNDECIDED.value,
        )
        return [nothing.copy() for _ in rivals]
    leads = []
    for rival, means in zip(rivals, means_over_targets(hits - rivals, rule_groups), strict=True):
        low, high = map(rounded, middle_95(means))
        leads.append(
            Lead(
                hits=_total(rival),
                lead=rounded(np.nanmean(hits - rival, axis=0).mean()),
                lead_low=low,
                lead_high=high,
                detectable_lead=rounded(DETECTABLE_ERRORS * means.std()),
                verdict=verdict_on_lead(low, high, targets).value,
            )
        )
    return leads


def rounded(number: float) -> float:
    return round(float(number), 4) + 0.0  # adding zero turns -0.0 into 0.0


def _total(hits: np.ndarray) -> float:
    return rounded(np.nanmean(hits, axis=0).sum())
