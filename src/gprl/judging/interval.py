"""The 95% interval of a lead, for earthquakes that cluster and for rules that differ."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from gprl.core.verdicts import LEAST_TARGETS

TAIL = 0.025  # the chance that the truth lies beyond one end
_LEAST_YEARS = 8  # a shorter test is cut into months


class Interval(NamedTuple):
    mean: float
    half_width: float


def lead_interval(
    differences: np.ndarray, sequences: np.ndarray, epochs: np.ndarray, tail: float = TAIL
) -> Interval:
    """Of the mean of `differences` [rule, target], in which NaN marks a pair that was not tried.

    Targets are not independent. Those of a sequence share a place, and those of a year share the
    state of the alarms. Each way of forming blocks gives an interval, and the wider one counts.
    """
    years = (epochs - 10000) // 12  # epoch 10000 is a January
    periods = years if len(np.unique(years)) >= _LEAST_YEARS else epochs
    blockings = [sequences, *[periods] * (len(np.unique(periods)) >= LEAST_TARGETS)]
    typical_size = float(np.median(np.unique(sequences, return_counts=True)[1]))
    half_widths = (_half_width(differences, blocks, typical_size, tail) for blocks in blockings)
    return Interval(float(np.nanmean(differences, axis=0).mean()), max(half_widths))


def _half_width(
    differences: np.ndarray, blocks: np.ndarray, sequence_size: float, tail: float
) -> float:
    """By Student's t, from a variance that is clustered both by block and by rule."""
    rules, by_target = (~np.isnan(differences)).sum(axis=0), np.nanmean(differences, axis=0)
    block, names = pd.factorize(blocks)
    count = len(names)

    def by_block(values: np.ndarray) -> np.ndarray:
        return np.array([np.bincount(block, row, count) for row in np.atleast_2d(values)])

    of_blocks = np.square(by_block(by_target - by_target.mean())).sum() * count / max(count - 1, 1)
    # Each rule's departure from the mean, as a part of the mean's own error.
    departures = by_block(
        np.nan_to_num(differences - by_target) / np.sqrt(rules * (rules - 1).clip(1))
    )
    # Its scatter from block to block is in `of_blocks` already. What lasts is the rule's own.
    scatter = np.square(departures).sum()
    of_rules = max(np.square(departures.sum(axis=1)).sum() - scatter, 0)
    # A few targets that all ended alike would give an interval of no width. So each rule meets one
    # more sequence, as likely won as lost. That weighs less in a mean of rules that differ.
    of_one_rule = of_blocks + (rules.mean() - 1) * scatter
    weight = max(of_blocks / of_one_rule, 1 / rules.max()) if of_one_rule > 1e-12 else 1
    of_blocks += weight * sequence_size**2

    variance = of_blocks + of_rules
    # Welch and Satterthwaite's degrees of freedom
    freedom = variance**2 / (
        of_blocks**2 / max(count - 1, 1) + of_rules**2 / max(rules.max() - 1, 1)
    )
    return float(stdtrit(freedom, 1 - tail) * np.sqrt(variance) / len(by_target))
