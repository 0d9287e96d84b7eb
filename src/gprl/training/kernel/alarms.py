"""A rule's alarms, found without predicting the blocks that its bounds prove to have none."""

from collections.abc import Iterator, Sequence

import numpy as np

from gprl.index.model import Index
from gprl.rule.cost import Alarms
from gprl.rule.model import Rule
from gprl.rule.settings import RuleShape
from gprl.training.kernel.extremes import find_extremes
from gprl.training.kernel.layout import BLOCK, Order, arrange_inputs
from gprl.training.kernel.objective import ALARMED
from gprl.training.kernel.scorer import run_kernel, set_up
from gprl.training.settings import TrainingSetup


class AlarmFinder:
    """The alarms of rules of one shape, month after month on the grid of `index`.

    Each month's fields have the grid's n-th cell at `places[n]`. Of `index`, only the size counts.
    """

    def __init__(self, index: Index, shape: RuleShape, places: np.ndarray) -> None:
        self._shape, self._order = shape, Order(index.frame.grid, shape)
        self._places = places[self._order.by_block]
        no_events = np.zeros(index.frame.grid.size)
        self._arguments = set_up(index, self._order, no_events, TrainingSetup(shape))

    def alarms(self, fields: np.ndarray, rules: Sequence[Rule]) -> Iterator[Alarms]:
        problem, cells, organism, progress = self._arguments
        arrange_inputs(fields, self._places, self._shape, self._order, cells.inputs)
        extremes = find_extremes(cells.inputs, problem.factors, self._order)
        cells = cells._replace(reach=extremes.block_reach)
        for rule in rules:
            threshold = float(rule.cost.threshold)
            observed = problem.observed._replace(threshold=threshold)
            own = problem._replace(extremes=extremes, observed=observed)
            # With no observed cell there is nothing to score, and the kernel only predicts.
            scores = run_kernel(rule.parameters[None], (own, cells, organism, progress))
            blocks = np.flatnonzero((progress.state == ALARMED) & (scores.alarm_cells > 0))
            places = (blocks[:, None] * BLOCK + np.arange(BLOCK)).ravel()
            places = places[places < problem.size]
            found = Alarms.above(progress.predicted.ravel()[places], threshold)
            numbers = self._order.cells[places[found.cells]]
            in_order = numbers.argsort()
            yield Alarms(numbers[in_order], found.magnitudes[in_order].astype(float))
