"""Does it know the size? The alarms' magnitudes, on the targets that they hit."""

from typing import TypedDict

import numpy as np
import pandas as pd

from gprl.core.verdicts import Verdict, verdict_on_lead
from gprl.judging.leads import rounded

_LEAST_TO_CORRELATE = 3


class MagnitudeTest(TypedDict):
    """Over all hits of all rules. Errors are absolute, and means unless they are named medians."""

    targets: int  # that some rule hit
    error: float
    median_error: float
    constant: float
    constant_error: float
    constant_median_error: float
    correlation: float | None  # of ranks; None if there are too few hits, or they do not vary
    correlation_low: float | None
    correlation_high: float | None
    verdict: str  # a Verdict's value, on the correlation


def compare_magnitudes(outcomes: pd.DataFrame) -> MagnitudeTest | None:
    """From outcomes at one radius `with_sequences`. None if no alarm with a magnitude hit."""
    hits = outcomes[outcomes["predicted_mag"].notna()]
    if hits.empty:
        return None
    errors, constant_errors = (
        (hits[column] - hits["mag"]).abs() for column in ("predicted_mag", "constant_mag")
    )
    found = MagnitudeTest(
        targets=hits["target"].nunique(),
        error=rounded(errors.mean()),
        median_error=rounded(errors.median()),
        constant=rounded(hits["constant_mag"].iloc[0]),
        constant_error=rounded(constant_errors.mean()),
        constant_median_error=rounded(constant_errors.median()),
        correlation=None,
        correlation_low=None,
        correlation_high=None,
        verdict=Verdict.UNDECIDED.value,
    )
    pairs, sequences = hits[["predicted_mag", "mag"]], hits["sequence"].nunique()
    if len(pairs) >= _LEAST_TO_CORRELATE and (pairs.nunique() > 1).all():
        correlation = np.corrcoef(pairs.rank().to_numpy(float).T)[0, 1]
        low, high = _interval(correlation, sequences)
        found["correlation"] = rounded(correlation)
        found["correlation_low"], found["correlation_high"] = low, high
        found["verdict"] = verdict_on_lead(low, high, sequences).value
    return found


def _interval(correlation: float, sequences: int) -> tuple[float, float]:
    """At 95%, by Fisher's z for ranks. All hits on one sequence count as one sample."""
    if sequences <= 3:
        return -1.0, 1.0
    z, half_width = (
        np.arctanh(np.clip(correlation, -0.9999, 0.9999)),
        1.96 * np.sqrt(1.06 / (sequences - 3)),
    )
    return rounded(np.tanh(z - half_width)), rounded(np.tanh(z + half_width))
