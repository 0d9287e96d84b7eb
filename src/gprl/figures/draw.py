"""From an entry of figures.yaml to a figure."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Any

from matplotlib.figure import Figure


def draw(function: str, inputs: Sequence[str], options: Mapping[str, Any]) -> Figure:
    """Call `module.function` of this package with the input paths, then the options."""
    module, name = function.split(".")
    figure: Figure = getattr(import_module(f"gprl.figures.{module}"), name)(*inputs, **options)
    return figure
