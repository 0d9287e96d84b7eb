"""The law of magnitudes, and how a forecast's events are shared among bins of magnitude."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

BIN_WIDTH = 0.1

# As in CSEP's tests, the last bin starts near M9 and takes all that is larger.
_LAST_BIN_START = 9.0
_HAIR = 1e-7
_ON_THE_STEPS = 0.95  # magnitudes count as rounded to a step if this share of them fit it


@dataclass(frozen=True)
class MagnitudeLaw:
    """The Gutenberg-Richter law, cut off at `lowest` and `highest`.

    `step` is that to which the catalog rounds its magnitudes, or 0 if it does not.
    """

    lowest: float
    highest: float
    b: float
    step: float = 0

    def as_listed(self, magnitudes: np.ndarray) -> np.ndarray:
        """As the catalog would list them. Each of its values stands for the step that it begins."""
        if not self.step:
            return np.minimum(np.ceil(magnitudes * 1e4) / 1e4, self.highest)
        steps = np.floor((magnitudes - self.lowest) / self.step)
        return np.round(self.lowest + steps * self.step, 4)

    def at(self, shares: np.ndarray) -> np.ndarray:
        """The magnitudes under which these shares of all events lie."""
        return self.lowest - np.log10(1 - shares * self._share_kept) / self.b

    def mean(self, function: Callable[[np.ndarray], np.ndarray]) -> float:
        """The mean of a function of magnitude."""
        edges = np.linspace(self.lowest, self.highest, 2001)
        middles = (edges[:-1] + edges[1:]) / 2
        weights = 10 ** (-self.b * (middles - self.lowest))
        return float(np.average(function(middles), weights=weights))

    @property
    def _share_kept(self) -> float:
        return 1 - 10 ** (-self.b * (self.highest - self.lowest))


def lowest_magnitude(threshold: float, known: np.ndarray) -> float:
    """The lower edge of a bin that holds the events strictly above `threshold`.

    A bin includes its edge, so in general the edge lies a hair above the threshold. A multiple of
    0.05 is used instead if the `known` magnitudes show that it selects the same events: 3.5 for
    3.49 if none lies between them, and 4.95 for 4.95 if all are in tenths.
    """
    edge = math.ceil(round(threshold * 20, 6)) / 20
    if edge == threshold:
        same = _in_tenths(known) and not _in_tenths(np.array(threshold))
    else:
        same = edge - threshold < 0.01 + _HAIR and not ((known > threshold) & (known < edge)).any()
    return edge if same else round(threshold + _HAIR, 7)


def first_listed(magnitudes: np.ndarray) -> tuple[float, float]:
    """The smallest of these magnitudes, and the step to which they are rounded, or 0 for none.

    A law that starts there is the same for every threshold that selects the same events.
    """
    step, one_value = magnitude_step(magnitudes)
    is_on_a_step = _is_on_steps(magnitudes - one_value, step)
    if is_on_a_step.mean() < _ON_THE_STEPS:
        return float(magnitudes.min()), 0
    return float(magnitudes[is_on_a_step].min()), step


def threshold_below(lowest: float) -> float:
    """The threshold whose events, which are strictly above it, are those from `lowest` up."""
    return round(lowest - _HAIR, 9)


def b_value(magnitudes: np.ndarray, lowest: float) -> float:
    """The likeliest b of the Gutenberg-Richter law, for magnitudes from `lowest` up.

    Under that law, an event's bin number k = 0, 1, ... is geometric with ratio 10^(-b width). The
    ratio of greatest likelihood is mean(k) / (1 + mean(k)). The bins are 0.1 wide, unless the
    catalog rounds more coarsely: then each of its steps is a bin.
    """
    width, one_value = magnitude_step(magnitudes)
    if width == BIN_WIDTH:
        bins = np.floor((magnitudes - lowest) / width + 1e-9).clip(0)
    else:
        below = math.floor((one_value - lowest) / width + 1e-9)  # steps from `lowest` to that value
        bins = (np.rint((magnitudes - one_value) / width) + below).clip(0)
    # If every event is in the first bin, b would be infinite.
    return math.log10(1 + len(bins) / max(bins.sum(), 1)) / width


def magnitude_step(magnitudes: np.ndarray) -> tuple[float, float]:
    """The step to which magnitudes are rounded (at least BIN_WIDTH), and the commonest magnitude.

    The steps tried are the gaps between the four commonest magnitudes, and the mean of those gaps.
    """
    values, counts = np.unique(np.round(magnitudes, 4), return_counts=True)
    commonest = float(values[counts.argmax()])
    gaps = np.diff(np.sort(values[np.argsort(-counts, kind="stable")[:4]]))
    for step in np.unique(np.r_[gaps, gaps.sum() / max(len(gaps), 1)].round(4))[::-1].tolist():
        if step <= BIN_WIDTH:
            break
        if _is_on_steps(magnitudes - commonest, step).mean() >= _ON_THE_STEPS:
            return step, commonest
    return BIN_WIDTH, commonest


def bin_shares(lowest: float, b: float) -> tuple[np.ndarray, np.ndarray]:
    """The lower edge of each bin, and its share of the events."""
    steps = BIN_WIDTH * np.arange(1 + math.floor((_LAST_BIN_START - lowest) / BIN_WIDTH + 1e-4))
    return lowest + steps, -np.diff(10 ** (-b * steps), append=0)


def _is_on_steps(values: np.ndarray, step: float) -> np.ndarray:
    return np.abs(values / step - np.rint(values / step)) < 0.05


def _in_tenths(magnitudes: np.ndarray) -> bool:
    return bool(np.allclose(magnitudes, np.round(magnitudes, 1), rtol=0, atol=1e-5))
