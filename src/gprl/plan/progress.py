"""Lines of progress for `snakemake --quiet all`, which is how `make` runs the workflow."""

import logging
import os
import sys
import time
from datetime import timedelta

from gprl.core.errors import QUIET_JOBS

_LEAST_PAUSE_SECONDS = 10


class ProgressLines(logging.Handler):
    """Listens to Snakemake's logger. It passes on errors, which `--quiet all` would hide."""

    def __init__(self) -> None:
        super().__init__()
        os.environ[QUIET_JOBS] = "1"
        self._started, self._next_line = time.monotonic(), 0.0

    def emit(self, record: logging.LogRecord) -> None:
        fields, now = vars(record), time.monotonic()
        if "done" in fields and "total" in fields:
            if now >= self._next_line or fields["done"] == fields["total"]:
                self._next_line = now + _LEAST_PAUSE_SECONDS
                elapsed = timedelta(seconds=round(now - self._started))
                print(
                    f"{elapsed}  {fields['done']} of {fields['total']} steps done", file=sys.stderr
                )
        elif record.levelno >= logging.ERROR and fields.get("log"):
            print(f"a job failed; its log is {fields['log'][0]}", file=sys.stderr)
        elif record.levelno >= logging.WARNING:
            print(record.getMessage(), file=sys.stderr)
