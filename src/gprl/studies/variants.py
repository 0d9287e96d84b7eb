"""Did a change help? Changed rules against a study's own, on the same earthquakes.

A wider zone catches more. So each rule is measured by its lead over `recent`, the map of recent
earthquakes with that rule's area, and the *difference* is between those leads.
"""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri, stdtrit

from gprl.catalog.model import event_epochs
from gprl.core.errors import InputError
from gprl.core.verdicts import LEAST_TARGETS, Verdict, verdict_on_lead
from gprl.judging.interval import TAIL, Interval, lead_interval
from gprl.judging.leads import rounded, with_sequences
from gprl.judging.rivals import RECENT
from gprl.judging.settings import NEAR_KM

_POWER = 0.8


class _Catches(NamedTuple):
    """Each is [rule, target], with NaN where a rule is of another region than the target."""

    own: np.ndarray
    recent: np.ndarray

    @property
    def lead(self) -> np.ndarray:
        return self.own - self.recent


def compare_variants(study: pd.DataFrame, variants: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """From the outcomes of each set of rules: comparison.csv, with a row for each variant.

    The intervals hold together in 95% of studies, by Bonferroni's division of the 5%.
    """
    study = _paired(study)
    if study.empty:
        raise InputError("the study has no earthquake to test on; lower cost.threshold")
    tail = TAIL / len(variants)
    return pd.DataFrame(_compare(name, study, _paired(own), tail) for name, own in variants.items())


def _paired(outcomes: pd.DataFrame) -> pd.DataFrame:
    """A `pair` is the nth seed of one region and training month."""
    outcomes = with_sequences(outcomes[outcomes["near_km"] == NEAR_KM])
    month = ["region", "training_month"]
    nth = outcomes.groupby(month)["rule"].transform(lambda rules: pd.factorize(rules)[0])
    return outcomes.assign(pair=outcomes.assign(nth=nth).groupby([*month, "nth"]).ngroup())


def _compare(name: str, study: pd.DataFrame, variant: pd.DataFrame, tail: float) -> dict[str, Any]:
    targets, met = (
        each.drop_duplicates("target").sort_values("target") for each in (study, variant)
    )
    if list(met["time"]) != list(targets["time"]):
        raise InputError(
            f"the variant {name} meets {len(met):,} earthquakes and the study {len(targets):,}, as "
            "their catalogs cover other months; give it a catalog as long as the study's"
        )
    ours, theirs = _catches(study), _catches(variant)

    interval = partial(_interval, targets=targets, tail=tail)
    plain = interval(theirs.lead - ours.lead)
    # A rule that never alarms, or alarms everywhere, ties with `recent`. That would beat rules that
    # lose to it. So neither side wins unless it also beats the other, diluted to its own size.
    over_diluted = interval(theirs.lead - _dilution(ours, theirs) * ours.lead)
    under_diluted = interval(_dilution(theirs, ours) * theirs.lead - ours.lead)
    low = rounded(min(each.mean - each.half_width for each in (plain, over_diluted)))
    high = rounded(max(each.mean + each.half_width for each in (plain, under_diluted)))

    sequences, rules = targets["sequence"].nunique(), len(ours.own)
    can_decide = sequences >= LEAST_TARGETS and rules > 1  # one rule shows nothing of the seeds
    detectable = plain.half_width * (1 + ndtri(_POWER) / ndtri(1 - tail))
    return {
        "variant": name,
        "difference": rounded(plain.mean),
        "low": low,
        "high": high,
        "verdict": (
            verdict_on_lead(low, high, sequences) if can_decide else Verdict.UNDECIDED
        ).value,
        "detectable": rounded(detectable) if can_decide else math.nan,
        **_means(theirs, variant),
        **{f"study_{key}": value for key, value in _means(ours, study).items()},
        "rules": rules,
        "targets": len(targets),
        "sequences": sequences,
        "quick": bool(study["quick"].any() or variant["quick"].any()),
        "catalog": variant["catalog"].iloc[0],
        "study_catalog": study["catalog"].iloc[0],
    }


def _interval(differences: np.ndarray, targets: pd.DataFrame, tail: float) -> Interval:
    """Two intervals of Student's, added in quadrature: over earthquakes, and over pairs of rules.

    The scatter of one pair from target to target is in both, which errs on the safe side.
    """
    by_target, by_pair = np.nanmean(differences, axis=0), np.nanmean(differences, axis=1)
    blocks = targets["sequence"].to_numpy(), event_epochs(targets)
    mean, of_earthquakes = lead_interval(by_target[None], *blocks, tail)
    freedom = max(len(by_pair) - 1, 1)
    of_training = stdtrit(freedom, 1 - tail) * by_pair.std() / math.sqrt(freedom)
    return Interval(mean, math.hypot(of_earthquakes, of_training))


def _catches(outcomes: pd.DataFrame) -> _Catches:
    tables = (
        outcomes.pivot(index="pair", columns="target", values=each) for each in ("hit", RECENT)
    )
    return _Catches(*(table.to_numpy(float) for table in tables))


def _dilution(rules: _Catches, others: _Catches) -> float:
    """The share of their lead that `rules` keep when they are brought to the size of `others`.

    They get there by alarming nowhere, or everywhere, in random months. A zone's size is what
    `recent` catches with its area.
    """
    middle = float(np.clip(_mean(rules.recent), 1e-9, 1 - 1e-9))

    def kept(catches: _Catches) -> float:
        sizes = np.nanmean(catches.recent, axis=1)
        return float(np.minimum(sizes / middle, (1 - sizes) / (1 - middle)).mean())

    return min(1, kept(others) / max(kept(rules), 1e-9))


def _means(catches: _Catches, outcomes: pd.DataFrame) -> dict[str, float]:
    return {
        "mean_lead": rounded(_mean(catches.lead)),
        "mean_caught": rounded(_mean(catches.own)),
        "mean_area_share": rounded(outcomes["area_share"].mean()),
    }


def _mean(values: np.ndarray) -> float:
    return float(np.nanmean(values, axis=0).mean())
