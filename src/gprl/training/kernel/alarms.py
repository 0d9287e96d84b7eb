"""A rule's alarms, found without predicting the blocks that its bounds prove to have none."""

from collections.abc import Iterator, Sequence

import numpy as np

from gprl.core.compiled import call_compiled, compiled
from gprl.index.model import Index
from gprl.rule.cost import Alarms
from gprl.rule.model import Rule
from gprl.rule.settings import RuleShape
from gprl.training.kernel.blocks import KernelCells
from gprl.training.kernel.extremes import find_extremes
from gprl.training.kernel.functions import Organism, fill, unpack
from gprl.training.kernel.layout import BLOCK, Order, arrange_inputs
from gprl.training.kernel.objective import DOUBTFUL, Problem, ScoringProgress, mark_blocks, visit
from gprl.training.kernel.scorer import set_up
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
            observed = problem.observed._replace(threshold=float(rule.cost.threshold))
            kernel = (
                problem._replace(extremes=extremes, observed=observed),
                cells,
                organism,
                progress,
            )
            parameters = np.array(rule.parameters, np.float64)
            magnitudes = np.full(problem.size, -np.inf, np.float32)
            call_compiled(_predict_alarms, parameters, *kernel, self._order.cells, magnitudes)
            found = Alarms.above(magnitudes, observed.threshold)
            yield Alarms(found.cells, found.magnitudes.astype(float))


@compiled
def _predict_alarms(
    parameters: np.ndarray,
    problem: Problem,
    cells: KernelCells,
    organism: Organism,
    progress: ScoringProgress,
    cell_numbers: np.ndarray,
    magnitudes: np.ndarray,
) -> None:
    """Fill `magnitudes`, which is in the grid's order, for the blocks that hold an alarm."""
    unpack(parameters, problem.form.spline_links, organism)
    may_alarm, _ = mark_blocks(problem, organism, progress)
    fill(cells.has_field, False)
    for block in range(len(progress.state) if may_alarm else 0):
        if progress.state[block] == DOUBTFUL and visit(problem, cells, organism, progress, block):
            for i, cell in enumerate(cell_numbers[block * BLOCK :][:BLOCK]):
                magnitudes[cell] = progress.predicted[block, i]
