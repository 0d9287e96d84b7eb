import errno
import fcntl
import os

import pytest

from gprl.core.errors import InputError
from gprl.plan.locking import hold_lock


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
