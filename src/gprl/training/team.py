"""What a training needs from its ranks. This team has one member; `job` has the MPI one."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

Result = TypeVar("Result")


class Team:
    rank = 0
    size = 1

    def sum(self, values: np.ndarray) -> np.ndarray:
        """The sum over ranks. Each place is zero on all but one rank, so the sum is exact."""
        return values

    def from_leader(self, compute: Callable[[], Result]) -> Result:
        """What `compute` returns on rank 0, the only rank that calls it."""
        return compute()
