"""The logging and stamping that every script of the workflow shares."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from gprl.core.errors import reporting
from gprl.core.fingerprints import stamped


@contextmanager
def workflow_job(snakemake: Any) -> Iterator[None]:
    """Send messages to the job's log, and stamp its results with what they are made from."""
    # What the imports made lives to the end, so the collector need not search it again and again.
    gc.freeze()
    gc.set_threshold(50_000)
    with reporting(snakemake.log[0]), stamped(snakemake.params, snakemake.input):
        yield
