"""The two bootstraps behind every 95% interval: one redraws months, one targets and rules."""

from collections.abc import Callable

import numpy as np

# From fewer, resampling gives intervals that are far too narrow: from one, of no width at all.
LEAST_BLOCKS = 8

_RESAMPLES_OF_TARGETS, _AT_ONCE = 4000, 200
# A true lead of this many standard errors gives a 95% interval above zero four times in five.
DETECTABLE_ERRORS = 2.8


def interval_over_months(
    statistic: Callable[[np.ndarray], np.ndarray],
    has_events: np.ndarray,
    block_months: int = 1,
    resamples: int = 2000,
    seed: int = 0,
) -> tuple[float, float]:
    """The 95% percentile interval of a statistic of months, by the circular block bootstrap.

    Earthquakes cluster, so whole months are redrawn, or blocks of them.

    `statistic` takes month numbers as [resample, month], and returns a value for each resample, or
    NaN if it has none. `has_events` marks the months with something to score. If fewer than
    LEAST_BLOCKS blocks have such a month, both ends are NaN.
    """
    months = len(has_events)
    if len(np.unique(np.flatnonzero(has_events) // block_months)) < LEAST_BLOCKS:
        return np.nan, np.nan
    blocks = -(-months // block_months)
    starts = np.random.default_rng(seed).integers(months, size=(resamples, blocks, 1))
    drawn = (starts + np.arange(block_months)).reshape(resamples, -1) % months
    with np.errstate(invalid="ignore", divide="ignore"):
        values = statistic(drawn)
    return middle_95(values[np.isfinite(values)])


def means_over_targets(differences: np.ndarray, rule_groups: np.ndarray) -> np.ndarray:
    """Resampled means of `differences` [quantity, rule, target], as [quantity, resample].

    NaN marks a target that a rule was not tried on. The rules on one target are averaged first.
    Then the targets are redrawn, and so are the rules, each among those of its own group.

    One more target, as likely won as lost, joins the draw. Without it, a few targets that all ended
    alike would give an interval of no width.
    """
    quantities, rules, targets = differences.shape
    is_tried, known = ~np.isnan(differences[0]), np.nan_to_num(differences)
    plain = known.sum(axis=1, keepdims=True) / is_tried.sum(axis=0)
    of_targets, of_rules = np.random.default_rng(0), np.random.default_rng(1)
    means = []
    for _ in range(_RESAMPLES_OF_TARGETS // _AT_ONCE):
        # Each real target has two lots in the draw, and the made-up one's loss and win one each.
        lots = 2 * targets + 2
        drawn = _counts(of_targets.integers(lots, size=(_AT_ONCE, targets)), lots)
        real, made_up = drawn[:, :targets] + drawn[:, targets:-2], drawn[:, -1] - drawn[:, -2]
        values = np.broadcast_to(plain, (quantities, _AT_ONCE, targets))
        if rules > 1:
            weights = _redrawn_within(rule_groups, of_rules)
            total = weights @ is_tried
            # A target keeps its plain mean if none of its own rules was drawn.
            values = np.where(total > 0, weights @ known / np.maximum(total, 1), plain)
        means.append((np.einsum("qrt,rt->qr", values, real.astype(float)) + made_up) / targets)
    return np.concatenate(means, axis=1)


def _redrawn_within(groups: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """[resample, member]: how often each member is drawn, from among its own group.

    A group gets one draw less than its size. With as many, a mean of few would vary too little.
    """
    weights = np.zeros((_AT_ONCE, len(groups)))
    for group in np.unique(groups):
        size = int(np.count_nonzero(groups == group))
        drawn = random.integers(size, size=(_AT_ONCE, max(size - 1, 1)))
        weights[:, groups == group] = _counts(drawn, size)
    return weights


def _counts(drawn: np.ndarray, choices: int) -> np.ndarray:
    """For each row of `drawn`, how often it holds each number."""
    numbered = drawn + choices * np.arange(len(drawn))[:, None]
    return np.bincount(numbered.ravel(), minlength=choices * len(drawn)).reshape(-1, choices)


def middle_95(resampled: np.ndarray) -> tuple[float, float]:
    low, high = np.quantile(resampled, [0.025, 0.975])
    return float(low), float(high)


def detectable_lead(low: float, high: float) -> float:
    """The lead that a test finds four times in five, from a 95% interval that it gave."""
    return DETECTABLE_ERRORS * (high - low) / (2 * 1.96)
