"""Catch a stale result that Snakemake takes for current. This is the one place that does.

Snakemake's own triggers do the everyday work. They rest on its records in `.snakemake`, which a
copy of the results lacks, and on dates, which miss a file that was replaced by an older one. So
each result also carries a stamp of what it was made from.
"""

import filecmp
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from gprl.core.config import WORKFLOW_ROOT
from gprl.core.fingerprints import identity, made_from, stored_stamp
from gprl.core.storage import digest, read_json

_TOUCHED = Path("results/.touched")  # a line for each stale result that `--touch` has accepted


def is_ours(job: Any) -> bool:
    """Whether a job of Snakemake's is of gprl's rules, and not of those that a user added."""
    return Path(str(job.rule.snakefile)).is_relative_to(WORKFLOW_ROOT)


def is_stale(job: Any) -> bool:
    if not (is_ours(job) and any(Path(file).exists() for file in job.output)) or _is_current(job):
        return False
    return not (_TOUCHED.exists() and _state(job) in _TOUCHED.read_text().split())


def accept(jobs: Iterable[Any]) -> None:
    """Take these jobs' results for current, until they or what they are made from change again."""
    if states := [f"{_state(job)}\n" for job in jobs if is_stale(job)]:
        with _TOUCHED.open("a") as file:
            file.writelines(states)


def _is_current(job: Any) -> bool:
    """The stamp is in a job's first output."""
    if originals := job.input.get("originals"):
        pairs = zip(map(Path, originals), map(Path, job.output), strict=True)
        files = [(one, other) for one, other in pairs if one.is_file() and other.is_file()]
        return all(filecmp.cmp(one, other, shallow=False) for one, other in files)
    if stored_stamp(Path(job.output[0])) != made_from(job.params, job.input):
        return False
    # A training job's listing also vouches for each of its rules.
    has_listing = bool(job.output.get("listing"))
    kept = read_json(job.output[0], "batch")["kept_files"] if has_listing else {}
    return all(identity(file) == checksum for file, checksum in kept.items())


def _state(job: Any) -> str:
    return digest([made_from(job.params, job.input), [identity(file) for file in job.output]])
