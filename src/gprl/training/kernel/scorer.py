"""The way into the kernel: it arranges one index, and then scores any number of organisms."""

import math

import numpy as np
from numpy.typing import ArrayLike

from gprl.catalog.info import CatalogInfo
from gprl.core.compiled import call_compiled
from gprl.core.grid import Box
from gprl.index.model import ROWS, Index
from gprl.index.settings import IndexSettings
from gprl.training.kernel.blocks import KernelCells
from gprl.training.kernel.extremes import TILE, find_extremes
from gprl.training.kernel.functions import Organism
from gprl.training.kernel.layout import (
    BLOCK,
    FIELD_ROWS,
    INPUT_ROWS,
    Order,
    arrange_inputs,
    zeros32,
)
from gprl.training.kernel.matching import find_observed_cells
from gprl.training.kernel.objective import Problem, ScoringProgress, score_organisms
from gprl.training.kernel.stencils import arrange_factors
from gprl.training.scoring import Scores
from gprl.training.settings import TrainingSetup

KernelArguments = tuple[Problem, KernelCells, Organism, ScoringProgress]


def set_up(
    index: Index, order: Order, observed: np.ndarray, setup: TrainingSetup, use_bounds: bool = True
) -> KernelArguments:
    """The kernel's arguments. With `use_bounds` off it skips nothing, which tests the bounds."""
    grid, shape = index.frame.grid, setup.shape
    links, (factors, form) = len(index.fields), arrange_factors(shape, order)
    inputs = zeros32(order.blocks, links, INPUT_ROWS, BLOCK)
    arrange_inputs(index.fields, order.by_block, shape, order, inputs)
    extremes = find_extremes(inputs, factors, order)
    cells = find_observed_cells(grid, order.cells, observed, setup.cost)
    penalty = float(setup.training.alarm_penalty)
    margin = BLOCK * (1 + int(np.abs(factors.offset).max(initial=0)) // BLOCK)
    return (
        Problem(extremes, factors, form, cells, grid.size, penalty, use_bounds),
        KernelCells(
            inputs,
            extremes.block_reach if use_bounds else np.full_like(extremes.block_reach, np.inf),
            zeros32(FIELD_ROWS, order.blocks * BLOCK + 2 * margin),
            margin,
            np.zeros(order.blocks, bool),
        ),
        Organism(zeros32(links, 11), zeros32(len(shape.factors), 11)),
        ScoringProgress(
            np.zeros(order.blocks, np.int8),
            zeros32(3, order.blocks),
            zeros32(order.blocks, BLOCK),
            np.zeros(BLOCK),
            np.zeros(len(cells.magnitude), np.int32),
            zeros32(2, 3, TILE),
        ),
    )


class CompiledScorer:
    def __init__(
        self, index: Index, observed: np.ndarray, setup: TrainingSetup, use_bounds: bool = True
    ) -> None:
        order = Order(index.frame.grid, setup.shape)
        self._arguments = set_up(index, order, observed, setup, use_bounds)
        self(np.empty((0, 0)))  # compiles now, and not inside the first generation

    def __call__(
        self,
        organisms: np.ndarray,
        cutoff: ArrayLike = math.inf,
        limit: ArrayLike = math.inf,
        enough: ArrayLike = -math.inf,
    ) -> Scores:
        """Score rows of parameters, as `gprl.training.scoring.Scorer` describes."""
        return run_kernel(organisms, self._arguments, cutoff, limit, enough)


def run_kernel(
    organisms: np.ndarray,
    arguments: KernelArguments,
    cutoff: ArrayLike = math.inf,
    limit: ArrayLike = math.inf,
    enough: ArrayLike = -math.inf,
) -> Scores:
    organisms = np.array(organisms, np.float64, order="C")
    results = np.empty((len(organisms), len(Scores._fields)))
    efforts = np.empty((len(organisms), 3))
    efforts[:, 0], efforts[:, 1], efforts[:, 2] = cutoff, limit, enough
    call_compiled(score_organisms, organisms, efforts, *arguments, results)
    return Scores(*results.T)


def compile_kernel() -> None:
    """Only the types of the arguments matter to the compiler, so a small made-up index will do."""
    settings = IndexSettings()
    frame = settings.frame(Box(0, 1, 0, 1, 0, 10), 0)
    fields = np.ones((len(settings.pairs), len(ROWS), frame.grid.size))
    index = Index(fields, frame, settings, CatalogInfo("made up", "", 0, 0, 0, None), 0, 1)
    CompiledScorer(index, np.full(frame.grid.size, 5.0), TrainingSetup())
