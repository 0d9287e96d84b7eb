"""The forecast models. To add one, write its file and give it a line in RATE_MODELS."""

from pkgutil import resolve_name
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gprl.forecasting.mapped_events import MappedEvents
    from gprl.forecasting.models.interface import RateModel

# Each model's fitting function, `fit(training, seed) -> RateModel`, in the order of the report.
# They are named rather than imported, so that a dry run can list the models without loading Numba.
RATE_MODELS = {
    "rate_rule": "gprl.forecasting.models.rate_rule.fit:fit_rate_rule",
    "etas": "gprl.forecasting.models.etas.fit:fit_etas",
    "etas_ml": "gprl.forecasting.models.etas.fit:fit_untuned_etas",
    "blend": "gprl.forecasting.models.blend:fit_blend",
    "smoothed": "gprl.forecasting.models.baselines:fit_smoothed",
    "last_month": "gprl.forecasting.models.baselines:fit_last_month",
    "uniform": "gprl.forecasting.models.baselines:fit_uniform",
}

# The model against which every gain is measured.
REFERENCE_MODEL = "etas"

# The models that also forecast days from any instant, and simulate catalogs.
DAILY_MODELS = ("etas", "etas_ml")


def default_model(daily: bool, simulated: bool = False) -> str:
    return DAILY_MODELS[0] if daily or simulated else "rate_rule"


def fit_model(name: str, training: "MappedEvents", seed: int = 0) -> "RateModel":
    """Fit a model, or return its cached fit: `blend` and `etas_ml` reuse other models' fits."""
    return training.once((name, seed), lambda: resolve_name(RATE_MODELS[name])(training, seed))
