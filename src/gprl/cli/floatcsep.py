"""`gprl floatcsep`: the command that a floatCSEP experiment runs for each time window."""

import argparse
import json
from pathlib import Path
from typing import Any

from gprl.core.errors import NOT_A_WARNING


def add_parser(commands: Any) -> None:
    summary = "simulate one time window of a floatCSEP experiment; research, not a warning"
    parser = commands.add_parser("floatcsep", help=summary, description=summary)
    about = "the model's folder, which holds input/args.txt and input/catalog.csv; default: here"
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path(), metavar="FOLDER", help=about
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from gprl.forecasting.floatcsep import run_window

    summary, file = run_window(arguments.folder)
    print(json.dumps({**summary, "catalogs": str(file), "notice": NOT_A_WARNING}))
