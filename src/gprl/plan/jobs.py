"""The logging, stamping and inputs that every script of the workflow shares."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from gprl.core.errors import reporting
from gprl.core.fingerprints import stamped
from gprl.core.storage import read_json


@contextmanager
def workflow_job(snakemake: Any) -> Iterator[None]:
    """Send messages to the job's log, and stamp its results with what they are made from."""
    # What the imports made lives to the end, so the collector need not search it again and again.
    gc.freeze()
    gc.set_threshold(50_000)
    with reporting(snakemake.log[0]), stamped(snakemake.params, snakemake.input):
        yield


def files_by_rule(
    rows: Sequence[Any], unbatched: Sequence[str], listings: Sequence[str]
) -> dict[str, str]:
    """By id, the file of each RuleRow that has a rule, from a job's inputs of either kind."""
    files = dict(zip((row.id for row in rows if not row.batch), unbatched, strict=True))
    for listing in listings:
        files |= read_json(listing, "batch")["rules"]
    return {row.id: files[row.id] for row in rows if files[row.id]}
