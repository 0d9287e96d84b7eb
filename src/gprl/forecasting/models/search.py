"""The search for a fit's best parameters, and how it ended."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import minimize

# A search has converged if no slope of the cost (log-likelihood per event) is steeper than this.
# It is loose because rounding errors can stop a search just short of its optimum.
_FLAT = 5e-3
_ATTEMPTS = 3


@dataclass(frozen=True)
class FitOutcome:
    converged: bool
    at_bounds: list[str]

    def warnings(self, fit: str) -> list[str]:
        found = [] if self.converged else [f"the fit ({fit}) did not converge"]
        if self.at_bounds:
            found.append(f"the fit ({fit}) ended at a bound of {', '.join(self.at_bounds)}")
        return found


def has_converged(fit: Mapping[str, Any]) -> bool:
    """`fit` is a model's description, as `RateModel.describe` gives it."""
    own = all(each["converged"] for each in fit.get("searches", {}).values())
    return own and fit.get("parts_converged", True)


def search(
    cost: Callable[[np.ndarray], tuple[float, np.ndarray]],
    start: np.ndarray,
    bounds: Sequence[Any],
    names: Sequence[str],
    iterations: int = 1000,
) -> tuple[np.ndarray, FitOutcome]:
    """Minimise a cost per event, which comes with its gradient. A stalled search starts afresh.

    `names` are those of the first parameters, which are reported if they end at a bound.
    """
    low, high = np.transpose(bounds)
    options = {"maxiter": iterations, "maxcor": 30, "ftol": 1e-9}
    for _ in range(_ATTEMPTS):
        best = minimize(cost, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        start = best.x
        slope = np.abs(np.clip(start - best.jac, low, high) - start).max()
        if converged := bool(np.isfinite(best.fun) and slope < _FLAT):
            break
    held = np.minimum(start - low, high - start) < 1e-6
    return start, FitOutcome(converged, [name for name, at in zip(names, held, strict=False) if at])
