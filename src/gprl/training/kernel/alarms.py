"""A rule's alarms, found without predicting the blocks that its bounds prove to have none."""

from collections.abc import Iterator, Sequence

import numpy as np

from gprl.core.compiled import call_compiled, compiled
from gprl.index.model import Index
from gprl.rule.cost import Alarms
from gprl.rule.model import Rule
from gprl.rule.settings import RuleShape
from gprl.training.kernel.blocks import Cells
from gprl.training.kernel.extremes import find_extremes
from gprl.training.kernel.functions import Organism, fill, unpack
from gprl.training.kernel.layout import BLOCK, arrange_inputs
from gprl.training.kernel.objective import DOUBTFUL, Problem, Progress, mark_blocks, visit
from gprl.training.kernel.scorer import CompiledScorer
from gprl.training.settings import TrainingSetup


class AlarmFinder(CompiledScorer):
    """The alarms of rules of one shape, month after month on the grid of `index`."""

    def __init__(self, index: Index, shape: RuleShape) -> None:
        # Only the scorer's arrays are used, but it cannot be built without an observed event.
        observed = np.where(np.arange(index.frame.grid.size) == 0, 10.0, 0)
        super().__init__(index, observed, TrainingSetup(shape))
        self._shape = shape

    def alarms(self, index: Index, rules: Sequence[Rule]) -> Iterator[Alarms]:
        problem, cells, organism, progress = self._arguments
        arrange_inputs(index, self._shape, self._order, cells.inputs)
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
    cells: Cells,
    organism: Organism,
    progress: Progress,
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
