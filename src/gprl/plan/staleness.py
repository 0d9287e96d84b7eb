"""Catch a stale result that Snakemake takes for current. This is the one place that does.

Snakemake's own triggers do the everyday work. They rest on its records in `.snakemake`, which a
copy of the results lacks, and on dates, which miss a file that was replaced by an older one. So
each result also carries a stamp of what it was made from.
"""

import filecmp
from pathlib import Path
from typing import Any

from gprl.core.config import WORKFLOW_ROOT
from gprl.core.fingerprints import identity, made_from, stored_stamp
from gprl.core.storage import read_json


def is_ours(job: Any) -> bool:
    """Whether a job of Snakemake's is of gprl's rules, and not of those that a user added."""
    return Path(str(job.rule.snakefile)).is_relative_to(WORKFLOW_ROOT)


def is_stale(job: Any) -> bool:
    """For a job of Snakemake's that it does not mean to run. The stamp is in its first output."""
    if not (is_ours(job) and job.output and Path(job.output[0]).exists()):
        return False
    if originals := job.input.get("originals"):
        pairs = zip(map(Path, originals), map(Path, job.output), strict=True)
        files = [(one, other) for one, other in pairs if one.is_file() and other.is_file()]
        return not all(filecmp.cmp(one, other, shallow=False) for one, other in files)
    if stored_stamp(Path(job.output[0])) != made_from(job.params, job.input):
        return True
    # A batch's listing also vouches for the files of its rules, which are no outputs.
    listing = job.output.get("listing")
    kept = read_json(listing, "batch")["kept_files"] if listing else {}
    return any(identity(file) != checksum for file, checksum in kept.items())
