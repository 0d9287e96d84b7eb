"""The alarms of many rules in a run of months, from one rolling index."""

from collections.abc import Iterator, Sequence

from gprl.catalog.model import Catalog
from gprl.epochs.frame import Frame
from gprl.index.rolling import interleaved_indexes
from gprl.index.settings import IndexSettings
from gprl.rule.cost import Alarms
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.settings import RuleShape
from gprl.training.kernel.alarms import AlarmFinder
from gprl.training.kernel.stencils import is_compiled


def alarms_by_month(
    catalog: Catalog, frames: Sequence[Frame], settings: IndexSettings, rules: Sequence[Rule]
) -> Iterator[list[Alarms]]:
    """For each of `frames`, which are successive months on one grid, the alarms of each rule."""
    by_shape: dict[RuleShape, list[Rule]] = {}
    for rule in rules:
        by_shape.setdefault(rule.shape, []).append(rule)
    finders: dict[RuleShape, AlarmFinder] = {}
    for index in interleaved_indexes(catalog, frames, settings) if frames else ():
        found: dict[Rule, Alarms] = {}
        for shape, alike in by_shape.items():
            if is_compiled(shape):
                if shape not in finders:
                    finders[shape] = AlarmFinder(index, shape)
                found.update(zip(alike, finders[shape].alarms(index, alike), strict=True))
            else:
                for rule in alike:
                    magnitudes = apply_rule(rule, index).magnitude
                    found[rule] = Alarms.above(magnitudes, rule.cost.threshold)
        yield [found[rule] for rule in rules]
