"""A rule: its parameters, and the settings that give them meaning."""

from dataclasses import dataclass, field

import numpy as np

from gprl.catalog.info import CatalogInfo
from gprl.index.settings import IndexSettings
from gprl.rule.formula import formula
from gprl.rule.settings import SPLINE_NAMES, CostSettings, RuleShape


@dataclass(frozen=True, eq=False)
class Rule:
    """A formula for each cell's magnitude in the coming month. `str(rule)` writes it out.

    Parameters
    ----------
    parameters : numpy.ndarray
        The numbers of all links, in the order of Table S2 and of `parameter_names`.
    shape : RuleShape
        The config's `shape`: which links there are, and how they combine.
    index : IndexSettings
        The config's `index`: the grid and the information index that the rule reads.
    cost : CostSettings
        The config's `cost`, with the threshold for an alarm.
    trained_on : CatalogInfo, optional
        The catalog that trained it. A much thinner one is refused.

    Examples
    --------
    >>> import gprl
    >>> print(str(gprl.load_rule()).splitlines()[0])
    M = F_E(E) * F_P(sigmoid(7.389 P)) * F_w(sigmoid(7.389 w))
    """

    parameters: np.ndarray
    shape: RuleShape = field(default_factory=RuleShape)
    index: IndexSettings = field(default_factory=IndexSettings)
    cost: CostSettings = field(default_factory=CostSettings)
    trained_on: CatalogInfo | None = None

    @property
    def index_links(self) -> np.ndarray:
        """[(L, T) pair, parameter]"""
        return self.parameters[: -self.factor_links.size].reshape(len(self.index.pairs), -1)

    @property
    def factor_links(self) -> np.ndarray:
        """[factor, parameter]"""
        factors, each = len(self.shape.factors), len(SPLINE_NAMES)
        return self.parameters[-factors * each :].reshape(factors, each)

    @property
    def parameter_names(self) -> list[str]:
        """The name of each of `parameters`, such as `power.knot1`."""
        return self.shape.parameter_names(self.index.pairs)

    def __str__(self) -> str:
        links = self.index_links, self.factor_links
        return formula(self.shape, self.index.pairs, *links, self.cost.threshold)
