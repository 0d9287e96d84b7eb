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
_HELP = f"""\
usage: gprl run [TARGET ...] [--cores N] [-n] [--config KEY=VALUE ...]

Run the workflow in this folder, with its config.yaml. Only what has changed is made again.

targets:
  all           the report and its figures (the default)
  ablations     compare your variants with your study; or the paper's other forms of the rule
  evidence      the tests of prediction, with more rules
  train         only the rules
  figures       only the paper's figures and tables
  frames        a rule for every month
  skill         monthly forecasts, scored against ETAS

options:
  --cores N              how many cores to use (default: all)
  -n                     list the jobs, and run none
  --config KEY=VALUE     change a setting, as in quick=true; give it after the targets
  --profile FOLDER       submit to a cluster, as with workflow/profiles/slurm
  {_SHOW_LOG}        show Snakemake's own log

Any other option goes to Snakemake: see `snakemake --help`."""
# Snakemake's flags that ask for its own output, such as a dry run's, or that set how much it gives.
_ABOUT_OUTPUT = re.compile(
    r"-[fFk]*[npqvlSD]|--(dry|dag|d3dag|rulegraph|filegraph|list|summary|detailed|report|lint|touch"
    r"|unlock|cleanup|delete|archive|export|containerize|generate|quiet|verbose|debug|print|logger"
    r"|version)"
)
_ABOUT_CORES = re.compile(r"-[a-zA-Z]*[cje]|--(cores|jobs|profile|workflow-profile|executor)")


def add_parser(commands: Any) -> None:
    # With no prefix character in use, every argument passes through to Snakemake.
    parser = commands.add_parser(
        "run",
        help="run the workflow here",
        prefix_chars="\0",
        add_help=False,
    )
    parser.add_argument("snakemake", nargs=argparse.REMAINDER)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    if {"-h", "--help"} & set(arguments.snakemake):
        print(_HELP)
        return
    words = [word for word in arguments.snakemake if word != _SHOW_LOG]
    folder = _check_first(words)
    if words == arguments.snakemake and not any(map(_ABOUT_OUTPUT.match, words)):
        words.insert(0, "--quiet=all")
    if not (any(map(_ABOUT_CORES.match, words)) or os.environ.get("SNAKEMAKE_PROFILE")):
        words.insert(0, "--cores=all")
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
    parser.add_argument("--version", "-v", action="store_true")
    known = parser.parse_known_args(words)[0]
    if not known.version:
        check_config_files(known.configfile)
        check_writable(Path(known.directory, ".snakemake").absolute())
    return Path(known.directory).absolute()
