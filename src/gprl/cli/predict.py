"""`gprl predict`: stored rules on one frame."""

import argparse
import json
from pathlib import Path
from typing import Any

from gprl.cli.catalog import catalog_from
from gprl.cli.frame import FRAME_FLAGS, add_frame, check_output, checked_frame, settings_from
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.outputs import check_ending

_PICTURES = (".png", ".pdf", ".svg")


def add_parser(commands: Any) -> None:
    summary = "apply rules to one box and month, and print the result as JSON"
    parser = commands.add_parser("predict", help=summary, description=summary)
    add = parser.add_argument
    add("--rule", nargs="+", action="extend", help="published (default), world, or RULE.json ...")
    add("-o", "--output", type=Path, metavar="CELLS.parquet")
    add("--map", type=Path, metavar="FILE.png", help="draw the alarms, or how many rules alarm")
    add_frame(parser, FRAME_FLAGS)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from gprl.api import Prediction, predict
    from gprl.api.prediction_result import CountedAlarms
    from gprl.api.rule_sources import load_rules
    from gprl.studies.alarm_counts import count_alarms
    from gprl.studies.judged_rule import whole_cells

    sources, box = arguments.rule or ["published"], Box.parse(arguments.box)
    _check_outputs(arguments, sources)
    settings = settings_from(arguments, FRAME_FLAGS)
    rules = load_rules(sources, settings)
    is_one = len(rules) == 1
    frames = [
        checked_frame(rule, box if is_one else whole_cells(box, rule.index.step), arguments.target)
        for rule in (each.rule for each in rules.values())
    ]
    first, target = min(frame.history[0] for frame in frames), frames[0].target
    catalog = catalog_from(arguments.catalog, arguments, (first, target))
    result: Prediction | CountedAlarms
    if is_one:
        result = predict(catalog, arguments.box, target, sources[0], **settings)
    else:
        result = CountedAlarms(**vars(count_alarms(catalog, box, target, rules)))
    if arguments.output:
        result.save(arguments.output)
    if arguments.map:
        from gprl.figures.style import save

        save(result.plot(), [arguments.map])
    print(json.dumps({key: value for key, value in result.summary.items() if key != "matches"}))


def _check_outputs(arguments: argparse.Namespace, rule_files: list[str]) -> None:
    for flag in ("output", "map"):
        check_output(arguments, rule_files, flag)
    if arguments.output:
        check_ending(arguments.output, "Parquet", ".parquet")
    if arguments.map and arguments.map.suffix not in _PICTURES:
        raise InputError(f"--map is {arguments.map}; end its name in {', '.join(_PICTURES)}")
