"""A rule written out, so that a person can read it and a program could compute it."""

import numpy as np

from gprl.rule.quantities import QUANTITIES
from gprl.rule.settings import RuleShape


def formula(
    shape: RuleShape,
    pairs: list[tuple[float, float]],
    index_links: np.ndarray,
    factor_links: np.ndarray,
    threshold: float,
) -> str:
    """The links have a row of parameters for each of the (L, T) `pairs`, and for each factor."""
    terms = [
        _LINK_TEXT[shape.index_link](f"II({km:g} km, {epochs:g} months)", parameters)
        for (km, epochs), parameters in zip(pairs, index_links, strict=True)
    ]
    sign = "+" if shape.combination == "sum" else "*"
    definitions = {name: _definition(shape, name) for name in shape.factors if name != "energy"}
    if any(" P" in text or "dP" in text for text in definitions.values()):
        definitions = {"power": _definition(shape, "power"), **definitions}
    lines = [
        "M = "
        + " * ".join(f"F_{_symbol(name)}({_argument(shape, name)})" for name in shape.factors),
        "E = max(0, " + f"\n         {sign} ".join(f"[{term}]" for term in terms) + ")",
        *(f"{_symbol(name)} = {text}" for name, text in definitions.items()),
        *(
            f"F_{_symbol(name)}(x) = {_spline_text('x', parameters)}"
            for name, parameters in zip(shape.factors, factor_links, strict=True)
        ),
        "R(x, k) = ((k - 1/2)^2 - 1/12) ((x - 1/2)^2 - 1/12) / 4",
        "          - ((|x - k| - 1/2)^4 - (|x - k| - 1/2)^2 / 2 + 7/240) / 24",
        f"alarm where M > {threshold:g}",
    ]
    return "\n".join(lines)


def _symbol(name: str) -> str:
    return QUANTITIES[name].symbol if name in QUANTITIES else name


def _argument(shape: RuleShape, name: str) -> str:
    scale = None if name in shape.used_fields else shape.sigmoid_scale(name)
    return _symbol(name) if scale is None else f"sigmoid({scale:.4g} {_symbol(name)})"


def _definition(shape: RuleShape, name: str) -> str:
    if field := shape.used_fields.get(name):
        ends = (
            "its least to its greatest"
            if field.range is None
            else "{:g} to {:g}".format(*field.range)
        )
        return f"the value in {field.file}, with {ends} scaled to 0 to 1"
    if name == "vorticity":
        return _VORTICITY_TEXT[shape.vorticity].format(shape.vorticity_type)
    return QUANTITIES[name].definition


def _exponential_text(x: str, parameters: np.ndarray) -> str:
    return f"exp({parameters[0]:.4g} {x}^{parameters[1]:.4g}) - 1"


def _spline_text(x: str, parameters: np.ndarray) -> str:
    bases = [x, *(f"R({x}, {knot:.4g})" for knot in parameters[5:])]
    terms = zip(parameters[1:5], bases, strict=True)
    return f"{parameters[0]:.4g}" + "".join(
        f" {'-' if weight < 0 else '+'} {abs(weight):.4g} {basis}" for weight, basis in terms
    )


_LINK_TEXT = {"exponential": _exponential_text, "spline": _spline_text}
_VORTICITY_TEXT = {
    "paper": "{} part of curl(grad P), differenced over degrees",
    "consistent": "{} part of curl(grad P), differenced over radians",
    "none": "0, the exact curl of a gradient",
}
