"""`gprl judge`: the alarm test, for one of our rules or for anyone's list of alarms."""

import argparse
import json
from pathlib import Path
from typing import Any

from gprl.catalog.options import ReadOptions, current_epoch
from gprl.cli.catalog import add_catalog_options, catalog_from
from gprl.cli.region import FIRST_DOWNLOADED_MONTH, check_outputs
from gprl.core.errors import logger
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.judging.settings import NEAR_KM


def add_parser(commands: Any) -> None:
    summary = "test monthly alarms against rivals that get the same area of the map"
    parser = commands.add_parser("judge", help=summary, description=summary)
    add = parser.add_argument
    add("--catalog", nargs="+", default=["bundled"], metavar="SOURCE", help="default: bundled")
    edges = ("W", "E", "S", "N", "TOP", "BOTTOM")
    add("--box", nargs=6, type=float, required=True, metavar=edges, help="degrees; km of depth")
    source = parser.add_mutually_exclusive_group(required=True).add_argument
    source("--rule", help="RULE.json, or published for the paper's Table S2")
    source("--alarms", metavar="FILE", help="a table of month (YYYY-MM), longitude and latitude")
    add("--threshold", metavar="M", help="targets are strictly above it (the rule's, or 3.49)")
    add("--start", metavar="YYYY-MM", help="default: after the rule's training, or FILE's first")
    add("--end", metavar="YYYY-MM", help="included; default: the catalog's last, or FILE's")
    add("--near-km", type=float, default=NEAR_KM, metavar="KM", help="a zone's radius (50)")
    add("--events-per-epoch", metavar="N", help="in place of the rule's own")
    add("-o", "--output", type=Path, required=True, metavar="FOLDER", help="for the page")
    add_catalog_options(parser)
    flags = {"cost.threshold": "--threshold", "index.events_per_epoch": "--events-per-epoch"}
    parser.set_defaults(run=run, setting_names=flags)


def run(arguments: argparse.Namespace) -> None:
    from gprl.api import judge
    from gprl.api.judgement_result import FILES, check_folder
    from gprl.rule.files import load_rule

    box = Box.parse(arguments.box)
    files = {key: arguments.output / name for key, name in FILES.items()}
    check_outputs(arguments, files.values(), [arguments.rule, arguments.alarms])
    check_folder(arguments.output)
    if arguments.rule:
        load_rule(arguments.rule).index.check_rolling_memory(box)
    last = current_epoch() - 1
    if arguments.end is not None:
        last = min(last, parse_epoch(arguments.end))
    span = parse_epoch(FIRST_DOWNLOADED_MONTH), last
    per_epoch = arguments.events_per_epoch
    judgement = judge(
        catalog_from(arguments.catalog, arguments, span),
        arguments.box,
        arguments.rule,
        arguments.alarms,
        threshold=arguments.threshold,
        start=arguments.start,
        end=arguments.end,
        near_km=arguments.near_km,
        options=ReadOptions(encoding=arguments.encoding, skip_unreadable=arguments.skip_unreadable),
        **({} if per_epoch is None else {"index": {"events_per_epoch": per_epoch}}),
    )
    judgement.save(arguments.output)
    logger.info("open %s", files["report"])
    print(json.dumps({**judgement.summary, **{key: str(path) for key, path in files.items()}}))
