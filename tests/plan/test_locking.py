import errno
import fcntl
import os

import pytest

from gprl.core.errors import InputError
from gprl.plan.locking import check_no_jobs_are_left, hold_lock


@pytest.mark.parametrize("fault", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_file_system_without_flock_still_keeps_a_second_run_out(
    tmp_path, monkeypatch, caplog, fault
):
    def refuse(*_):
        raise OSError(fault, os.strerror(fault))

    monkeypatch.setattr(fcntl, "flock", refuse)
    first = hold_lock(tmp_path / ".lock")
    assert "this file system has no locks" in caplog.text
    with pytest.raises(InputError, match=r"another run is working .* remove .*\.held"):
        hold_lock(tmp_path / ".lock")
    first.release()
    hold_lock(tmp_path / ".lock").release()


def test_only_the_workflows_jobs_in_this_folder_stop_a_run(tmp_path, monkeypatch):
    def queue(*lines):
        (tmp_path / "squeue").write_text("#!/bin/sh\ncat <<'END'\n" + "\n".join(lines) + "\nEND\n")
        (tmp_path / "squeue").chmod(0o755)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    others = ["5|rule_train_rule|/elsewhere", f"6|(null)|{tmp_path}"]
    queue(*others)
    check_no_jobs_are_left(tmp_path / "submitted", is_submitting=True)
    queue(*others, f"7|rule_train_rule_wildcards_south|{tmp_path}")
    with pytest.raises(InputError, match="`scancel 7`"):
        check_no_jobs_are_left(tmp_path / "submitted", is_submitting=False)
    check_no_jobs_are_left(tmp_path / "never submitted", is_submitting=False)
