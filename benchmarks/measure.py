"""What the benchmarks share: the frame, and the time and memory of a child process."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from gprl.environment import job_environment
from gprl.grid import Box
from gprl.months import parse_epoch

SOUTH, JULY_2019 = Box(-120, -115, 30, 40, -10, 30), parse_epoch("2019-07")


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_gb: float  # of the largest single process
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.peak_gb:.2f} GB"


def measure(*command: object, cwd: Path | None = None) -> Usage:
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            cwd=cwd,
            env=os.environ | job_environment(),
            stdout=out,
            stderr=log,
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        out.seek(0)
        log.seek(0)
        if status:
            sys.exit(log.read()[-3000:])
        unit = 1 if sys.platform == "darwin" else 1024
        return Usage(seconds, usage.ru_maxrss * unit / 1e9, out.read())


def measure_training(folder: Path, ranks: int, index: str = "index", **training: int) -> Usage:
    """The MPI program as the workflow starts it, checkpoints and start-up included."""
    return measure(
        *("mpiexec", "-n", ranks, sys.executable, "-m", "gprl.training.job", "--ranks", ranks),
        *("--index", f"{index}.parquet", "--epochs", "epochs", "--output", "rule.json"),
        *("--task", json.dumps({"training": training})),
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
