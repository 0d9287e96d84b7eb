"""Print the tables of docs/performance.md. It needs an idle machine."""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import argparse
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from default_run import benchmark_default_run, benchmark_kernel
from index_speed import brute_force
from llvmlite.binding import get_host_cpu_features
from many_alarms import benchmark_alarm_test
from measure import Usage, measure, measure_index, measure_training, row
from paper_run import benchmark_paper
from searches import benchmark_searches
from training_speed import benchmark_training

from gprl.catalog.load import load_catalog
from gprl.catalog.model import Catalog
from gprl.core.errors import reporting
from gprl.epochs.files import write_epochs
from gprl.index.model import read_index

DEFAULT_PARTS = ("index", "training", "growth", "workflow", "searches", "judge", "region")
PARTS = (*DEFAULT_PARTS, "paper")
TEN_VARIANTS = """\
ablations:
  variants:
    - { name: other_seeds, training: { seed: 100 } }
    - { name: no_power, shape: { factors: [energy, vorticity] } }
    - { name: no_vorticity, shape: { factors: [energy, power] } }
    - { name: laplacian, shape: { factors: [energy, power, laplacian] } }
    - { name: horizontal, shape: { vorticity_type: horizontal } }
    - { name: one_range, index: { spatial_km: [10], temporal_epochs: [3] } }
    - { name: long_ranges, index: { spatial_km: [25, 50], temporal_epochs: [6, 12] } }
    - { name: from_m4_5, index: { smallest_magnitude: 4.5 } }
    - { name: nearer, cost: { r_max_km: 100 } }
    - { name: stricter, training: { alarm_penalty: 0.2 } }
"""


def benchmark_index(folder: Path, catalog: Catalog) -> None:
    usage, index = measure_index(folder, "index"), read_index(folder / "index.parquet")
    size = index.frame.grid.size
    cells = np.random.default_rng(0).choice(size, 1000, replace=False)
    start = time.perf_counter()
    exact = brute_force(catalog, index, cells)
    seconds = (time.perf_counter() - start) * size / len(cells)
    kept = exact[:, 0] > 1e-290
    error = np.abs(index.value[:, cells][kept] / exact[:, 0][kept] - 1).max()
    row(f"Index with gradients, {index.events_used:,} events x {size:,} cells", usage)
    row(
        "Brute-force NumPy, scaled from 1,000 cells",
        f"{seconds:.0f} s, or {seconds / usage.seconds:.0f} x as long; values agree to {error:.0e}",
    )


def measure_rules(folder: Path, count: int) -> Usage:
    """Train `count` small rules, and find their alarms in every later month."""
    script = Path(__file__).with_name("many_rules.py")
    usage = measure(sys.executable, script, count, cwd=folder)
    return Usage(float(usage.output), usage.peak_gb, "")


def benchmark_growth(folder: Path) -> None:
    base, small = measure_index(folder, "index"), {"population": 100_000, "generations": 3}
    trained = measure_training(folder, 1, **small)
    for work, before, after in (
        ("Index, 10 x the events", base, measure_index(folder, "events", copies=10)),
        ("Index, 10 x the cells", base, measure_index(folder, "cells", step="0.04,0.025,5")),
        (
            "Training for 3 generations, 10 x the cells",
            trained,
            measure_training(folder, 1, "cells", **small),
        ),
        (
            "Training for 3 generations, 10 x the population",
            trained,
            measure_training(folder, 1, population=1_000_000, generations=3),
        ),
        ("Small rules, 20 in place of 2", measure_rules(folder, 2), measure_rules(folder, 20)),
    ):
        slower, larger = after.seconds / before.seconds, after.peak_gb / before.peak_gb
        row(work, f"{after}; {slower:.1f} x the time, {larger:.1f} x the memory")


def benchmark_workflow(folder: Path) -> None:
    benchmark_default_run(folder)
    run = [sys.executable, "-m", "gprl.cli.main", "run", "--cores", 2]
    for name, arguments in {"Dry": ["--dry-run"], "Quick": ["--config", "quick=true"]}.items():
        (folder / name).mkdir()
        usage = measure(*run, *arguments, cwd=folder / name)
        row(f"{name} run, bundled catalog, 2 cores, from no results", usage)


def benchmark_region(folder: Path) -> None:
    """Turkey's part of the world catalog, as a user would study it."""
    (folder := folder / "region").mkdir()
    gprl = [sys.executable, "-m", "gprl.cli.main"]
    where = ["--catalog", "world", "--box", 25, 45, 35, 43, 0, 70]
    row("`gprl init`", measure(*gprl, "init", *where, cwd=folder))
    row("`gprl run --cores 2`", measure(*gprl, "run", "--cores", 2, cwd=folder))
    row("`gprl explain`", measure(*gprl, "explain", "-o", "why", cwd=folder))
    row("`gprl predict --map`", measure(*gprl, "predict", "--map", "map.png", cwd=folder))
    with (folder / "config.yaml").open("a") as config:
        config.write(TEN_VARIANTS)
    row("Ten variants", measure(*gprl, "run", "ablations", "--cores", 2, cwd=folder))


def widest_vectors() -> str:
    features = get_host_cpu_features()
    names = {"avx512f": "AVX-512", "avx2": "AVX2"}
    return next((name for flag, name in names.items() if features.get(flag)), "under 256 bits")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--catalog", default="bundled", help="bundled, or a file of the western US")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=DEFAULT_PARTS)
    parser.add_argument("--keep", type=Path, help="work in this new folder, and keep it")
    arguments = parser.parse_args()
    source = "bundled" if arguments.catalog == "bundled" else str(Path(arguments.catalog).resolve())
    with reporting(), tempfile.TemporaryDirectory() as scratch:
        folder, catalog = arguments.keep or Path(scratch), load_catalog(source)
        write_epochs(folder / "epochs", catalog)
        print(f"The processor's widest vectors: {widest_vectors()}.")
        print(
            f"Catalog: {catalog.info.label}. South box, July 2019.\n\n| Work | Result |\n|---|---|"
        )
        if "index" in arguments.parts:
            benchmark_index(folder, catalog)
        if "training" in arguments.parts:
            measure_index(folder, "index")
            benchmark_training(folder)
            benchmark_kernel()
        if "growth" in arguments.parts:
            benchmark_growth(folder)
        if "workflow" in arguments.parts:
            benchmark_workflow(folder)
        if "searches" in arguments.parts:
            benchmark_searches()
        if "judge" in arguments.parts:
            benchmark_alarm_test(folder)
        if "region" in arguments.parts:
            benchmark_region(folder)
        if "paper" in arguments.parts:
            benchmark_paper(folder, catalog)


if __name__ == "__main__":
    main()
