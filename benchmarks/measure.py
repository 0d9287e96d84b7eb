"""What the benchmarks share: the frame, and the time and memory of a child process."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.training.launcher import job_environment

SOUTH, JULY_2019 = Box(-120, -115, 30, 40, -10, 30), parse_epoch("2019-07")

# The unit of `ru_maxrss`, which is a byte on macOS and 1,024 bytes on Linux.
MAXRSS_GB = (1 if sys.platform == "darwin" else 1024) / 1e9


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_gb: float  # of the largest single process
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.peak_gb:.2f} GB"


# A child starts with its parent's peak memory, so a small go-between starts the real command.
_GO_BETWEEN = """
import resource, subprocess, sys
status = subprocess.call(sys.argv[1:])
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)
"""


def measure(*command: object, cwd: Path | None = None, clone: Path | None = None) -> Usage:
    """With `clone`, the command uses that folder's version of the package."""
    package = {"PYTHONPATH": str(clone / "src")} if clone else {}
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", _GO_BETWEEN, *map(str, command)],
        cwd=cwd,
        env=os.environ | job_environment() | package,
        capture_output=True,
        text=True,
    )
    seconds = time.perf_counter() - start
    if done.returncode:
        sys.exit(done.stderr[-3000:])
    output, _, peak = done.stdout.strip().rpartition("\n")
    return Usage(seconds, int(peak) * MAXRSS_GB, output)


PAPER_COST = {"alarm_penalty": 0}


def measure_training(folder: Path, ranks: int, index: str = "index", **training: int) -> Usage:
    """The MPI program as the workflow starts it, checkpoints and start-up included."""
    return measure(
        *("mpiexec", "-n", ranks, sys.executable, "-m", "gprl.training.job", "--ranks", ranks),
        *("--index", f"{index}.parquet", "--epochs", "epochs", "--output", "rule.json"),
        *("--setup", json.dumps({"training": PAPER_COST | training})),
        cwd=folder,
    )


def measure_index(folder: Path, name: str, copies: int = 1, step: str = "0.1,0.1,5") -> Usage:
    """Write `name`.parquet. The seconds are those of the computation alone."""
    usage = measure(
        sys.executable, Path(__file__).with_name("index_speed.py"), name, copies, step, cwd=folder
    )
    return Usage(float(usage.output), usage.peak_gb, "")


def row(work: str, result: object) -> None:
    print(f"| {work} | {result} |", flush=True)
