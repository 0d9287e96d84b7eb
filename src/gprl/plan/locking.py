"""One run at a time in a working folder."""

import errno
import fcntl
from contextlib import ExitStack
from pathlib import Path

from filelock import SoftFileLock, Timeout

from gprl.core.errors import InputError, logger


def hold_lock(path: Path) -> ExitStack:
    """Keep a second run out of this folder, until this process ends or the result is closed.

    Unlike Snakemake's own lock it dies with the process, so a killed run needs no `--unlock`. It is
    a POSIX record lock, which holds across a cluster's nodes; on GPFS, `flock` does not.
    """
    path.parent.mkdir(exist_ok=True)
    busy = f"another run is working in {Path.cwd()}; wait for it, or stop it"
    with ExitStack() as held:
        try:
            fcntl.lockf(held.enter_context(path.open("a")), fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            if error.errno in (errno.EAGAIN, errno.EACCES):
                raise InputError(busy) from None
            marker = path.with_suffix(".held")
            logger.warning(
                f"this file system has no locks ({error.strerror}), so the file {marker} stands in "
                "for one; after a kill, you may have to remove it"
            )
            try:
                held.enter_context(SoftFileLock(marker, timeout=0, thread_local=False))
            except Timeout:
                raise InputError(f"{busy}. If there is none, remove {marker}") from None
        return held.pop_all()
