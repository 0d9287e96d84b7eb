"""The environment in which child processes find this Python, its `mpiexec` and this package."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from gprl.core.errors import InputError, no_mpi_library
from gprl.core.storage import PACKAGE
from gprl.plan.locations import WORKFLOW_ROOT

_PYTHON = Path(sys.executable)
# Loads the library but does not start MPI, which may work only under a launcher.
_LOAD_MPI = """
import mpi4py
mpi4py.rc.initialize = False
from mpi4py import MPI
"""


def job_environment() -> dict[str, str]:
    """Variables to set, so that nobody has to activate the virtual environment first."""
    first = {"PATH": _PYTHON.parent}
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
    done = subprocess.run([_PYTHON, "-c", _LOAD_MPI], capture_output=True, text=True)
    if done.returncode:
        errors = re.findall(r"^\w+Error: (.*)", done.stderr, re.MULTILINE)
        raise no_mpi_library(errors[-1] if errors else f"exit status {done.returncode}")


def python_command(in_conda: bool) -> str:
    """How a shell command starts a Python that has this package.

    Snakemake removes PYTHONPATH from a conda job, whose environment has only the dependencies.
    """
    if in_conda:
        return f"env PYTHONPATH={shlex.quote(_path_with_package_alone())} python"
    return shlex.quote(str(_PYTHON))


def _path_with_package_alone() -> str:
    """A folder for PYTHONPATH that holds gprl and nothing else.

    An installed gprl lies beside NumPy and the rest, which would hide conda's own. So it is linked.
    """
    if PACKAGE.is_relative_to(WORKFLOW_ROOT):
        return str(PACKAGE.parent)
    link = Path(".snakemake/package/gprl").absolute()
    if link.resolve() != PACKAGE.resolve():
        link.parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(PACKAGE)
    return str(link.parent)


def prepare_for_jobs() -> None:
    """Give this process, and so the workflow's jobs, that environment."""
    os.environ.update(job_environment())
    # Conda gives a job's environment the place of the active one on PATH, which is behind this
    # Python. Told that none is active, it puts the job's environment first.
    os.environ["CONDA_SHLVL"] = "0"
    if "SLURM_CONF" in os.environ:
        os.environ["GPRL_SLURM_CONF"] = os.environ["SLURM_CONF"]
        os.environ["PATH"] = f"{WORKFLOW_ROOT / 'workflow/shims'}{os.pathsep}{os.environ['PATH']}"
    # Snakemake puts sys.executable into shell commands unquoted, which fails in a folder with
    # spaces. The bare name is safe, and now leads to the same file.
    if shlex.quote(sys.executable) != sys.executable:
        sys.executable = _PYTHON.name
