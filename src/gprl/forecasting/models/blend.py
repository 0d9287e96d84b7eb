"""The plain average of the rate rule and ETAS."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gprl.forecasting.mapped_events import MappedEvents
from gprl.forecasting.models import fit_model
from gprl.forecasting.models.interface import RateModel, shared_forecast
from gprl.forecasting.models.search import has_converged


@dataclass(frozen=True)
class Blend(RateModel):
    parts: dict[str, RateModel]

    def forecast(self, mapped: MappedEvents) -> np.ndarray:
        return self.forecast_from(mapped, 0)

    def forecast_from(self, mapped: MappedEvents, first: int) -> np.ndarray:
        return np.mean([shared_forecast(part, mapped, first) for part in self.parts.values()], 0)

    def describe(self, training: MappedEvents) -> dict[str, Any]:
        fits = {name: part.describe(training) for name, part in self.parts.items()}
        return {
            "warnings": [f"in {name}, {text}" for name in fits for text in fits[name]["warnings"]],
            "parts_converged": all(map(has_converged, fits.values())),
        }


def fit_blend(training: MappedEvents, seed: int = 0) -> Blend:
    return Blend({name: fit_model(name, training, seed) for name in ("rate_rule", "etas")})
