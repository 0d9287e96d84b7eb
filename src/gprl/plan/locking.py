"""One run at a time in a working folder."""

from pathlib import Path

from filelock import BaseFileLock, FileLock, SoftFileLock, Timeout

from gprl.core.errors import InputError, logger


def hold_lock(path: Path) -> BaseFileLock:
    """Keep a second run out of this folder for as long as the returned lock is held.

    Unlike Snakemake's own lock it dies with the process, so a killed run needs no `--unlock`.
    """
    path.parent.mkdir(exist_ok=True)
    busy = f"another run is working in {Path.cwd()}; wait for it, or stop it"
    try:
        return _acquired(FileLock(path, fallback_to_soft=False, thread_local=False), busy)
    except OSError as error:
        marker = path.with_suffix(".held")
        logger.warning(
            f"this file system has no locks ({error.strerror}), so the file {marker} stands in for "
            "one; after a kill, you may have to remove it"
        )
        lock = SoftFileLock(marker, thread_local=False)
        return _acquired(lock, f"{busy}. If there is none, remove {marker}")


def _acquired(lock: BaseFileLock, busy: str) -> BaseFileLock:
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(busy) from None
    return lock
