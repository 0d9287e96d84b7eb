"""The Glass-Box Physics Rule Learner for earthquakes (I. H. Cho, arXiv 2107.12915)."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import TYPE_CHECKING

__version__ = "0.1.0"

__all__ = ["forecast", "judge", "load_catalog", "load_rule", "predict", "train"]

if TYPE_CHECKING:
    from gprl.api import forecast, judge, load_catalog, load_rule, predict, train
else:
    # Imported on first use, so that a dry run and `gprl --help` do not wait for pandas and Numba.
    def __getattr__(name: str) -> object:
        if name in __all__:
            return getattr(import_module("gprl.api"), name)
        if name == "errors":
            return import_module("gprl.errors")
        raise AttributeError(f"module 'gprl' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


class _ReleasedPaths:
    """Lets `gprl.grid` and the like, as earlier releases had them, import from `gprl.core`."""

    _NAMES = (
        "compiled fingerprints geodesy grid labelled_arrays machine months portable_math schema "
        "storage"
    )

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        is_ours = name.startswith("gprl.") and name.removeprefix("gprl.") in self._NAMES.split()
        return ModuleSpec(name, self) if is_ours else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(module.__name__.replace(".", ".core.", 1))


sys.meta_path.append(_ReleasedPaths())
