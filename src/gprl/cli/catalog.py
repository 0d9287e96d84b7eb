"""`gprl catalog`, and the flags with which every command reads a catalog."""

import argparse
import json
import re
from dataclasses import fields
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gprl.catalog.options import (
    DATE_ORDERS,
    DEPTH_UNITS,
    DownloadOptions,
    ReadOptions,
    options_from,
)
from gprl.catalog.sources import Source, service_url, source_files
from gprl.cli.box import add_box, given_edges
from gprl.core.errors import InputError, logger
from gprl.core.grid import ANY_DEPTH, Box
from gprl.core.months import month_label, parse_epoch
from gprl.core.outputs import check_ending
from gprl.core.storage import check_writable

if TYPE_CHECKING:
    from gprl.catalog.model import Catalog

_NUMBER = re.compile(r"[-+.\de]+")
_NEXT_PAIR = r",(?=\s*\w+\s*=)"  # any other comma is part of a column's name


def add_parser(commands: Any) -> None:
    summary = "read or download a catalog, save it as Parquet and print its summary"
    parser = commands.add_parser("catalog", help=summary, description=summary)
    add = parser.add_argument
    add("source", nargs="*", metavar="SOURCE", help="bundled, world, comcat, a URL, or paths")
    add("-o", "--output", type=Path, metavar="OUT.parquet", help="without it, only summarise")
    add_box(parser, "all depths")
    add("--start", metavar="YYYY-MM", help="the first month to keep")
    add("--end", metavar="YYYY-MM", help="the last month to keep")
    add_catalog_options(parser)
    parser.set_defaults(run=run)


def add_catalog_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading a catalog").add_argument
    add(
        "--columns",
        action="append",
        metavar="ROLE=NAME,...",
        help="columns that are not recognised, by name or position from 1, such as mag=ML,depth=4",
    )
    add("--depth-unit", choices=DEPTH_UNITS, help="the unit of depths, whatever the file says")
    add("--fixed-depth-km", type=float, metavar="KM", help="the depth of events that have none")
    add("--date-order", choices=DATE_ORDERS, help="whether 01/02/2020 has day or month first")
    add("--time-zone", metavar="ZONE", help="of times that state none (default: UTC)")
    add("--encoding", metavar="NAME", help="the code page of a text file, such as cp932")
    add("--skip-unreadable", action="store_true", help="leave out unreadable rows, and count them")
    types: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": "TYPE"}
    add("--earthquake-types", **types, help="event types to keep as earthquakes")
    add("--other-types", **types, help="event types to leave out, such as a local word for blast")
    add(
        "--placeholder-magnitudes",
        nargs="*",
        type=float,
        metavar="M",
        help="values that stand for no magnitude, such as 9.9; with no value, all are real",
    )
    add("--lulls-are-real", action="store_true", help="count what looks like a hole as quiet")
    add("--min-magnitude", type=float, metavar="M", help="keep only events of at least this size")
    add(
        "--download-folder",
        default=DownloadOptions.folder,
        metavar="FOLDER",
        help="where downloads are kept (default: %(default)s)",
    )


def reading_flags(arguments: argparse.Namespace) -> dict[str, Any]:
    """Those of the flags above that were given, as the config's `catalog_options`."""
    flags = {item.name: getattr(arguments, item.name) for item in fields(ReadOptions)}
    flags["columns"] = pairs_in(arguments.columns) if arguments.columns else None
    return {key: value for key, value in flags.items() if value is not None and value is not False}


def catalog_from(
    source: Source, arguments: argparse.Namespace, span: tuple[int, int] | None = None
) -> "Catalog":
    """Load `source` with the flags above.

    A service is asked for `arguments.box` and the epochs of `span`; where either is absent, for
    the paper's.
    """
    from gprl.catalog.load import load_catalog
    from gprl.catalog.model import select

    of_study = getattr(arguments, "study_options", {})
    options = options_from(ReadOptions, of_study | reading_flags(arguments))
    query = {"min_magnitude": arguments.min_magnitude, "folder": arguments.download_folder}
    if box := getattr(arguments, "box", None):
        query["box"] = Box.parse(box).edges[:4]
    if span is not None:
        query["start"], query["end"] = map(month_label, span)
    is_service = service_url(source) is not None
    if not is_service and arguments.download_folder != DownloadOptions.folder:
        logger.warning("--download-folder has no effect, as nothing is downloaded")
    catalog = load_catalog(source, options, query if is_service else None)
    return select(catalog, min_magnitude=arguments.min_magnitude)


def run(arguments: argparse.Namespace) -> None:
    from gprl.catalog.model import select, write_catalog
    from gprl.catalog.summary import summarise

    words, output = arguments.box or [], arguments.output
    # The sources may follow the box's numbers, and then argparse has given them to --box.
    count = len(words if arguments.source else [*takewhile(_NUMBER.fullmatch, words[:6])])
    if not (source := arguments.source or words[count:]):
        raise InputError("give a SOURCE: bundled, world, comcat, a URL, or paths")
    arguments.box = (edges := given_edges(words[:count])) and [*edges, *ANY_DEPTH][:6]
    box = Box.parse(arguments.box) if edges else None
    first, last = months_given(arguments)
    if output and output.exists() and any(map(output.samefile, source_files(source))):
        raise InputError(f"{output} is one of the files to read; give -o another path")
    if output and output.is_dir():
        raise InputError(f"{output} is a folder; give -o the path of a .parquet file")
    if output:
        check_ending(output, "Parquet", ".parquet")
        check_writable(output.parent)
    paper = DownloadOptions().span()
    span = (paper[0] if first is None else first, paper[1] if last is None else last)
    catalog = select(catalog_from(source, arguments, span), box, first, last)
    if output:
        write_catalog(output, catalog)
    # One line for each key, or a long list of empty months would push the rest off the screen.
    lines = (
        f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in summarise(catalog).items()
    )
    print("{", ",\n".join(lines), "}", sep="\n")


def months_given(arguments: argparse.Namespace) -> tuple[int | None, int | None]:
    """The epochs of --start and --end."""
    first, last = (
        None if month is None else parse_epoch(month) for month in (arguments.start, arguments.end)
    )
    if first is not None and last is not None and first > last:
        raise InputError(f"--start {arguments.start} is after --end {arguments.end}; swap them")
    return first, last


def pairs_in(
    flags: list[str], usage: str = "--columns takes ROLE=NAME, such as mag=ML"
) -> dict[str, str]:
    pairs = [pair.partition("=") for flag in flags for pair in re.split(_NEXT_PAIR, flag)]
    for role, _, name in pairs:
        if not name:
            raise InputError(f"{usage}, not {role!r}")
    return {role.strip(): name for role, _, name in pairs}
