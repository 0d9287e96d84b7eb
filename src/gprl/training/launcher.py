"""What it takes to start the MPI program: this Python, its `mpiexec` and this package."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from gprl.core.config import WORKFLOW_ROOT
from gprl.core.errors import InputError, no_mpi_library
from gprl.core.storage import PACKAGE

PYTHON = Path(sys.executable)
# Loads the library but does not start MPI, which may work only under a launcher.
_LOAD_MPI = """
import mpi4py
mpi4py.rc.initialize = False
from mpi4py import MPI
"""


def job_environment() -> dict[str, str]:
    """Variables to set, so that nobody has to activate the virtual environment first."""
    first = {"PATH": PYTHON.parent}
    if PACKAGE.is_relative_to(WORKFLOW_ROOT):
        first["PYTHONPATH"] = PACKAGE.parent
    return {
        name: os.pathsep.join(filter(None, [str(folder), os.environ.get(name)]))
        for name, folder in first.items()
    }


def find_launcher(name: str = "mpiexec") -> str:
    if launcher := shutil.which(name, path=job_environment()["PATH"]):
        return launcher
    raise InputError(
        f"there is no {name} on PATH; run `pip install --force-reinstall mpich`, or load your "
        "site's MPI module (docs/cluster.md)"
    )


def check_mpi(launcher: str = "mpiexec") -> None:
    """Whether an MPI job can start here. A child process tries, so that this one never has MPI."""
    find_launcher(launcher)
    done = subprocess.run([PYTHON, "-c", _LOAD_MPI], capture_output=True, text=True)
    if done.returncode:
        errors = re.findall(r"^\w+Error: (.*)", done.stderr, re.MULTILINE)
        raise no_mpi_library(errors[-1] if errors else f"exit status {done.returncode}")
