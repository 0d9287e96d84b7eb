"""A quantity on a grid with its derivatives, which sums and products carry along."""

from dataclasses import dataclass

import numpy as np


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
