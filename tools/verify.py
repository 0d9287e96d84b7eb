"""Compare the finished runs in this folder with the stored results. `make verify` runs it."""

import sys
from pathlib import Path

from gprl.core.errors import reporting
from gprl.report.verify import verify

with reporting():
    checks = verify(Path())
for command, check in checks.items():
    print(*check.details, *check.faults, f"`{command}`: {check.outcome}.", sep="\n")
sys.exit(any(check.faults for check in checks.values()))
