"""Slurm's commands are stand-ins here. `.ci/slurm` tries the real ones."""

import os

import pytest

from gprl.errors import InputError
from gprl.plan.queue import check_no_jobs_are_left, explain_waits


@pytest.fixture
def answer(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")

    def answer(program, *lines):
        (tmp_path / program).write_text("#!/bin/sh\ncat <<'END'\n" + "\n".join(lines) + "\nEND\n")
        (tmp_path / program).chmod(0o755)

    return answer


def test_only_the_workflows_jobs_in_this_folder_stop_a_run(answer, tmp_path):
    others = ["5|rule_train_rule|/elsewhere", f"6|(null)|{tmp_path}"]
    answer("squeue", *others)
    check_no_jobs_are_left(tmp_path / "submitted", is_submitting=True)
    answer("squeue", *others, f"7|rule_train_rule_wildcards_south|{tmp_path}")
    with pytest.raises(InputError, match="`scancel 7`"):
        check_no_jobs_are_left(tmp_path / "submitted", is_submitting=False)
    check_no_jobs_are_left(tmp_path / "never submitted", is_submitting=False)


@pytest.mark.parametrize(
    ("cpus", "reason", "waited", "words"),
    [
        (8, "Resources", 10, "It can never start, as that partition has 2 CPUs"),
        (2, "Resources", 10, None),
        (2, "Resources", 70, "waiting for 2 CPUs in partition small"),
        (2, "PartitionDown", 10, "Slurm's reason is PartitionDown"),
    ],
)
def test_a_waiting_job_is_explained_once(answer, tmp_path, caplog, cpus, reason, waited, words):
    answer("sinfo", "0/2/0/2")
    answer("squeue", f"7|{cpus}|small|{reason}|rule_train_rule_wildcards_south|{tmp_path}")
    said = set()
    for _ in range(2):
        explain_waits(said, waited)
    assert [words in message for message in caplog.messages] == [True] * bool(words)
