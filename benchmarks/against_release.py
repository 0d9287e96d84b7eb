"""This version beside an earlier commit, on the bundled catalog and with the same libraries."""

import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
from measure import Usage, measure, row

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE, LAST_RELEASE = "6747010", "229e616"
# Patterns for Snakemake's measurements of the jobs. The jobs' names differ between the versions.
JOBS = {
    "Its seven trainings with MPI": ["train_rule/**/*.tsv"],
    "Its seeds and controls, summed over jobs": [
        *("train_batch/**/*.tsv", "score_rules/**/*.tsv"),
        *("train_seed/**/*.tsv", "score_seeds/**/*.tsv", "*_controls/**/*.tsv", "*_controls.tsv"),
    ],
    "Its scoring of the world, summed over jobs": ["score_world/**/*.tsv"],
    "Its other fair tests, summed over jobs": ["run_case/**/*.tsv"],
    "Its figures, summed over jobs": ["draw_figure/*.tsv", "draw_*_figures.tsv"],
}

# Through the public functions, which both versions have. The first training only compiles.
_TIME_A_TRAINING = """
import json, sys, time, gprl
box, target, settings = json.loads(sys.argv[1])
catalog = gprl.load_catalog()
def seconds(**size):
    start, training = time.perf_counter(), settings.get("training", {}) | size
    gprl.train(catalog, box, target, **settings | {"training": training})
    return time.perf_counter() - start
seconds(population=2, generations=1)
print(seconds())
"""


def check_out(commit: str, folder: Path) -> Path:
    clone = folder / commit
    if not clone.exists():
        clone.mkdir()
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=clone, check=True)
    return clone


def training_seconds(clone: Path, box: list[float], target: str, **settings: object) -> float:
    """One process, from the catalog in memory to the rule: the index is included."""
    arguments = json.dumps([box, target, settings])
    return float(measure(sys.executable, "-c", _TIME_A_TRAINING, arguments, clone=clone).output)


def run_workflow(clone: Path, folder: Path, *targets: str) -> Usage:
    folder.mkdir()
    run = [sys.executable, "-m", "gprl.cli.main", "run", *targets, "--cores", 2]
    return measure(*run, cwd=folder, clone=clone)


def default_run(clone: Path, folder: Path) -> dict[str, str]:
    """The run's time and memory, and its seconds by kind of job. The kernel is compiled before."""
    training_seconds(clone, [-118, -117, 35, 36, 0, 5], "2019-07", training={"population": 2})
    results = {"The default run, 2 cores, from no results": str(run_workflow(clone, folder))}
    jobs = folder / "results/runs/bundled/full/benchmarks"
    for work, patterns in JOBS.items():
        files = {file for pattern in patterns for file in jobs.glob(pattern)}
        seconds = sum(pd.read_table(file)["s"].item() for file in files)
        results[work] = f"{seconds:.1f} s"
    return results


def benchmark_default_run(folder: Path) -> None:
    for work, result in default_run(ROOT, folder / "default").items():
        row(work, result)
    row("The target `figures`, from no results", run_workflow(ROOT, folder / "figures", "figures"))


def benchmark_against_release(folder: Path) -> None:
    before = default_run(check_out(LAST_RELEASE, folder), folder / "run_before")
    now = default_run(ROOT, folder / "run_now")
    print(f"\n| Bundled catalog | Commit {LAST_RELEASE} | Now |\n|---|---|---|")
    for work in now:
        row(work, f"{before[work]} | {now[work]}")
