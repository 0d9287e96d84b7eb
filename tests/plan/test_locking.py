import errno
import fcntl
import os
import subprocess
import sys

import pytest

from gprl.core.errors import InputError
from gprl.plan.locking import hold_lock


def test_the_lock_is_a_posix_record_lock_which_cluster_file_systems_share(tmp_path):
    take = "import fcntl; fcntl.lockf(open('.lock', 'a'), fcntl.LOCK_EX | fcntl.LOCK_NB)"

    def is_free():
        done = subprocess.run([sys.executable, "-c", take], cwd=tmp_path, capture_output=True)
        return done.returncode == 0

    with hold_lock(tmp_path / ".lock"):
        assert not is_free()
    assert is_free()


@pytest.mark.parametrize("fault", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_still_keeps_a_second_run_out(
    tmp_path, monkeypatch, caplog, fault
):
    def refuse(*_):
        raise OSError(fault, os.strerror(fault))

    monkeypatch.setattr(fcntl, "lockf", refuse)
    first = hold_lock(tmp_path / ".lock")
    assert "this file system has no locks" in caplog.text
    with pytest.raises(InputError, match=r"another run is working .* remove .*\.held"):
        hold_lock(tmp_path / ".lock")
    first.close()
    hold_lock(tmp_path / ".lock").close()
