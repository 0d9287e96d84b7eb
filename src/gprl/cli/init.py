"""`gprl init`: a config.yaml to edit, and the cluster profile."""

import argparse
from pathlib import Path
from typing import Any

from gprl.core.config import WORKFLOW_ROOT
from gprl.core.errors import logger
from gprl.core.storage import write_text

_FILES = ("config.yaml", "workflow/profiles/slurm/config.yaml")


def add_parser(commands: Any) -> None:
    summary = "copy the default config.yaml and the Slurm profile into this folder"
    commands.add_parser("init", help=summary, description=summary).set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    for name in _FILES:
        if Path(name).exists():
            logger.warning("%s is already here and was left as it is; move it for a new copy", name)
        else:
            write_text(name, (WORKFLOW_ROOT / name).read_text(encoding="utf-8"))
            logger.info("wrote %s", name)
