"""The public functions, and the classes that they return. `import gprl` offers the same names."""

from gprl.api.explain_function import explain
from gprl.api.explanation_result import Explanation
from gprl.api.forecast_result import Forecast
from gprl.api.functions import forecast, predict, train
from gprl.api.judge_function import judge
from gprl.api.judgement_result import Judgement
from gprl.api.prediction_result import Prediction
from gprl.catalog.load import load_catalog
from gprl.rule.files import load_rule

__all__ = [
    "Explanation",
    "Forecast",
    "Judgement",
    "Prediction",
    "explain",
    "forecast",
    "judge",
    "load_catalog",
    "load_rule",
    "predict",
    "train",
]
