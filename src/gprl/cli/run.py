"""`gprl run`: the packaged workflow, in the current folder."""

import argparse
import os
import sys
from pathlib import Path
from typing import Any

from gprl.plan.locations import WORKFLOW_ROOT


def add_parser(commands: Any) -> None:
    # With no prefix character in use, every argument passes through to Snakemake, --help too.
    parser = commands.add_parser(
        "run",
        help="run the workflow here, with Snakemake's arguments, such as --cores 2",
        prefix_chars="\0",
        add_help=False,
    )
    parser.add_argument("snakemake", nargs=argparse.REMAINDER)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    _check_first(arguments.snakemake)
    snakefile = f"--snakefile={WORKFLOW_ROOT / 'Snakefile'}"
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", snakefile, *arguments.snakemake])


def _check_first(words: list[str]) -> None:
    """Check what Snakemake uses before it reads the Snakefile, which checks the rest."""
    from gprl.core.storage import check_writable
    from gprl.plan.config import check_config_files

    parser = argparse.ArgumentParser(prog="gprl run", add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="*", default=[])
    parser.add_argument("--directory", "-d", default=".")
    parser.add_argument("--help", "-h", "--version", "-v", action="store_true")
    known = parser.parse_known_args(words)[0]
    if not known.help:
        check_config_files(known.configfile)
        check_writable(Path(known.directory, ".snakemake").absolute())
