"""Released energy, with its power and gradients carried along by the chain rule."""

import operator
from collections.abc import Iterator
from functools import reduce

from gprl.index.model import Index
from gprl.rule.energy_field import Field
from gprl.rule.links import LINKS
from gprl.rule.model import Rule


def linked_indexes(rule: Rule, index: Index) -> Iterator[Field]:
    """Each (L, T) index passed through its link."""
    link = LINKS[rule.shape.index_link]
    for x, relative, parameters in zip(index.value, index.relative, rule.index_links, strict=True):
        gradient, rate, rate_gradient = relative[1:4], relative[4], relative[5:]
        value, first, second = link(x, parameters)
        yield Field(
            value, first * rate, first * gradient, second * rate * gradient + first * rate_gradient
        )


def released_energy(rule: Rule, index: Index) -> Field:
    """Eq. 3. The field's rate is the pseudo power."""
    combine = operator.add if rule.shape.combination == "sum" else operator.mul
    return reduce(combine, linked_indexes(rule, index)).positive_part()
