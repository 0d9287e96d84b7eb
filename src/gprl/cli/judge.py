"""`gprl judge`: the alarm test, for our rules or for anyone's predictions."""

import argparse
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from gprl.catalog.options import ReadOptions, current_epoch
from gprl.catalog.sources import service_url, source_files
from gprl.cli.box import with_depths
from gprl.cli.catalog import add_catalog_options, catalog_from, pairs_in
from gprl.cli.frame import box_for
from gprl.cli.region import FIRST_DOWNLOADED_MONTH, check_outputs
from gprl.cli.study import add_study_flags, fill_in
from gprl.core.errors import InputError, logger
from gprl.core.grid import ANY_DEPTH, Box
from gprl.core.months import month_label, parse_epoch
from gprl.judging.settings import NEAR_KM, SCORED_AREA

_FOR_EVERY_FILE = ("encoding", "date_order", "time_zone", "skip_unreadable")


def add_parser(commands: Any) -> None:
    summary = "test any prediction against simple rivals whose zones are as large as its own"
    parser = commands.add_parser("judge", help=summary, description=summary)
    add = parser.add_argument
    add_study_flags(parser, "the study's, the rule's, or all; --scores bring their own box")
    source = parser.add_mutually_exclusive_group().add_argument
    file: dict[str, Any] = {"action": "append", "metavar": "FILE"}
    source(
        "--rule",
        nargs="+",
        action="extend",
        help="RULE.json, published, world; several give a mean; default: the study's",
    )
    source("--alarms", **file, help="longitude, latitude, and a month, a date, or a start and end")
    source(
        "--scores", **file, help="a grid of scores, probabilities or rates; a CSEP file; a folder"
    )
    add("--rival", action="append", metavar="NAME=FILE", help="more scores, given the same area")
    add("--targets", **file, help="the earthquakes to catch, in place of the catalog's")
    add(
        "--threshold",
        metavar="M",
        help="targets are strictly above it (the rule's, the file's, or 3.49)",
    )
    add("--start", metavar="YYYY-MM", help="default: after the rule's training, or FILE's first")
    add("--end", metavar="YYYY-MM", help="included; default: the catalog's last, or FILE's")
    add("--near-km", type=float, default=NEAR_KM, metavar="KM", help="a zone's radius (50)")
    add("--area", type=float, metavar="SHARE", help=f"for the best scores ({SCORED_AREA})")
    add("--unscored", metavar="outside|zero", help="what places and times with no score mean")
    add("--cell-degrees", type=float, metavar="SIDE", help="if the scores' centres do not show it")
    add(
        "--alarm-columns",
        action="append",
        metavar="ROLE=NAME,...",
        help="columns of the alarms or scores that are not recognised, such as alarm=whether",
    )
    add("--events-per-epoch", metavar="N", help="in place of the rule's own")
    add("-o", "--output", type=Path, required=True, metavar="FOLDER", help="for the page")
    add_catalog_options(parser)
    flags = {"cost.threshold": "--threshold", "index.events_per_epoch": "--events-per-epoch"}
    parser.set_defaults(run=run, setting_names=flags)


def run(arguments: argparse.Namespace) -> None:
    from gprl.api import judge
    from gprl.api.judge_function import grid_hints, rules_that_fit
    from gprl.api.judgement_result import FILES
    from gprl.judging.files.scores import read_scores
    from gprl.judging.grids import on_grid
    from gprl.report.judgement import answer_sentences

    _complete(arguments)
    box, rivals = arguments.box and Box.parse(arguments.box), _rivals(arguments.rival or [])
    alarms, scores, targets = (_one(arguments, name) for name in ("alarms", "scores", "targets"))
    files = {key: arguments.output / name for key, name in FILES.items()}
    read = [*(arguments.rule or []), alarms, scores, targets, *rivals.values()]
    check_outputs(arguments, files.values(), read)
    if arguments.rule:
        rules_that_fit(arguments.rule, {}, box)  # a wrong file is refused before any download
    last = current_epoch() - 1
    if arguments.end is not None:
        last = min(last, parse_epoch(arguments.end))
    span = parse_epoch(FIRST_DOWNLOADED_MONTH), last
    per_epoch, usage = arguments.events_per_epoch, "--alarm-columns takes ROLE=NAME, as in alarm=on"
    options = ReadOptions(**{name: getattr(arguments, name) for name in _FOR_EVERY_FILE})
    needs_no_flags = "study_options" in arguments or not source_files(arguments.catalog)
    if needs_no_flags and any([alarms, scores, targets, rivals]):
        # These are meant for the other files, so the catalog must not call them unused.
        arguments.encoding = arguments.date_order = arguments.time_zone = None
        if targets:
            columns = pairs_in(arguments.columns or [])
            options = replace(options, columns=columns, depth_unit=arguments.depth_unit)
            arguments.columns = arguments.depth_unit = None
    named = pairs_in(arguments.alarm_columns or [], usage)
    if not box and service_url(arguments.catalog):  # the download needs the box
        hints = grid_hints(arguments.cell_degrees, arguments.unscored)
        arguments.box = on_grid(
            read_scores(scores, None, options, named), None, hints
        ).maps.box.edges
    catalog = catalog_from(arguments.catalog, arguments, span)
    if (blind := getattr(arguments, "blind_from", None)) and blind <= catalog.info.last_whole_epoch:
        arguments.end = blind - 1
        logger.info("for the study's blind months, give --start %s", month_label(blind))
    judgement = judge(
        catalog,
        arguments.box,
        arguments.rule,
        alarms,
        scores=scores,
        rivals=rivals,
        targets=targets,
        threshold=arguments.threshold,
        start=arguments.start,
        end=arguments.end,
        near_km=arguments.near_km,
        area=arguments.area,
        unscored=arguments.unscored,
        cell_degrees=arguments.cell_degrees,
        alarm_columns=named,
        options=options,
        **({} if per_epoch is None else {"index": {"events_per_epoch": per_epoch}}),
    )
    judgement.save(arguments.output)
    print(json.dumps({**judgement.summary, **{key: str(path) for key, path in files.items()}}))
    logger.info("Does it predict? %s", " ".join(answer_sentences(judgement)))
    logger.info("open %s", files["report"])


def _complete(arguments: argparse.Namespace) -> None:
    """Fill in what the study gives, and a box's depths."""
    from gprl.api.rule_sources import load_rules

    has_file = bool(arguments.alarms or arguments.scores)
    if study := fill_in(arguments, needs_rules=not has_file):
        row = study.rows[0]
        if has_file and not arguments.targets and arguments.threshold is None:
            arguments.threshold = row.setup.cost.threshold
            logger.info("the targets are above M%g, as the study's are", arguments.threshold)
        is_open = arguments.start is None and arguments.end is None
        if is_open and not has_file and row.blind_from:
            arguments.blind_from = row.blind_from
    if arguments.rule:
        box_for(load_rules(arguments.rule, {}), arguments)
    elif not has_file:
        raise InputError("give --alarms, --scores or --rule, or work in the folder of a study")
    elif arguments.box:
        arguments.box = with_depths(arguments.box, ANY_DEPTH, "which hold every earthquake")
    elif arguments.scores:
        arguments.box = None
    else:
        raise InputError("give --box W E S N; only --scores can bring their own")


def _one(arguments: argparse.Namespace, name: str) -> str | None:
    first, *more = getattr(arguments, name) or [None]
    if more:
        raise InputError(f"--{name} is given {len(more) + 1} times; join the files, or judge each")
    return first


def _rivals(flags: list[str]) -> dict[str, str]:
    rivals = {}
    for name, _, file in (flag.partition("=") for flag in flags):
        if not file:
            raise InputError(f"--rival takes NAME=FILE, such as etas=etas.dat, not {name!r}")
        if name in rivals:
            raise InputError(f"two rivals are named {name}; rename one")
        rivals[name] = file
    return rivals
