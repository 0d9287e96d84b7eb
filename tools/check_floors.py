"""Run the tests, a quick run and its check on the oldest versions that pyproject.toml allows.

python3.11 tools/check_floors.py

It works in a temporary folder. Use the oldest Python: old versions have no wheels for new ones.
"""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def floors() -> list[str]:
    """Each requirement that has a floor, extras included, as a pin to that floor."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [each for extra in project["optional-dependencies"].values() for each in extra]
    return [each.replace(">=", "==") for each in project["dependencies"] + extras if ">=" in each]


def run(*command: str | Path, folder: str | Path = ROOT) -> None:
    if status := subprocess.run(command, cwd=folder).returncode:
        sys.exit(status)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        programs = Path(scratch, "venv/bin")
        python = programs / "python"
        run(sys.executable, "-m", "venv", programs.parent)
        run(python, "-m", "pip", "install", "--quiet", "--editable", ROOT, *floors())
        run(python, "-m", "pytest", "-m", "not slow")
        run(programs / "gprl", "run", "--cores", "all", "--config", "quick=true", folder=scratch)
        run(programs / "gprl", "verify", folder=scratch)
