"""From outcomes to the lead over each rival, and its verdict."""

from typing import TypedDict, cast

import numpy as np
import pandas as pd

from gprl.core.resampling import DETECTABLE_ERRORS, means_over_targets, middle_95
from gprl.core.verdicts import Verdict, verdict_on_lead
from gprl.judging.rivals import RANDOM, RIVALS, RIVALS_AND_FLOOR

_ONE_TARGET = ["time", "longitude", "latitude"]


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
    area_share: float | None
    rivals: dict[str, Lead]
    random: Lead


class Comparison(TypedDict):
    """The alarms against one rival at one radius: a table's row, with NaN for what is unknown."""

    near_km: float
    rival: str
    rival_hits: float
    hits: float
    lead: float
    lead_low: float
    lead_high: float
    detectable_lead: float
    verdict: Verdict
    targets: int
    area_share: float


def comparisons_in(table: pd.DataFrame) -> list[Comparison]:
    return cast(list[Comparison], table.to_dict("records"))


def compare(outcomes: pd.DataFrame) -> Leads:
    """The hits, and the lead over each rival, from outcomes at one radius.

    Rules that were tried on the same earthquake are averaged first, and so make one sample.
    """
    targets = outcomes.groupby(_ONE_TARGET)[["area_share", "hit", *RIVALS_AND_FLOOR]].mean()
    hits = targets["hit"].to_numpy(float)
    return {
        "targets": len(targets),
        "hits": round(float(hits.sum()), 4),
        "area_share": round(float(targets["area_share"].mean()), 6) if len(targets) else None,
        "rivals": {name: lead_over(hits, targets[name].to_numpy(float)) for name in RIVALS},
        "random": lead_over(hits, targets[RANDOM].to_numpy(float)),
    }


def comparison_table(outcomes: pd.DataFrame) -> pd.DataFrame:
    """`compare` at every radius. Each row is a Comparison."""
    rows = []
    for km, own in outcomes.groupby("near_km", sort=False):
        result = compare(own)
        shared = {key: value for key, value in result.items() if key not in ("rivals", "random")}
        for rival, lead in (result["rivals"] | {RANDOM: result["random"]}).items():
            rows.append(
                {"near_km": km, "rival": rival, "rival_hits": lead["hits"], **lead, **shared}
            )
    return pd.DataFrame(rows)


def lead_over(hits: np.ndarray, rival_hits: np.ndarray) -> Lead:
    if not len(hits):
        return Lead(
            hits=0.0,
            lead=None,
            lead_low=None,
            lead_high=None,
            detectable_lead=None,
            verdict=Verdict.UNDECIDED.value,
        )
    leads = means_over_targets(hits - rival_hits)
    low, high = map(_rounded, middle_95(leads))
    return Lead(
        hits=_rounded(rival_hits.sum()),
        lead=_rounded((hits - rival_hits).mean()),
        lead_low=low,
        lead_high=high,
        detectable_lead=_rounded(DETECTABLE_ERRORS * leads.std()),
        verdict=verdict_on_lead(low, high, len(hits)).value,
    )


def _rounded(number: float) -> float:
    return round(float(number), 4) + 0.0  # adding zero turns -0.0 into 0.0
