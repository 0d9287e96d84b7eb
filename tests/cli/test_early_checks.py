"""An unwritable output or a missing MPI stops a command before its work starts."""

import os
import shutil
import sys

import pytest
from running import Folder

from gprl.cli.main import main

FRAME = ["--box", "-118", "-117", "35", "36", "0", "10", "--target", "2019-07"]
# Reading this catalog would fail, so any other error proves that its check came first.
UNREAD = ["--catalog", "empty.csv"]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "empty.csv").touch()
    return Folder(tmp_path)


@pytest.fixture
def as_user():
    """What to put before a command so that permissions bind it, as they do not bind root."""
    if os.geteuid():
        return []
    if not shutil.which("setpriv"):
        pytest.skip("root can write anywhere, and there is no setpriv to give that up")
    return ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]


@pytest.mark.parametrize(
    "command",
    [
        ["catalog", "empty.csv", "-o", "locked/new/out.parquet"],
        ["predict", *UNREAD, *FRAME, "-o", "locked/out.parquet"],
        ["train", *UNREAD, *FRAME, "-o", "locked/out.json"],
        ["forecast", *UNREAD, "-o", "locked"],
        ["skill", *UNREAD, "-o", "locked/new"],
        ["run", "-n", "--directory", "locked"],
    ],
    ids=lambda command: command[0],
)
def test_a_read_only_output_folder(folder, as_user, command):
    (folder.path / "locked").mkdir(mode=0o555)
    line = folder.error(*as_user, "gprl", *command)
    assert f"cannot write in {folder.path / 'locked'}: Permission denied" in line


@pytest.mark.slow
@pytest.mark.parametrize("name", ["results", "paper_figures"])
def test_a_read_only_folder_of_the_workflow(folder, as_user, name):
    (folder.path / name).mkdir(mode=0o555)
    line = folder.error(*as_user, "gprl", "run", "-c1", "--config", "quick=true")
    assert f"cannot write in {folder.path / name}: Permission denied" in line
    assert not (folder.path / "results" / "runs").exists()


@pytest.mark.parametrize(
    "command",
    [
        ["gprl", "train", *UNREAD, *FRAME, "--ranks", "2", "-o", "rule.json"],
        [sys.executable, "-m", "gprl.training.job"],
        pytest.param(["gprl", "run", "-c1", "--config", "quick=true"], marks=pytest.mark.slow),
    ],
    ids=["train", "job", "workflow"],
)
def test_a_missing_mpi_library(folder, monkeypatch, command):
    monkeypatch.setenv("MPI4PY_LIBMPI", str(folder.path / "no_libmpi.so"))
    assert "the MPI library is missing" in folder.error(*command)
    assert not (folder.path / "results").exists()


def test_a_missing_launcher(folder, monkeypatch, capsys):
    monkeypatch.chdir(folder.path)
    monkeypatch.setattr(shutil, "which", lambda *_, **__: None)
    with pytest.raises(SystemExit):
        main(["train", *UNREAD, *FRAME, "--ranks", "2", "-o", "rule.json"])
    assert capsys.readouterr().err.startswith("error: there is no mpiexec on PATH")
