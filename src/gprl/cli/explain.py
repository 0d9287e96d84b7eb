"""`gprl explain`: why a rule alarms where it does."""

import argparse
import json
from pathlib import Path
from typing import Any

from gprl.cli.frame import FRAME_FLAGS, add_frame, box_for, catalog_and_target, settings_from
from gprl.cli.region import check_outputs
from gprl.cli.study import fill_in
from gprl.core.errors import logger
from gprl.core.grid import Grid


def add_parser(commands: Any) -> None:
    summary = "show why a rule alarms at one place, as a page and as JSON"
    parser = commands.add_parser("explain", help=summary, description=summary)
    add = parser.add_argument
    add(
        "--rule",
        nargs="+",
        action="extend",
        help="published, world, or RULE.json ...; default: the study's, or published",
    )
    add(
        "--at",
        nargs=2,
        type=float,
        metavar=("LON", "LAT"),
        help="default: where most rules agree, or one rule's strongest alarm",
    )
    add("-o", "--output", type=Path, required=True, metavar="FOLDER", help="for the page")
    add_frame(parser, FRAME_FLAGS)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from gprl.api import explain
    from gprl.api.explanation_result import FILES
    from gprl.api.rule_sources import load_rules
    from gprl.prediction.explanation import cells_under

    fill_in(arguments)
    sources = arguments.rule or ["published"]
    files = {key: arguments.output / name for key, name in FILES.items()}
    check_outputs(arguments, files.values(), sources)
    settings = settings_from(arguments, FRAME_FLAGS)
    rules = load_rules(sources, settings)
    box = box_for(rules, arguments)
    if arguments.at:  # a slip is refused before any download
        cells_under(Grid(box, box.extent), arguments.at)
    catalog, target = catalog_and_target(rules, box, arguments)
    explanation = explain(catalog, arguments.box, target, sources, arguments.at, **settings)
    explanation.save(arguments.output)
    logger.info("explained the rule %(rule)s at %(longitude)g %(latitude)g", explanation.summary)
    logger.info("open %s", files["report"])
    print(json.dumps({**explanation.summary, **{key: str(path) for key, path in files.items()}}))
