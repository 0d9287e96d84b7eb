"""`gprl run`: the packaged workflow, in the current folder."""

import argparse
import os
import re
import sys
from pathlib import Path
from typing import Any

from gprl.cli.init import INCLUDES_OURS
from gprl.core.config import WORKFLOW_ROOT

_SHOW_LOG = "--snakemake-log"
# Snakemake's flags that ask for its own output, such as a dry run's, or that set how much it gives.
_ABOUT_OUTPUT = re.compile(
    r"-[fFk]*[npqhvlSD]|--(dry|dag|d3dag|rulegraph|filegraph|list|summary|detailed|report|lint|touch"
    r"|unlock|cleanup|delete|archive|export|containerize|generate|quiet|verbose|debug|print|logger"
    r"|help|version)"
)


def add_parser(commands: Any) -> None:
    # With no prefix character in use, every argument passes through to Snakemake, --help too.
    parser = commands.add_parser(
        "run",
        help=f"run the workflow here, with Snakemake's arguments; {_SHOW_LOG} shows its log",
        prefix_chars="\0",
        add_help=False,
    )
    parser.add_argument("snakemake", nargs=argparse.REMAINDER)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    words = [word for word in arguments.snakemake if word != _SHOW_LOG]
    folder = _check_first(words)
    if words == arguments.snakemake and not any(map(_ABOUT_OUTPUT.match, words)):
        words.insert(0, "--quiet=all")
    snakefile = f"--snakefile={_snakefile_for(folder)}"
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", snakefile, *words])


def _snakefile_for(folder: Path) -> Path:
    """The one that `gprl init` wrote there. Any other Snakefile is some other workflow's."""
    own = folder / "Snakefile"
    if own.is_file() and INCLUDES_OURS.encode() in own.read_bytes():
        return own
    return WORKFLOW_ROOT / "Snakefile"


def _check_first(words: list[str]) -> Path:
    """Check what Snakemake uses before it reads the Snakefile, and return the working folder."""
    from gprl.core.config import check_config_files
    from gprl.core.storage import check_writable

    parser = argparse.ArgumentParser(prog="gprl run", add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="*", default=[])
    parser.add_argument("--directory", "-d", default=".")
    parser.add_argument("--help", "-h", "--version", "-v", action="store_true")
    known = parser.parse_known_args(words)[0]
    if not known.help:
        check_config_files(known.configfile)
        check_writable(Path(known.directory, ".snakemake").absolute())
    return Path(known.directory).absolute()
