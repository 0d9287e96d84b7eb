"""The workflow where Python is not what a plain `python` finds."""

import os
import runpy
import shutil
import subprocess
import sys
import sysconfig

import pytest
import yaml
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


@pytest.mark.parametrize(
    ("minor", "compiler", "message"),
    [
        (10, "sh", "need Python 3.11 to 3.14, not 3.10"),
        (15, "sh", "need Python 3.11 to 3.14, not 3.15"),
        (14, "no-such-compiler", "Install a C compiler"),
        (14, "sh", None),
        (13, "no-such-compiler", None),
    ],
)
def test_make_says_what_a_python_lacks_before_pip_runs(tmp_path, minor, compiler, message):
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    for name in ("envs", "tools"):
        shutil.copytree(ROOT / name, tmp_path / name)
    (tmp_path / "Python.h").touch()
    (tmp_path / "sitecustomize.py").write_text(
        "import sys, sysconfig\n"
        "sysconfig.get_config_vars()\n"
        "sysconfig.get_path = lambda _: '.'\n"
        f"sys.version_info = (3, {minor}, 0)\n"
    )
    (tmp_path / "venv.py").write_text("raise SystemExit('went on to make .venv')")
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "CC": compiler}
    command = ["make", f"PYTHON='{sys.executable}'"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (message or "went on") in done.stderr
    assert not (tmp_path / ".venv").exists()


def test_github_tries_every_python_that_make_allows():
    allowed = runpy.run_path(ROOT / "tools/check_python.py")["PYTHONS"]
    jobs = yaml.safe_load((ROOT / ".github/workflows/ci.yml").read_text())["jobs"]
    assert tuple(jobs["portable"]["strategy"]["matrix"]["python"]) == allowed
