"""The environment in which the workflow's jobs find this Python and this package."""

import os
import shlex
import sys
from pathlib import Path

from gprl.core.config import WORKFLOW_ROOT
from gprl.core.storage import PACKAGE
from gprl.training.launcher import PYTHON, job_environment


def python_command(in_conda: bool) -> str:
    """How a shell command starts a Python that has this package.

    Snakemake removes PYTHONPATH from a conda job, whose environment has only the dependencies.
    """
    if in_conda:
        return f"env PYTHONPATH={shlex.quote(_path_with_package_alone())} python"
    return shlex.quote(str(PYTHON))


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
    # With these, Linux's allocator reuses the memory of large arrays, and clears fewer new pages.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))
    os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(2**27))
    # Conda gives a job's environment the place of the active one on PATH, which is behind this
    # Python. Told that none is active, it puts the job's environment first.
    os.environ["CONDA_SHLVL"] = "0"
    if "SLURM_CONF" in os.environ:
        os.environ["GPRL_SLURM_CONF"] = os.environ["SLURM_CONF"]
        os.environ["PATH"] = f"{WORKFLOW_ROOT / 'workflow/shims'}{os.pathsep}{os.environ['PATH']}"
    # Snakemake puts sys.executable into shell commands unquoted, which fails in a folder with
    # spaces. The bare name is safe, and now leads to the same file.
    if shlex.quote(sys.executable) != sys.executable:
        sys.executable = PYTHON.name
