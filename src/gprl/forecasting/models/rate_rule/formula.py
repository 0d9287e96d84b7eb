"""The rate rule's formula, and the gradient of its likelihood.

    I_i  = sum over past events of f_i(event) g_i(age) k_i(distance)
    u    = sum over terms n of a_n * product over indexes j of (I_j / UNIT)^w_nj
    rate = u / sqrt(1 + u / BEND)

Each I is an *index*, and f, g and k are its *links*: learned weighted means of the ways to count an
event (`marks`), of exponentials and of Gaussians. Two more indexes come from `active_cell_maps`. A
negative exponent makes a ratio: of recent to usual, near to far, or large events to small ones.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from gprl.forecasting.models.rate_rule.indexes import MEMORIES_DAYS, RANGES_KM
from gprl.forecasting.models.rate_rule.marks import MARKS
from gprl.forecasting.models.rate_rule.sample import Sample
from gprl.forecasting.running_sums import without_tiny
from gprl.forecasting.smoothing import NEIGHBOURS

INDEXES, TERMS = 5, 3

# In events per cell and month: an index's typical size, and the u past which rate grows as sqrt(u).
UNIT, BEND = 1e-3, 0.5

# Added to every index, which keeps its logarithm finite.
_TINY = 1e-9

_SHAPES = (
    (INDEXES, len(RANGES_KM) + 1),  # the last "range" is the whole region
    (INDEXES, len(MARKS)),
    (INDEXES, len(MEMORIES_DAYS)),
    (TERMS, INDEXES + len(NEIGHBOURS)),
    (TERMS,),
)
_CUTS = np.cumsum([np.prod(shape) for shape in _SHAPES])


@dataclass(frozen=True)
class Formula:
    """The formula's parameters. Each `by_*` holds the log-weights of a link, before a softmax."""

    by_range: np.ndarray
    by_mark: np.ndarray
    by_memory: np.ndarray
    exponents: np.ndarray
    log_amplitudes: np.ndarray

    @classmethod
    def from_vector(cls, vector: np.ndarray) -> "Formula":
        return cls(*map(np.reshape, np.split(vector, _CUTS[:-1]), _SHAPES))

    @classmethod
    def of(cls, **parts: np.ndarray | float) -> "Formula":
        """The named parts, broadcast to their shapes, and zero in the others."""
        formula = cls.from_vector(np.zeros(_CUTS[-1]))
        for name, values in parts.items():
            getattr(formula, name)[:] = values
        return formula

    @property
    def vector(self) -> np.ndarray:
        return np.concatenate([part.ravel() for part in vars(self).values()])

    @property
    def links(self) -> list[np.ndarray]:
        """k, f and g, as weights [index, range or mark or memory]. Each row sums to 1."""
        return [softmax(logs, axis=1) for logs in (self.by_range, self.by_mark, self.by_memory)]

    def rate(self, indexes: np.ndarray) -> np.ndarray:
        """Scored events per cell and mean month, from `indexes` [point, index]."""
        total = self._terms(np.log((indexes + _TINY) / UNIT)).sum(axis=1)
        return total / np.sqrt(1 + total / BEND)

    def indexes(self, sample: Sample) -> np.ndarray:
        return np.c_[sample.sums @ self._tables.T, sample.smoothed].astype(float)

    def cost(self, sample: Sample) -> tuple[float, np.ndarray]:
        """Minus the Poisson log-likelihood of the tempered counts, and its gradient by `vector`."""
        indexes = self.indexes(sample) + _TINY
        logs = np.log(indexes / UNIT)
        terms = self._terms(logs)
        total = terms.sum(axis=1)
        rate = total / np.sqrt(1 + total / BEND)
        cost = rate @ sample.exposure - sample.tempered @ np.log(rate)

        # The chain rule, from the rate back to the links: `on_x` is d cost / d ln x.
        on_rate = rate * sample.exposure - sample.tempered
        on_terms = terms * (on_rate * (1 / total - 0.5 / (BEND + total)))[:, None]
        by_index = without_tiny((on_terms @ self.exponents / indexes)[:, :INDEXES])
        on_tables = (by_index.T @ sample.sums * self._tables).astype(float)
        on_tables = on_tables.reshape(INDEXES, *(knots for _, knots in _SHAPES[:3]))
        on_links = [on_tables.sum(axis=others) for others in ((2, 3), (1, 3), (1, 2))]
        for on_link, link in zip(on_links, self.links, strict=True):
            on_link -= link * on_link.sum(axis=1, keepdims=True)  # as the weights sum to 1
        return cost, np.r_[*map(np.ravel, on_links), (on_terms.T @ logs).ravel(), on_terms.sum(0)]

    @property
    def _tables(self) -> np.ndarray:
        return without_tiny(np.einsum("ir,im,it->irmt", *self.links).reshape(INDEXES, -1))

    def _terms(self, logs: np.ndarray) -> np.ndarray:
        return UNIT * np.exp(np.clip(logs @ self.exponents.T + self.log_amplitudes, -25, 25))
