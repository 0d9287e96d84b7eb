"""The latest run's products, copied from its folder to the fixed paths that users open."""

import fcntl
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO

from gprl.errors import InputError
from gprl.storage import atomic


def publish(sources: Sequence[str], targets: Sequence[str], stale: Iterable[Path] = ()) -> None:
    """Copy each source to its target, and remove the `stale` copies of another run."""
    for source, target in zip(sources, targets, strict=True):
        with atomic(target) as scratch:
            shutil.copyfile(source, scratch)
    for path in set(stale) - set(map(Path, targets)):
        path.unlink()


def hold_lock(path: Path) -> IO[str]:
    """Keep a second run out of this folder while the returned file is open.

    Unlike Snakemake's own lock it dies with the process, so a killed run needs no `--unlock`.
    """
    path.parent.mkdir(exist_ok=True)
    lock = path.open("w")
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError(
            f"another run is working in {Path.cwd()}; wait for it, or stop it"
        ) from None
    except OSError:
        pass  # some cluster file systems have no locks
    return lock
