"""The Glass-Box Physics Rule Learner for earthquakes (I. H. Cho, arXiv 2107.12915)."""

from importlib import import_module
from typing import TYPE_CHECKING

from gprl.core.version import __version__ as __version__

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

if TYPE_CHECKING:
    from gprl.api import (
        Explanation,
        Forecast,
        Judgement,
        Prediction,
        explain,
        forecast,
        judge,
        load_catalog,
        load_rule,
        predict,
        train,
    )
else:
    # Imported on first use, so that a dry run and `gprl --help` do not wait for pandas and Numba.
    def __getattr__(name: str) -> object:
        if name in __all__:
            return getattr(import_module("gprl.api"), name)
        if name == "SNAKEFILE":
            return str(import_module("gprl.core.config").WORKFLOW_ROOT / "Snakefile")
        if name == "errors":
            return import_module(f"gprl.{name}")
        raise AttributeError(f"module 'gprl' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
