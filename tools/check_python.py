"""Before pip runs, say why the pinned versions would not install on this Python.

An old Python must be able to run this file.
"""

from __future__ import annotations

import os
import shutil
import sys
import sysconfig
from pathlib import Path

PYTHONS = ("3.11", "3.12", "3.13", "3.14")

# Pins that have no wheel for a Python, so that pip compiles them. Snakemake needs `immutables`.
COMPILED = {"3.14": ["immutables"]}


def can_compile() -> bool:
    compiler = os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc"
    headers = Path(sysconfig.get_path("include"), "Python.h")
    return bool(shutil.which(compiler.split()[0])) and headers.exists()


def obstacle() -> str | None:
    version = "{}.{}".format(*sys.version_info)
    if version not in PYTHONS:
        return (
            f"The pinned versions need Python {PYTHONS[0]} to {PYTHONS[-1]}, not {version}; "
            "try make PYTHON=python3.13"
        )
    if version in COMPILED and not can_compile():
        return (
            f"On Python {version} pip must compile {', '.join(COMPILED[version])}. Install a C "
            "compiler and Python's headers (apt install gcc python3-dev, or xcode-select --install "
            "on macOS), or try make PYTHON=python3.13"
        )
    return None


if __name__ == "__main__":
    sys.exit(obstacle())
