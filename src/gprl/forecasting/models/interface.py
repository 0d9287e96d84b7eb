"""What the walk-forward test asks of a fitted model."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from gprl.core.errors import InputError
from gprl.forecasting.mapped_events import MappedEvents


class RateModel(ABC):
    @abstractmethod
    def forecast(self, mapped: MappedEvents) -> np.ndarray:
        """Expected scored events as float32 [month, cell], each month from earlier months alone.

        `mapped` starts with the months that the model was fitted on.
        """

    def forecast_from(self, mapped: MappedEvents, first: int) -> np.ndarray:
        """`forecast` from month `first` on. Slow models override this to skip earlier months."""
        return self.forecast(mapped)[first:]

    def describe(self, training: MappedEvents) -> dict[str, Any]:
        """What the fit found, in types that JSON holds. It is stored with the forecasts.

        Sentences listed under `warnings` are shown to the user.
        """
        return {}


def require_finite(rates: np.ndarray, name: str) -> np.ndarray:
    if not (np.isfinite(rates) & (rates >= 0)).all():
        raise InputError(
            f"{name} has rates that are negative or not finite; check the catalog for wrong "
            "magnitudes, or choose another model or threshold"
        )
    return rates


def shared_forecast(model: RateModel, mapped: MappedEvents, first: int) -> np.ndarray:
    """`model.forecast_from`, computed once however many other models are built on it."""
    # The cache holds the model too, so that Python cannot reuse its id for another model.
    key = ("forecast", id(model), first)
    return mapped.once(key, lambda: (model, model.forecast_from(mapped, first)))[1]
