"""`gprl verify`: the finished runs in this folder, against the stored results."""

import argparse
import sys
from pathlib import Path
from typing import Any


def add_parser(commands: Any) -> None:
    summary = "compare the results in this folder with our stored ones"
    parser = commands.add_parser("verify", help=summary, description=summary)
    parser.set_defaults(run=run)


def run(_: argparse.Namespace) -> None:
    from gprl.report.verify import verify

    checks = verify(Path())
    for command, check in checks.items():
        print(*check.details, *check.faults, f"`{command}`: {check.outcome}.", sep="\n")
    sys.exit(any(check.faults for check in checks.values()))
