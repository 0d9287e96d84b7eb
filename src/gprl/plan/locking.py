"""One run at a time in a working folder."""

import os
import shutil
import subprocess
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


def check_no_jobs_are_left(submitted: Path, is_submitting: bool) -> None:
    """Refuse to start beside Slurm jobs whose run has died, as when its SSH session dropped.

    The file `submitted` notes that this folder has used a cluster, so other runs never ask Slurm.
    """
    if (is_submitting or submitted.exists()) and shutil.which("squeue"):
        command = ["squeue", "--noheader", "--format=%i|%k|%Z"]
        listing = subprocess.run(command, capture_output=True, text=True)
        if listing.returncode:
            logger.warning("squeue failed, so an earlier run's jobs may still be at work here")
        jobs = [line.split("|", 2) for line in listing.stdout.splitlines() if line.count("|") > 1]
        # Snakemake gives each job a comment that starts with rule_.
        left = [
            number
            for number, comment, folder in jobs
            if comment.startswith("rule_") and os.path.realpath(folder) == str(Path.cwd())
        ]
        if left:
            raise InputError(
                f"Slurm still has jobs of an earlier run in {Path.cwd()}; wait for them, or end "
                f"them with `scancel {' '.join(left)}`"
            )
    if is_submitting:
        submitted.touch()
