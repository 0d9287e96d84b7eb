"""Memory and run time to ask a cluster for, on a first attempt.

The rates are those of docs/performance.md, with room for slower processors.
"""

import math
from collections.abc import Sequence

from gprl.studies.rule_table import NamedFrame, RuleRow

_SECONDS_PER_CELL_AND_ORGANISM = 1e-8
_START_MINUTES = 5
# The first node also runs Snakemake and srun for the job, and may have to compile the kernel.
_LAUNCHER_MB = 600
_CATALOG_MB = 1000  # for a job that holds a whole catalog of a few million events


def index_memory_mb(named: NamedFrame) -> int:
    return math.ceil(_LAUNCHER_MB + 1.5 * named.settings.memory_bytes(named.grid) / 1e6)


def index_minutes(named: NamedFrame) -> int:
    return _START_MINUTES + named.grid.size * len(named.settings.pairs) // 200_000


def local_ranks(row: RuleRow, cores: int | None, searches: int) -> int:
    """The MPI ranks worth starting, where this many full-size searches share these cores.

    A job that asks for every core would wait until all smaller jobs had ended.
    """
    worth_it = min(64, math.ceil(row.setup.training.population / 5000))
    return min(worth_it, max(1, cores // max(searches, 1))) if cores else worth_it


def rank_memory_mb(row: RuleRow) -> int:
    needed = row.setup.memory_bytes(row.first_frame.settings, row.first_frame.grid)
    return math.ceil(_LAUNCHER_MB + 1.5 * needed / 1e6)


def training_minutes(row: RuleRow) -> int:
    """For two ranks, the fewest that a cluster job can have."""
    return _START_MINUTES + math.ceil(_core_minutes(row) / 2)


def batch_memory_mb(rows: Sequence[RuleRow]) -> int:
    """The rules of a batch are all of one size."""
    return _CATALOG_MB + rank_memory_mb(rows[0])


def batch_minutes(rows: Sequence[RuleRow]) -> int:
    """Every rule on one core, with a minute for each index. Organisms that alarm often are slow."""
    indexes = len({row.train for row in rows})
    return _START_MINUTES + indexes + math.ceil(2 * len(rows) * _core_minutes(rows[0]))


def scoring_memory_mb(rows: Sequence[RuleRow]) -> int:
    frames = {named for row in rows for named in row.frames.values()}
    controlled = [row.first_frame for row in rows if row.controlled]
    rolling = [named.settings.rolling_memory_bytes(named.grid) / 1e6 for named in controlled]
    return _CATALOG_MB + max(map(index_memory_mb, frames)) + math.ceil(max(rolling, default=0))


def scoring_minutes(rows: Sequence[RuleRow]) -> int:
    """A minute for each listed frame, and half an hour for each grid that has controls."""
    grids = {row.first_frame.grid for row in rows if row.controlled}
    return _START_MINUTES + len({named for row in rows for named in row.tests}) + 30 * len(grids)


def _core_minutes(row: RuleRow) -> float:
    training, named = row.setup.training, row.first_frame
    organisms = training.random_start + training.population * training.generations
    cells = named.grid.size * len(named.settings.pairs) / 4  # the rate is for four links
    return organisms * training.rounds * cells * _SECONDS_PER_CELL_AND_ORGANISM / 60
