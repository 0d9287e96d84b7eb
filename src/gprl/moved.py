"""Import paths of earlier releases. Each still imports, and offers the names of its new home."""

from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_NOW_IN_CORE = (
    "compiled fingerprints geodesy grid labelled_arrays machine months portable_math schema storage"
)
MOVED = {
    "gprl.evaluation": "gprl.studies",
    "gprl.evaluation.prediction": "gprl.api.prediction_result",
    "gprl.evidence": "gprl.studies.evidence",
    "gprl.evidence.design": "gprl.studies.evidence.design",
    "gprl.judging.judgement": "gprl.api.judgement_result",
    "gprl.skill": "gprl.forecasting",
    "gprl.skill.models": "gprl.forecasting.models",
    "gprl.skill.next_month": "gprl.api.forecast_result",
    "gprl.skill.period_forecast": "gprl.api.forecast_result",
    **{f"gprl.{name}": f"gprl.core.{name}" for name in _NOW_IN_CORE.split()},
}


class MovedModules(MetaPathFinder, Loader):
    """For `sys.meta_path`. It makes a stand-in for each old module, which passes every name on."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        def look_up(name: str) -> object:
            if f"{module.__name__}.{name}" in MOVED:
                return import_module(f"{module.__name__}.{name}")
            return getattr(import_module(MOVED[module.__name__]), name)

        vars(module)["__getattr__"] = look_up
