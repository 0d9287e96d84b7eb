"""The workflow where Python is not what a plain `python` finds."""

import os
import shutil
import subprocess
import sys
import sysconfig

import pytest
from running import ROOT, Folder

from gprl.plan.environment import python_command

# A stand-in for conda. Its environments hold the dependencies, but not gprl.
CONDA = """#!/bin/bash
case "$*" in
    *--version*) echo "conda 25.1.0" ;;
    info*) echo '{{"platform": "linux-64", "conda_prefix": "{root}", "root_prefix": "{root}"}}' ;;
    config*) echo '{{"get": {{"channel_priority": "strict"}}}}' ;;
    *create*)
        while [ "$1" != --prefix ]; do shift; done
        '{python}' -m venv --without-pip "$2"
        ln -s '{prefix}'/lib/*mpi* "$2/lib"
        echo '{libraries}' >"$(echo "$2"/lib/python*/site-packages)/libraries.pth" ;;
esac
"""


@pytest.mark.slow
def test_training_under_conda(tonga, tmp_path):
    (programs := tmp_path / "conda/bin").mkdir(parents=True)
    text = CONDA.format(
        root=programs.parent,
        prefix=sys.prefix,
        python=sys.executable,
        libraries=sysconfig.get_path("purelib"),
    )
    (programs / "conda").write_text(text)
    (programs / "conda").chmod(0o755)
    (programs / "activate").write_text('export PATH="$1/bin:$PATH"\n')
    (work := tmp_path / "work").mkdir()
    for name in ("events.csv", "config.yaml"):
        shutil.copy(tonga.path / name, work)
    done = Folder(work).shell(
        f"PATH={programs}:$PATH gprl run train --snakemake-log -c1 --sdm conda --config quick=true"
    )
    assert "Activating conda environment" in done.stderr
    ours, theirs = (
        next(each.glob("results/runs/*/quick/rules/tonga.json")) for each in (work, tonga.path)
    )
    assert ours.read_text() == theirs.read_text()


def test_training_needs_no_python_on_the_path():
    command = f"{python_command(in_conda=False)} -c 'import gprl'"
    assert subprocess.run(["/bin/sh", "-c", command], env={"PATH": ""}).returncode == 0


def test_make_names_the_pythons_that_work_before_pip_runs(tmp_path):
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    shutil.copytree(ROOT / "envs", tmp_path / "envs")
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.version_info = (3, 14, 0)")
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    command = ["make", f"PYTHON='{sys.executable}'"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert "need Python 3.11, 3.12 or 3.13, not 3.14" in done.stderr
    assert not (tmp_path / ".venv").exists()
