"""This folder's jobs in Slurm's queue: any that a dead run left, and why ours are waiting."""

import os
import shutil
import subprocess
import threading
import time
from pathlib import Path

from gprl.core.errors import InputError, logger

_FIRST_LOOK_SECONDS, _LONGEST_PAUSE_SECONDS = 10, 300
# Slurm's reasons for a job that may only be waiting its turn. They are given after this long.
_ITS_TURN, _PATIENCE_SECONDS = ("None", "Priority", "Resources"), 60


def check_no_jobs_are_left(submitted: Path, is_submitting: bool) -> None:
    """Refuse to start beside Slurm jobs whose run has died, as when its SSH session dropped.

    The file `submitted` notes that this folder has used a cluster, so other runs never ask Slurm.
    """
    if (is_submitting or submitted.exists()) and (left := _our_jobs("%i")):
        raise InputError(
            f"Slurm still has jobs of an earlier run in {Path.cwd()}; wait for them, or end "
            f"them with `scancel {' '.join(job[0] for job in left)}`"
        )
    if is_submitting:
        submitted.touch()


def explain_waits_in_background() -> None:
    """Say once what each kind of job is waiting for. Snakemake itself would wait in silence."""

    def watch() -> None:
        said: set[tuple[str, ...]] = set()
        waited, pause = 0, _FIRST_LOOK_SECONDS
        while True:
            time.sleep(pause)
            waited, pause = waited + pause, min(2 * pause, _LONGEST_PAUSE_SECONDS)
            explain_waits(said, waited)

    threading.Thread(target=watch, daemon=True).start()


def explain_waits(said: set[tuple[str, ...]], waited_seconds: float) -> None:
    """Warn of each pending job, unless its rule and reason are in `said`."""
    for number, cpus, partition, reason, comment in _our_jobs("%i|%C|%P|%r", "--states=PENDING"):
        rule = comment.removeprefix("rule_").partition("_wildcards")[0]
        # sinfo counts CPUs as allocated/idle/other/total.
        counts = _ask("sinfo", "--format=%C", f"--partition={partition}")
        total = sum(int(line.rpartition("/")[2]) for line in counts)
        never = 0 < total < int(cpus)
        in_turn = reason in _ITS_TURN and waited_seconds < _PATIENCE_SECONDS
        if (rule, reason) not in said and (never or not in_turn):
            said.add((rule, reason))
            cure = (
                f"It can never start, as that partition has {total} CPUs: cancel it, and lower "
                "`tasks` in the profile"
                if never
                else f"`scontrol show job {number}` tells more"
            )
            logger.warning(
                f"Slurm job {number} ({rule}) is waiting for {cpus} CPU{'s' * (cpus != '1')} in "
                f"partition {partition}; Slurm's reason is {reason}. {cure}"
            )


def _our_jobs(fields: str, *options: str) -> list[list[str]]:
    """These fields of squeue, and then the comment, for each of this user's jobs in this folder."""
    lines = _ask("squeue", "--me", f"--format={fields}|%k|%Z", *options)
    jobs = [line.split("|", fields.count("|") + 2) for line in lines if "|rule_" in line]
    return [job for *job, folder in jobs if os.path.realpath(folder) == str(Path.cwd())]


def _ask(program: str, *options: str) -> list[str]:
    if not shutil.which(program):
        return []
    done = subprocess.run([program, "--noheader", *options], capture_output=True, text=True)
    if done.returncode:
        logger.warning("%s failed, so this folder's jobs in Slurm's queue are unknown", program)
    return done.stdout.splitlines()
