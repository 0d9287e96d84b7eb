"""`gprl train`: a new rule from one frame."""

import argparse
import json
from pathlib import Path
from typing import Any

from gprl.cli.box import given_edges, with_depths
from gprl.cli.catalog import catalog_from
from gprl.cli.frame import FRAME_FLAGS, Flag, add_frame, check_output, settings_from
from gprl.core.errors import InputError
from gprl.core.grid import ANY_DEPTH, Box, Grid
from gprl.core.months import parse_epoch
from gprl.core.outputs import check_ending

FLAGS: list[Flag] = [
    ("training", "search", {"metavar": "NAME", "help": "paper (default), or the quicker ranked"}),
    ("training", "population", {"metavar": "N", "help": "organisms (100000; ranked: 1000)"}),
    ("training", "generations", {"metavar": "N", "help": "default: 30"}),
    ("training", "seed", {"metavar": "N", "help": "default: 0"}),
    ("training", "alarm_penalty", {"metavar": "X", "help": "default: 0.1; the paper has 0"}),
    ("shape", "factors", {"nargs": "+", "metavar": "NAME", "help": "energy power vorticity"}),
    *FRAME_FLAGS,
]


def add_parser(commands: Any) -> None:
    summary = "train a rule on one box and month, and print its scores as JSON"
    parser = commands.add_parser("train", help=summary, description=summary)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="RULE.json")
    parser.add_argument("--ranks", type=int, default=1, metavar="N", help="MPI processes (1)")
    parser.add_argument("--prior", metavar="RULE.json", help="start from this trained rule")
    add_frame(parser, FLAGS, for_rules=False)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from gprl.cli.launch import train_on_ranks
    from gprl.epochs.select import select_events
    from gprl.index.compute import compute_index
    from gprl.index.settings import IndexSettings
    from gprl.rule.files import read_rule_file
    from gprl.studies.judged_rule import whole_cells
    from gprl.studies.own_design import fitted_to_depths
    from gprl.training.launcher import check_mpi
    from gprl.training.settings import TrainingSetup
    from gprl.training.train import with_recorded_threshold

    if arguments.ranks < 1:
        raise InputError(f"--ranks is {arguments.ranks}; give 1 or more")
    check_output(arguments, [arguments.prior])
    check_ending(arguments.output, "JSON", ".json")
    config = settings_from(arguments, FLAGS)
    settings, setup = (
        IndexSettings.from_mapping(config.get("index", {})),
        TrainingSetup.from_mapping(config),
    )
    for field in set(setup.shape.fields) - set(setup.shape.used_fields.values()):
        raise InputError(f"the field {field.name} would not be used; add it to --factors")
    edges, target = given_edges(arguments.box), parse_epoch(arguments.target)
    arguments.box = [*edges, *ANY_DEPTH][:6]
    box, history = Box.parse(arguments.box), range(target - settings.history_epochs, target)
    if len(edges) == 6:  # refuse it before any catalog is read
        setup.check_memory(settings, Grid(box, settings.step), arguments.ranks)
    if arguments.ranks > 1:
        check_mpi()
    catalog = catalog_from(arguments.catalog, arguments, (history.start, target))
    if len(edges) == 4 and len(events := select_events(catalog.events, box, history)):
        fitted = whole_cells(fitted_to_depths(box, events["depth"].to_numpy()), settings.step)
        box = Box.parse(with_depths(edges, fitted.edges[4:], "as its earlier earthquakes do"))
        setup.check_memory(settings, Grid(box, settings.step), arguments.ranks)
    frame = settings.frame(box, target)
    if arguments.threshold is None:
        setup = with_recorded_threshold(setup, catalog, frame)
    index = compute_index(catalog, frame, settings)
    train_on_ranks(index, catalog, setup, arguments.prior, arguments.output, arguments.ranks)
    print(json.dumps(read_rule_file(arguments.output)["trained"]))
