"""`gprl explain`: why a rule alarms where it does."""

import argparse
import json
from pathlib import Path
from typing import Any

from gprl.cli.catalog import catalog_from
from gprl.cli.frame import FRAME_FLAGS, add_frame, checked_frame, settings_from
from gprl.cli.region import check_outputs
from gprl.core.errors import logger
from gprl.core.grid import Box


def add_parser(commands: Any) -> None:
    summary = "show why a rule alarms at one place, as a page and as JSON"
    parser = commands.add_parser("explain", help=summary, description=summary)
    add = parser.add_argument
    add("--rule", default="published", help="published (default) or RULE.json")
    add("--at", nargs=2, type=float, metavar=("LON", "LAT"), help="default: the strongest alarm")
    add("-o", "--output", type=Path, required=True, metavar="FOLDER", help="for the page")
    add_frame(parser, FRAME_FLAGS)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from gprl.api import explain
    from gprl.api.explanation_result import FILES
    from gprl.prediction.explanation import cells_under
    from gprl.rule.files import load_rule, with_settings

    files = {key: arguments.output / name for key, name in FILES.items()}
    check_outputs(arguments, files.values(), [arguments.rule])
    settings = settings_from(arguments, FRAME_FLAGS)
    rule = with_settings(load_rule(arguments.rule), settings)
    frame = checked_frame(rule, Box.parse(arguments.box), arguments.target)
    if arguments.at:
        cells_under(frame.grid, arguments.at)  # so that a slip is refused before any download
    catalog = catalog_from(arguments.catalog, arguments, (frame.history[0], frame.history[-1]))
    explanation = explain(
        catalog, arguments.box, frame.target, arguments.rule, arguments.at, **settings
    )
    explanation.save(arguments.output)
    logger.info("open %s", files["report"])
    print(json.dumps({**explanation.summary, **{key: str(path) for key, path in files.items()}}))
