"""From outcomes to a verdict on each rival."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from gprl.judging.settings import LEAST_TARGETS, RANDOM, RIVALS

_RESAMPLES, _AT_ONCE = 4000, 200
# A true lead of this many standard errors gives a 95% interval above zero four times in five.
_DETECTABLE_ERRORS = 2.8
_ONE_TARGET = ["time", "longitude", "latitude"]


def compare(outcomes: pd.DataFrame) -> dict[str, Any]:
    """The hits, and the lead over each rival, from outcomes at one radius.

    Rules that were tried on the same earthquake are averaged first, and so make one sample.
    """
    targets = outcomes.groupby(_ONE_TARGET)[["area_share", "hit", *RIVALS, RANDOM]].mean()
    hits = targets["hit"].to_numpy(float)
    return {
        "targets": len(targets),
        "hits": round(float(hits.sum()), 4),
        "area_share": round(float(targets["area_share"].mean()), 6) if len(targets) else None,
        "rivals": {name: lead_over(hits, targets[name].to_numpy(float)) for name in RIVALS},
        RANDOM: lead_over(hits, targets[RANDOM].to_numpy(float)),
    }


def comparison_rows(outcomes: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """`compare` at every radius, as a row for each rival."""
    for km, own in outcomes.groupby("near_km", sort=False):
        result = compare(own)
        shared = {key: result[key] for key in ("targets", "hits", "area_share")}
        for rival, lead in (result["rivals"] | {RANDOM: result[RANDOM]}).items():
            yield {"near_km": km, "rival": rival, "rival_hits": lead["hits"], **lead, **shared}


def lead_over(hits: np.ndarray, rival_hits: np.ndarray) -> dict[str, Any]:
    """The rival's hits, and the lead per target with its 95% interval and its verdict."""
    if not len(hits):
        unknown = dict.fromkeys(("lead", "lead_low", "lead_high", "detectable_lead"))
        return {"hits": 0.0, **unknown, "verdict": "undecided"}
    leads = _resampled_means(hits - rival_hits)
    low, high = np.quantile(leads, [0.025, 0.975])
    numbers = {
        "hits": rival_hits.sum(),
        "lead": (hits - rival_hits).mean(),
        "lead_low": low,
        "lead_high": high,
        "detectable_lead": _DETECTABLE_ERRORS * leads.std(),
    }
    rounded = {key: round(float(value), 4) + 0.0 for key, value in numbers.items()}
    return rounded | {"verdict": verdict(rounded["lead_low"], rounded["lead_high"], len(hits))}


def verdict(low: float, high: float, targets: int) -> str:
    if targets < LEAST_TARGETS:
        return "undecided"
    return "better" if low > 0 else "worse" if high < 0 else "undecided"


def detectable(low: float, high: float) -> float:
    """`detectable_lead`, for a statistic of which only the 95% interval is known."""
    return _DETECTABLE_ERRORS * (high - low) / (2 * 1.96)


def _resampled_means(differences: np.ndarray) -> np.ndarray:
    """The bootstrap, with one more target to draw that is as likely won as lost.

    Without it, a few targets that all ended alike would give an interval of no width.
    """
    pool = np.r_[differences, differences, -1, 1]
    draw, shape = np.random.default_rng(0).integers, (_AT_ONCE, len(differences))
    rounds = range(_RESAMPLES // _AT_ONCE)
    return np.concatenate([pool[draw(len(pool), size=shape)].mean(axis=1) for _ in rounds])
