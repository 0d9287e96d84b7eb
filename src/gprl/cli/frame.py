"""The flags that `predict`, `explain` and `train` share: the frame, and the config's settings."""

import argparse
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gprl.catalog.sources import service_url, source_files
from gprl.cli.box import add_box, with_depths
from gprl.cli.catalog import add_catalog_options, catalog_from
from gprl.cli.study import add_study_flags
from gprl.core.errors import InputError, logger
from gprl.core.grid import Box, Grid
from gprl.core.months import month_label, parse_epoch
from gprl.core.storage import check_writable

if TYPE_CHECKING:
    from gprl.catalog.model import Catalog
    from gprl.studies.judged_rule import RuleToJudge

# (section of config.yaml, key, argparse options). The schema checks the values.
Flag = tuple[str, str, dict[str, Any]]
FRAME_FLAGS: list[Flag] = [
    ("index", "events_per_epoch", {"metavar": "N", "help": "by the box's completeness"}),
    ("index", "history_epochs", {"metavar": "N", "help": "months before the target (119)"}),
    ("index", "step", {"nargs": 3, "metavar": ("LON", "LAT", "KM"), "help": "cell (0.1 0.1 5)"}),
    ("cost", "threshold", {"metavar": "M", "help": "magnitude that an alarm exceeds (3.49)"}),
    ("shape", "vorticity", {"metavar": "SETTING", "help": "paper, consistent or none"}),
]


def add_frame(parser: argparse.ArgumentParser, flags: list[Flag], for_rules: bool = True) -> None:
    """A command that applies rules may take its frame from a study."""
    add = parser.add_argument
    if for_rules:
        add_study_flags(parser, "the study's, or those that the rule was trained on")
        add("--target", metavar="YYYY-MM", help="default: the month after the catalog's last")
    else:
        add("--catalog", nargs="+", default=["bundled"], metavar="SOURCE", help="default: bundled")
        add_box(parser, "those of its earthquakes", required=True)
        add("--target", required=True, metavar="YYYY-MM", help="the month to predict")
    for _, key, options in flags:
        add("--" + key.replace("_", "-"), **options)
    add("--field", action="append", default=[], metavar="NAME=FILE", help="a field of your own")
    add("--fill", metavar="VALUE", help="for cells that a --field lacks: a number, or nearest")
    add_catalog_options(parser)
    keys = {f"{section}.{key}": "--" + key.replace("_", "-") for section, key, _ in flags}
    names = {key: f"{flag} ({key})" for key, flag in keys.items()}
    parser.set_defaults(setting_names=names | {"shape.fields": "--field or --fill"})


def settings_from(arguments: argparse.Namespace, flags: list[Flag]) -> dict[str, Any]:
    """The flags that were given, as sections of a config."""
    from gprl.core.schema import check_settings

    config: dict[str, Any] = {}
    for section, key, _ in flags:
        if (value := getattr(arguments, key)) is not None:
            config.setdefault(section, {})[key] = value
    for entry in arguments.field:
        name, _, file = entry.partition("=")
        if not file:
            raise InputError(f"--field is {entry!r}; write it as NAME=FILE")
        field = {"name": name, "file": file, "fill": arguments.fill}
        config.setdefault("shape", {}).setdefault("fields", []).append(field)
    if arguments.fill is not None and not arguments.field:
        raise InputError("--fill acts only on a --field NAME=FILE; give that too")
    return check_settings(config)


def box_for(rules: "Mapping[str, RuleToJudge]", arguments: argparse.Namespace) -> Box:
    if not arguments.box:
        raise InputError("give --box W E S N, or work in the folder of a study (`gprl init`)")
    depths = next(iter(rules.values())).depths
    arguments.box = with_depths(arguments.box, depths, "as in the rule's training")
    return Box.parse(arguments.box)


def catalog_and_target(
    rules: "Mapping[str, RuleToJudge]", box: Box, arguments: argparse.Namespace
) -> "tuple[Catalog, int]":
    """The rules and their grids are checked before any catalog is read."""
    from gprl.studies.judged_rule import whole_cells

    for rule in (each.rule for each in rules.values()):
        for field in set(rule.shape.fields) - set(rule.shape.used_fields.values()):
            raise InputError(
                f"the rule has no factor {field.name}; check the name given to --field"
            )
        own = box if len(rules) == 1 else whole_cells(box, rule.index.step)
        rule.index.check_memory(Grid(own, rule.index.step))
    if arguments.target is not None:
        target = parse_epoch(arguments.target)
        history = max(each.rule.index.history_epochs for each in rules.values())
        return catalog_from(arguments.catalog, arguments, (target - history, target)), target
    if service_url(arguments.catalog):
        raise InputError("give --target, which says what to download")
    catalog = catalog_from(arguments.catalog, arguments)
    target = catalog.info.last_whole_epoch + 1
    logger.info("the month is %s, which follows the catalog's last whole one", month_label(target))
    return catalog, target


def check_output(
    arguments: argparse.Namespace, rule_files: Iterable[str | None], flag: str = "output"
) -> None:
    """Before any work: the output must be writable, and not a folder or one of the inputs."""
    output: Path | None = getattr(arguments, flag)
    if output is None:
        return
    check_writable(output.parent)
    if not output.exists():
        return
    name = "-o" if flag == "output" else f"--{flag}"
    if output.is_dir():
        raise InputError(f"{output} is a folder; give {name} the path of a file")
    inputs = [*source_files(arguments.catalog), *map(Path, filter(None, rule_files))]
    inputs += [Path(entry.partition("=")[2]) for entry in arguments.field]
    if any(path.exists() and output.samefile(path) for path in inputs):
        raise InputError(f"{output} is one of the files to read; give {name} another path")
