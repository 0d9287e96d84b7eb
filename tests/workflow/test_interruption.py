"""Ctrl-C in a quiet run. A terminal sends it to the whole process group."""

import os
import signal
import subprocess
import time

import psutil
import pytest
from running import BIN, Folder, walk_through, write_tonga_catalog

COMMAND = [BIN / "gprl", "run", "train", "--cores", "1", "--config", "quick=true"]


def is_running(run, word):
    """Whether a job's Python has this word in its command, and is busy with its imports."""
    try:
        return any(
            job.name().startswith("python")
            and word in " ".join(job.cmdline())
            and job.cpu_times().user > 0.1
            for job in psutil.Process(run.pid).children(recursive=True)
        )
    except psutil.NoSuchProcess:
        return False


def interrupted_during(folder, word):
    with subprocess.Popen(
        COMMAND,
        cwd=folder.path,
        env=folder.environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        # Tests that run in the background would pass on that Ctrl-C is to be ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        while not is_running(run, word):
            assert run.poll() is None, run.stdout.read()
            time.sleep(0.01)
        os.killpg(run.pid, signal.SIGINT)
        lines = run.communicate(timeout=60)[0].splitlines()
    assert run.returncode != 0
    return [line for line in lines if "steps done" not in line and "profile" not in line]


@pytest.mark.slow
def test_one_line_says_that_the_same_command_resumes_and_it_does(tmp_path):
    write_tonga_catalog(tmp_path / "events.csv")
    (tmp_path / "config.yaml").write_text(walk_through("experiments:"))
    folder = Folder(tmp_path)
    for job in ("read_catalog.py", "gprl.training.job"):
        assert interrupted_during(folder, job) == ["interrupted; the same command resumes the run"]
    folder.run(*COMMAND)
    assert list(tmp_path.glob("results/runs/*/quick/rules/tonga.json"))
