"""The environment in which child processes find this Python, its `mpiexec` and this package."""

import os
import sys
from pathlib import Path

from gprl.sources import PACKAGE, WORKFLOW_ROOT


def job_environment() -> dict[str, str]:
    """Variables to set, so that nobody has to activate the virtual environment first."""
    first = {"PATH": Path(sys.executable).parent}
    if PACKAGE.is_relative_to(WORKFLOW_ROOT):
        first["PYTHONPATH"] = PACKAGE.parent
    return {
        name: os.pathsep.join(filter(None, [str(folder), os.environ.get(name)]))
        for name, folder in first.items()
    }
