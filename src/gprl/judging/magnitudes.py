"""Is the magnitude right? The alarms' own, on the targets that they hit, against a constant."""

from typing import TypedDict

import numpy as np
import pandas as pd

from gprl.core.resampling import means_over_targets, middle_95
from gprl.core.verdicts import verdict_on_lead
from gprl.judging.leads import ONE_TARGET, by_rule_and_target, rounded

_LEAST_TO_CORRELATE = 3


class MagnitudeTest(TypedDict):
    """Errors are absolute, over all hits of all rules. A gain is on the constant's error."""

    targets: int  # that some rule hit
    error: float
    median_error: float
    constant: float
    constant_error: float
    constant_median_error: float
    correlation: float | None  # of ranks; None if there are too few hits, or they do not vary
    gain_low: float
    gain_high: float
    verdict: str  # a Verdict's value


def compare_magnitudes(outcomes: pd.DataFrame) -> MagnitudeTest | None:
    """From outcomes at one radius. None if no alarm with a magnitude hit a target."""
    is_hit = outcomes["predicted_mag"].notna()
    if not is_hit.any():
        return None
    hits = outcomes[is_hit]
    errors, constant_errors = (
        (hits[column] - hits["mag"]).abs() for column in ("predicted_mag", "constant_mag")
    )
    # A rule that missed a target gains nothing on it. Over the hit rate, the mean is that of hits.
    tried = outcomes.assign(is_hit=is_hit, gain=0.0)
    tried.loc[is_hit, "gain"] = (constant_errors - errors).to_numpy()
    tried = tried[tried.groupby(ONE_TARGET)["is_hit"].transform("any").eq(True).to_numpy()]
    (gains, hit), groups = by_rule_and_target(tried, ["gain", "is_hit"])
    means = means_over_targets(gains[None], groups)[0] / np.nanmean(hit, axis=0).mean()
    (low, high), targets = map(rounded, middle_95(means)), gains.shape[1]
    return {
        "targets": targets,
        "error": rounded(errors.mean()),
        "median_error": rounded(errors.median()),
        "constant": rounded(hits["constant_mag"].iloc[0]),
        "constant_error": rounded(constant_errors.mean()),
        "constant_median_error": rounded(constant_errors.median()),
        "correlation": _rank_correlation(hits[["predicted_mag", "mag"]]),
        "gain_low": low,
        "gain_high": high,
        "verdict": verdict_on_lead(low, high, targets).value,
    }


def _rank_correlation(pairs: pd.DataFrame) -> float | None:
    if len(pairs) < _LEAST_TO_CORRELATE or (pairs.nunique() < 2).any():
        return None
    return rounded(np.corrcoef(pairs.rank().to_numpy(float).T)[0, 1])
