"""The default run from a cold start, and the speed of its kernel."""

import os
import statistics
import sys
import time
from pathlib import Path
from unittest.mock import patch

import pandas as pd
from measure import measure, row

ROOT = Path(__file__).resolve().parents[1]
# Patterns for Snakemake's measurements of the jobs.
JOBS = {
    "Its compiling": ["compile_kernel.tsv"],
    "Its seven trainings with MPI": ["train_rule/**/*.tsv"],
    "Its batches of small rules": ["train_batch/**/*.tsv"],
    "Its scoring of the world": ["score_rules/default/world_*.tsv"],
    "Its other scoring": ["score_rules/seeds/*.tsv", "score_rules/default/published.tsv"],
    "Its drawing": ["draw_*.tsv"],
}
AVX2 = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}

# Numba reads its processor's name on import, so each timing is a process.
# It prints the microseconds to score a random organism exactly.
_TIME_THE_KERNEL = """
import time, numpy, gprl
from gprl.core.grid import Box
from gprl.epochs.select import observed_magnitudes
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings
from gprl.training.genome import Lattice
from gprl.training.kernel.scorer import CompiledScorer
from gprl.training.settings import TrainingSetup

paper = {"training": {"alarm_penalty": 0}}
catalog, settings, setup = gprl.load_catalog(), IndexSettings(), TrainingSetup.from_mapping(paper)
frame = settings.frame(Box(-120, -115, 30, 40, -10, 30), 10474)
observed = observed_magnitudes(catalog.events, frame.grid, frame.target)
scorer = CompiledScorer(compute_index(catalog, frame, settings), observed, setup)
lattice = Lattice.over_full_ranges(setup.shape.parameter_names(settings.pairs), setup.training)
organisms = lattice.decode(lattice.random(20_000, numpy.random.default_rng(0)))
start = time.perf_counter()
scorer(organisms)
print(1e6 * (time.perf_counter() - start) / len(organisms))
"""


def default_run(folder: Path) -> dict[str, str]:
    """With no results and no compiled code: its time, and its jobs' seconds summed by kind."""
    folder.mkdir()
    started = time.time()
    with patch.dict(os.environ, NUMBA_CACHE_DIR=str(folder / "compiled")):
        run = [sys.executable, "-m", "gprl.cli.main", "run", "--cores", 2]
        usage = measure(*run, cwd=folder)
    figures = max(path.stat().st_mtime for path in folder.glob("paper_figures/fig_*"))
    results = {
        "The default run, 2 cores, from nothing": str(usage),
        "Until the paper's figures are there": f"{figures - started:.1f} s",
    }
    jobs = folder / "results/runs/bundled/full/benchmarks"
    for work, patterns in JOBS.items():
        files = {file for pattern in patterns for file in jobs.glob(pattern)}
        results[work] = f"{sum(pd.read_table(file)['s'].item() for file in files):.1f} s"
    return results


def benchmark_kernel() -> None:
    for words, environment in {"this processor's own vectors": {}, "only AVX2": AVX2}.items():
        with patch.dict(os.environ, environment):
            times = [
                float(measure(sys.executable, "-c", _TIME_THE_KERNEL).output) for _ in range(7)
            ]
        row(f"A random organism, with {words}", f"{statistics.median(times):.1f} µs")


def benchmark_default_run(folder: Path) -> None:
    for work, result in default_run(folder / "default").items():
        row(work, result)
