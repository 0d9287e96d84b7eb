"""`gprl predict`: stored rules on one frame."""

import argparse
import json
from pathlib import Path
from typing import Any

from gprl.cli.frame import (
    FRAME_FLAGS,
    add_frame,
    box_for,
    catalog_and_target,
    check_output,
    settings_from,
)
from gprl.cli.study import fill_in
from gprl.core.errors import InputError
from gprl.core.outputs import check_ending

_PICTURES = (".png", ".pdf", ".svg")


def add_parser(commands: Any) -> None:
    summary = "apply rules to one box and month, and print the result as JSON"
    parser = commands.add_parser("predict", help=summary, description=summary)
    add = parser.add_argument
    add(
        "--rule",
        nargs="+",
        action="extend",
        help="published, world, or RULE.json ...; default: the study's, or published",
    )
    add("-o", "--output", type=Path, metavar="CELLS.parquet")
    add("--map", type=Path, metavar="FILE.png", help="draw the alarms, or how many rules alarm")
    add_frame(parser, FRAME_FLAGS)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from gprl.api import Prediction, predict
    from gprl.api.prediction_result import CountedAlarms, alarm_map
    from gprl.api.rule_sources import load_rules
    from gprl.studies.alarm_counts import count_alarms

    are_given = bool(arguments.rule)
    study = fill_in(arguments)
    sources = arguments.rule or ["published"]
    _check_outputs(arguments, sources)
    settings = settings_from(arguments, FRAME_FLAGS)
    rules = load_rules(sources, settings)
    box = box_for(rules, arguments)
    catalog, target = catalog_and_target(rules, box, arguments)
    result: Prediction | CountedAlarms
    if len(rules) == 1:
        result = predict(catalog, arguments.box, target, sources[0], **settings)
    else:
        result = CountedAlarms(**vars(count_alarms(catalog, box, target, rules)))
    if arguments.output:
        result.save(arguments.output)
    if arguments.map:
        from gprl.figures.style import save
        from gprl.report.record import region_record

        record = region_record(study.folder, study.region) if study and not are_given else None
        save(alarm_map(result, record), [arguments.map])
    print(json.dumps({key: value for key, value in result.summary.items() if key != "matches"}))


def _check_outputs(arguments: argparse.Namespace, rule_files: list[str]) -> None:
    for flag in ("output", "map"):
        check_output(arguments, rule_files, flag)
    if arguments.output:
        check_ending(arguments.output, "Parquet", ".parquet")
    if arguments.map and arguments.map.suffix not in _PICTURES:
        raise InputError(f"--map is {arguments.map}; end its name in {', '.join(_PICTURES)}")
