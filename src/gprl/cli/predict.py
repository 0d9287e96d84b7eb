"""`gprl predict`: a stored rule on one frame."""

import argparse
import json
from pathlib import Path
from typing import Any

from gprl.cli.catalog import catalog_from
from gprl.cli.frame import FRAME_FLAGS, add_frame, check_output, settings_from
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.core.outputs import check_ending


def add_parser(commands: Any) -> None:
    summary = "apply a rule to one box and month, and print its scores as JSON"
    parser = commands.add_parser("predict", help=summary, description=summary)
    parser.add_argument("--rule", default="published", help="published (default) or RULE.json")
    parser.add_argument("-o", "--output", type=Path, metavar="CELLS.parquet")
    add_frame(parser, FRAME_FLAGS)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from gprl.api import predict
    from gprl.rule.files import load_rule, with_settings

    check_output(arguments, arguments.rule)
    if arguments.output:
        check_ending(arguments.output, "Parquet", ".parquet")
    settings = settings_from(arguments, FRAME_FLAGS)
    rule = with_settings(load_rule(arguments.rule), settings)
    for field in set(rule.shape.fields) - set(rule.shape.used_fields.values()):
        raise InputError(f"the rule has no factor {field.name}; check the name given to --field")
    index = rule.index
    frame = index.frame(Box.parse(arguments.box), parse_epoch(arguments.target))
    index.check_memory(frame.grid)
    catalog = catalog_from(arguments.catalog, arguments, (frame.history[0], frame.target))
    prediction = predict(catalog, arguments.box, frame.target, arguments.rule, **settings)
    if arguments.output:
        prediction.save(arguments.output)
    print(json.dumps({key: value for key, value in prediction.summary.items() if key != "matches"}))
