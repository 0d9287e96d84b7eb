"""An organism's objective: its cost and alarm penalty, exactly or between bounds."""

from typing import Any, NamedTuple

import numpy as np

from gprl.core.compiled import compiled, inlined, pasted, subroutine
from gprl.core.portable_math import erf, f32, log64
from gprl.training.kernel.blocks import KernelCells, predict_block
from gprl.training.kernel.bounds import CEILING, bound_tile
from gprl.training.kernel.extremes import TILE, Extremes
from gprl.training.kernel.functions import Organism, fill, unpack
from gprl.training.kernel.intervals import get_range, least
from gprl.training.kernel.layout import BLOCK, Form
from gprl.training.kernel.matching import (
    FAR,
    ObservedCells,
    least_error,
    match_error,
    nearest_in_block,
)
from gprl.training.kernel.stencils import Factors

# Bounds are trusted only beyond these margins, which are far larger than their rounding errors.
_MAGNITUDE_MARGIN, _OBJECTIVE_MARGIN = 1e-4, 1e-5
# If a block's bounds are this close, its cells are not predicted: all get the middle value.
_FLAT = 2e-5
# An alarm's excess is its magnitude minus the threshold. The cost levels off long before this cap,
# which keeps infinities out of the sums.
_GREATEST_EXCESS = 1e9
_FIRST_VISITS = 16

# A block has no alarm, or may have some, or has been predicted and has some.
SILENT, DOUBTFUL, ALARMED = range(3)

# Columns of the results: bounds on the objective, and then two that are valid only if those meet.
AT_LEAST, AT_MOST, COST, ALARMS = range(4)


class Problem(NamedTuple):
    """All that is the same for every organism."""

    extremes: Extremes
    factors: Factors
    form: Form
    observed: ObservedCells
    size: int  # the number of cells
    alarm_penalty: float
    use_bounds: bool


class ScoringProgress(NamedTuple):
    """What is known so far of the organism being scored. The next one reuses these arrays."""

    state: np.ndarray  # [block]: silent, doubtful or alarmed
    bounds: np.ndarray  # [low, high or ceiling, block]: on the magnitudes of a doubtful block
    predicted: np.ndarray  # [block, cell]: the magnitudes of an alarmed block
    excess: np.ndarray  # [cell of a block]: partial sums of the excess of the unmatched alarms
    matched: np.ndarray  # a list of the alarms that are the nearest to some observed cell
    tiles: np.ndarray  # room for two results of `bound_tile`: one for groups, one for blocks


@compiled
def score_organisms(
    organisms: np.ndarray,
    efforts: np.ndarray,
    problem: Problem,
    cells: KernelCells,
    organism: Organism,
    progress: ScoringProgress,
    results: np.ndarray,
) -> None:
    """Fill `results`. Each row of `efforts` is a cutoff, limit and enough, as in `Scorer`.

    A problem with no observed cell has no cost, and only its ALARMS are valid. If the last organism
    has any, their magnitudes are left in `progress`.
    """
    unmatched = 0.0
    for emphasis in problem.observed.emphasis:
        unmatched += emphasis
    silent_cost = _cost(problem.observed, unmatched, erf(1.0), 0.0)
    only_predicts = len(problem.observed.magnitude) == 0
    for n in range(len(organisms)):
        unpack(organisms[n], problem.form.spline_links, organism)
        out, cutoff, limit, enough = results[n], efforts[n, 0], efforts[n, 1], efforts[n, 2]
        may_alarm, certain_alarms = mark_blocks(problem, organism, progress)
        if not may_alarm:
            out[AT_LEAST] = out[AT_MOST] = out[COST] = silent_cost
            out[ALARMS] = 0
            continue
        out[AT_LEAST], out[AT_MOST], out[COST], out[ALARMS] = limit, np.inf, np.nan, np.nan
        match_limit = limit - _penalty(problem, certain_alarms)
        match, alarms, matched = _match(problem, cells, organism, progress, match_limit)
        if _cost(problem.observed, match, 0.0, 0.0) > match_limit:
            continue
        _summarise(problem, progress, match, alarms, matched, out)
        # `_summarise` passes over all blocks, so it is called after ever longer runs of visits.
        visits = _FIRST_VISITS if cutoff < np.inf else len(progress.state)
        block = np.int64(0)  # for a plain 0, Numba would compile the subroutines a second time
        while _is_open(out, cutoff, enough) or (only_predicts and block < len(progress.state)):
            left, visits = visits, 2 * visits
            while left and block < len(progress.state):
                if progress.state[block] == DOUBTFUL:
                    alarms += visit(problem, cells, organism, progress, block)
                    left -= 1
                block += 1
            _summarise(problem, progress, match, alarms, matched, out)


@inlined
def _is_open(out: np.ndarray, cutoff: float, enough: float) -> bool:
    """Whether the search needs a narrower range of the objective than this."""
    return bool(out[AT_LEAST] <= cutoff and out[AT_MOST] > enough and out[AT_LEAST] < out[AT_MOST])


@pasted
def mark_blocks(
    problem: Problem, organism: Organism, progress: ScoringProgress
) -> tuple[bool, int]:
    """Mark each block silent or doubtful, from bounds alone.

    Returns whether any is doubtful, and a lower bound on the number of alarms. If none is
    doubtful, `progress.state` is left as it was.
    """
    extremes, of_groups, of_blocks = problem.extremes, progress.tiles[0], progress.tiles[1]
    if not problem.use_bounds:
        fill(progress.state, DOUBTFUL)
        fill(progress.bounds[0], -np.inf)
        fill(progress.bounds[1], np.inf)
        fill(progress.bounds[CEILING], np.inf)
        return True, 0
    silent, found = f32(problem.observed.threshold - _MAGNITUDE_MARGIN), False
    loud, certain = f32(problem.observed.threshold + _MAGNITUDE_MARGIN), 0
    for group in range(len(extremes.members)):
        if group % TILE == 0:
            bound_tile(extremes, group // TILE, problem.factors, problem.form, organism, of_groups)
        low, high = get_range(of_groups, 0, group % TILE)
        if high < silent:
            continue
        is_flat, ceiling = high - low < _FLAT, of_groups[CEILING, group % TILE]
        if not is_flat:
            tile = extremes.top_tiles + group
            bound_tile(extremes, tile, problem.factors, problem.form, organism, of_blocks)
        for column, block in enumerate(extremes.members[group]):
            if not is_flat:
                (low, high), ceiling = get_range(of_blocks, 0, column), of_blocks[CEILING, column]
            if block >= 0 and not high < silent:  # a bound that overflowed to NaN proves nothing
                if not found:
                    fill(progress.state, SILENT)
                progress.state[block], found = DOUBTFUL, True
                progress.bounds[0, block], progress.bounds[1, block] = low, high
                progress.bounds[CEILING, block] = ceiling
                certain += BLOCK * (loud < low <= high)
    return found, max(certain - BLOCK, 0)  # the last block may be short


@pasted
def _match(
    problem: Problem,
    cells: KernelCells,
    organism: Organism,
    progress: ScoringProgress,
    limit: float,
) -> tuple[float, Any, Any]:
    """Find each observed cell's nearest alarm, by visiting the blocks round it, nearest first.

    Returns the cost's match term, mean(exp(M / 10) E_MD), and the numbers of alarms seen and
    matched. It stops early once that term alone must cost more than `limit`.
    """
    fill(cells.has_field, False)
    fill(progress.excess, 0.0)
    observed, state = problem.observed, progress.state
    threshold, total, alarms, matched = f32(observed.threshold), 0.0, np.int64(0), np.int64(0)
    for n in range(len(observed.magnitude)):
        if (1 - observed.count_weight) * total > limit:
            break
        rank = FAR
        for entry in range(observed.entry_starts[n], observed.entry_starts[n + 1]):
            block = observed.entry_block[entry]
            if observed.entry_least_rank[entry] > rank:
                break
            if state[block] == SILENT:
                continue
            if state[block] == DOUBTFUL:
                # The nearest alarm is in this block or beyond, so the error is at least this.
                floor = total + observed.emphasis[n] * least_error(observed, entry)
                if (1 - observed.count_weight) * floor > limit + _OBJECTIVE_MARGIN:
                    return floor, alarms, matched
                alarms += visit(problem, cells, organism, progress, np.int64(block))
            if state[block] == ALARMED:
                predicted = progress.predicted[block]
                rank = min(rank, nearest_in_block(observed, entry, predicted, threshold))
        error = 1.0
        if rank < FAR:
            cell = observed.ranked_cell[rank]
            magnitude = progress.predicted[cell // BLOCK, cell % BLOCK]
            error = match_error(observed, n, rank, magnitude)
            if cell not in progress.matched[:matched]:
                progress.matched[matched] = cell
                matched += 1
                progress.excess[cell % BLOCK] -= _excess(magnitude, threshold)
        total += observed.emphasis[n] * error
    return total, alarms, matched


@pasted
def visit(
    problem: Problem, cells: KernelCells, organism: Organism, progress: ScoringProgress, block: int
) -> int:
    """Settle whether a doubtful block is silent or alarmed, and return its number of alarms."""
    alarms = 0
    if not progress.bounds[CEILING, block] < problem.observed.threshold - _MAGNITUDE_MARGIN:
        alarms = _predict(problem, cells, organism, progress, block)
    progress.state[block] = ALARMED if alarms else SILENT
    return alarms


@pasted
def _predict(
    problem: Problem, cells: KernelCells, organism: Organism, progress: ScoringProgress, block: int
) -> int:
    """Predict a block's magnitudes, add up their excess, and return the number of alarms."""
    predicted, (low, high) = progress.predicted[block], get_range(progress.bounds, 0, block)
    if high - low < _FLAT:
        fill(predicted, (low + high) * f32(0.5))
    else:
        predict_block(cells, block, problem.factors, problem.form, organism, predicted)
    fill(predicted[problem.size - block * BLOCK :], f32(0))  # past the last cell
    threshold, alarms = f32(problem.observed.threshold), 0
    for i in range(BLOCK):
        alarms += predicted[i] > threshold
    if alarms:
        # One sum for each place in a block vectorises, and keeps the order of additions fixed.
        for i in range(BLOCK):
            progress.excess[i] += _excess(predicted[i], threshold)
    return alarms


@subroutine
def _summarise(
    problem: Problem,
    progress: ScoringProgress,
    match: float,
    alarms: int,
    matched: int,
    out: np.ndarray,
) -> None:
    """Bound the objective in `out`, by the fewest and most alarms that doubtful blocks can add."""
    observed, threshold = problem.observed, f32(problem.observed.threshold)
    fewest = most = alarms
    least_excess = 0.0
    for excess in progress.excess:
        least_excess += excess
    most_excess = least_excess = max(least_excess, 0.0)
    for block in range(len(progress.state)):
        if progress.state[block] == DOUBTFUL:
            low, high = get_range(progress.bounds, 0, block)
            size = min(BLOCK, problem.size - block * BLOCK)
            most += size
            most_excess += size * _excess(least(high, f32(np.inf)), threshold)
            if threshold + _MAGNITUDE_MARGIN < low <= high:
                fewest += size
                least_excess += size * _excess(low, threshold)

    count = len(observed.magnitude)
    nearest_count = min(max(count, fewest), most)
    miscount = erf(abs(nearest_count - count) / count)
    low = out[COST] = _cost(observed, match, miscount, least_excess / max(most - matched, 1))
    out[AT_LEAST] = out[AT_MOST] = low + _penalty(problem, fewest)
    out[ALARMS] = alarms
    if most > alarms:
        miscount = erf(max(abs(fewest - count), abs(most - count)) / count)
        high = _cost(observed, match, miscount, most_excess / max(fewest - matched, 1))
        out[AT_LEAST] -= _OBJECTIVE_MARGIN
        out[AT_MOST] = high + _penalty(problem, most) + _OBJECTIVE_MARGIN


@inlined
def _cost(observed: ObservedCells, match: float, miscount: float, mean_excess: float) -> float:
    """J of `gprl.rule.cost.cost_of_alarms`. `miscount` is its erf(|n - n'| / n)."""
    count_error = (miscount + erf(mean_excess / observed.threshold)) / 2
    return (1 - observed.count_weight) * match + observed.count_weight * count_error


@inlined
def _penalty(problem: Problem, alarms: int) -> float:
    return problem.alarm_penalty * log64(max(1.0, alarms / len(problem.observed.magnitude)))


@inlined
def _excess(magnitude: Any, threshold: Any) -> float:
    over = least(magnitude - threshold, f32(_GREATEST_EXCESS))
    return np.float64(over if magnitude > threshold else f32(0))
