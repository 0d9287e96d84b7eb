"""The workflow where Python is not what a plain `python` finds."""

import json
import os
import re
import runpy
import shutil
import subprocess
import sys
import sysconfig
import threading
import venv
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import yaml
from running import BIN, ROOT, Folder, doc_blocks

from gprl.plan.environment import python_command

# As a .pth file, this notes each Python that starts in an environment, with the launcher it finds.
WITNESS = (
    "import json, shutil, sys; "
    "print(json.dumps([sys.orig_argv, shutil.which('mpiexec')]), file=open({!r}, 'a'))"
)


@pytest.fixture(scope="module")
def conda_base():
    """The shell command that activates conda's base, as a conda user's login does."""
    if not shutil.which("conda"):
        pytest.skip("needs conda on PATH")
    base = subprocess.check_output(["conda", "info", "--base"], text=True).strip()
    return f"source '{base}/etc/profile.d/conda.sh'; conda activate base"


@pytest.mark.slow
def test_with_sdm_conda_every_job_runs_in_condas_environment(conda_base, tmp_path):
    folder, witnessed = Folder(tmp_path), tmp_path / "witnessed"
    run = f"{conda_base}; PATH='{BIN}':$PATH; gprl run train --cores all --sdm conda"
    run += " --config quick=true"
    folder.shell(f"{run} --conda-create-envs-only")
    (programs,) = tmp_path.glob(".snakemake/conda/*/bin")
    libraries = next(programs.parent.glob("lib/python*/site-packages"))
    (libraries / "witness.pth").write_text(WITNESS.format(str(witnessed)))
    witnessed.touch()
    log = folder.shell(f"{run} --snakemake-log").stderr

    started = list(map(json.loads, witnessed.read_text().splitlines()))
    scripts = {words[1] for words, _ in started if ".snakemake/scripts/" in words[1]}
    trainings = {tuple(words) for words, _ in started if "gprl.training.job" in words}
    finished = re.findall(r"Finished jobid: \d+ \(Rule: (\w+)\)", log)
    assert len(trainings) == finished.count("train_rule") > 0
    assert len(scripts) + len(trainings) == len(finished) - finished.count("train")
    assert {launcher for _, launcher in started} == {str(programs / "mpiexec")}
    folder.run(programs / "python", ROOT / ".ci/same_rules.py")


@pytest.mark.slow
def test_the_documented_conda_commands_need_nothing_but_conda(conda_base, tonga, tmp_path):
    clone = shutil.copytree(tonga.clone, tmp_path / "clone")
    shutil.copy(tonga.path / "events.csv", clone)
    commands = doc_blocks("cluster.md", "sh")[0].strip()
    flags = f"train --configfile '{tonga.path}/config.yaml' --config quick=true"
    Folder(clone).shell(
        f"unset PYTHONPATH; PATH={os.defpath}; export CONDA_ENVS_PATH={tmp_path}/envs\n"
        f"export CONDA_REGISTER_ENVS=false; {conda_base}\n{commands} {flags}"
    )
    ours, theirs = (
        next(each.glob("results/runs/*/quick/rules/tonga.json")) for each in (clone, tonga.path)
    )
    assert ours.read_text() == theirs.read_text()


def test_a_python_that_lacks_libraries_is_told_which_and_how_to_get_them(tmp_path):
    """This Python's libraries without NumPy and Numba, and with a pandas that is too old."""
    venv.create(tmp_path / "bare", symlinks=True)
    (libraries,) = tmp_path.glob("bare/lib/python*/site-packages")
    for path in Path(sysconfig.get_path("purelib")).iterdir():
        if not path.name.startswith(("numpy", "numba", "pandas", "snakemake_executor_plugin")):
            (libraries / path.name).symlink_to(path)
    (old := libraries / "pandas-2.3.3.dist-info").mkdir()
    (old / "METADATA").write_text("Name: pandas\nVersion: 2.3.3\n")
    snakemake = [tmp_path / "bare/bin/python", "-m", "snakemake", "--snakefile", ROOT / "Snakefile"]
    line = Folder(tmp_path).error(*snakemake, "--dry-run")
    assert re.findall(r"([a-z]+)[<>]", line) == ["numba", "numpy", "pandas"]
    assert "conda env create" in line


def test_a_module_from_a_url_is_told_to_use_a_clone(tmp_path):
    handler = partial(SimpleHTTPRequestHandler, directory=ROOT)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/Snakefile"
        (tmp_path / "Snakefile").write_text(
            f'module gprl:\n    snakefile: "{url}"\nuse rule * from gprl as gprl_*\n'
        )
        try:
            assert "clone" in Folder(tmp_path).error("snakemake", "--dry-run")
        finally:
            server.shutdown()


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
