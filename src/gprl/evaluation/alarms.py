"""The alarms of many rules in a run of months, from one rolling index."""

from collections.abc import Iterator, Sequence

from gprl.catalog.model import Catalog
from gprl.epochs.frame import Frame
from gprl.index.rolling import rolling_indexes
from gprl.index.settings import IndexSettings
from gprl.rule.cost import Alarms
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule


def alarms_by_month(
    catalog: Catalog, frames: Sequence[Frame], settings: IndexSettings, rules: Sequence[Rule]
) -> Iterator[list[Alarms]]:
    """For each of `frames`, which are successive months on one grid, the alarms of each rule."""
    for index in rolling_indexes(catalog, frames, settings):
        yield [
            Alarms.above(apply_rule(rule, index).magnitude, rule.cost.threshold) for rule in rules
        ]
