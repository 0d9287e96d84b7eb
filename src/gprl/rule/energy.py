"""Released energy, with its power and gradients carried along by the chain rule."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from gprl.index.model import Index
from gprl.rule.links import LINKS
from gprl.rule.model import Rule


@dataclass(frozen=True)
class Field:
    """A quantity in every cell, its rate per epoch, and their geocentric gradients [axis, cell]."""

    value: np.ndarray
    rate: np.ndarray
    gradient: np.ndarray
    rate_gradient: np.ndarray

    def __add__(self, other: "Field") -> "Field":
        return Field(
            self.value + other.value,
            self.rate + other.rate,
            self.gradient + other.gradient,
            self.rate_gradient + other.rate_gradient,
        )

    def __mul__(self, other: "Field") -> "Field":
        return Field(
            self.value * other.value,
            self.rate * other.value + self.value * other.rate,
            self.gradient * other.value + self.value * other.gradient,
            self.rate_gradient * other.value
            + self.rate * other.gradient
            + self.gradient * other.rate
            + self.value * other.rate_gradient,
        )

    def positive_part(self) -> "Field":
        keep = self.value >= 0
        if keep.all():
            return self
        return Field(*(np.where(keep, part, 0) for part in vars(self).values()))


def linked_indexes(rule: Rule, index: Index) -> Iterator[Field]:
    """Each (L, T) index passed through its link."""
    link = LINKS[rule.shape.index_link]
    for x, relative, parameters in zip(index.value, index.relative, rule.index_links, strict=True):
        gradient, rate, rate_gradient = relative[1:4], relative[4], relative[5:]
        value, first, second = link(x, parameters)
        yield Field(
            value, first * rate, first * gradient, second * rate * gradient + first * rate_gradient
        )


def released_energy(rule: Rule, index: Index) -> Field:
    """Eq. 3. The field's rate is the pseudo power."""
    combine = operator.add if rule.shape.combination == "sum" else operator.mul
    return reduce(combine, linked_indexes(rule, index)).positive_part()
