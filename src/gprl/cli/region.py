"""The flags that `forecast` and `skill` share: the catalog, the region and the output folder."""

import argparse
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from gprl.catalog.sources import service_url, source_files
from gprl.cli.catalog import add_catalog_options, catalog_from
from gprl.core.errors import InputError
from gprl.core.months import parse_epoch
from gprl.core.storage import check_writable
from gprl.forecasting.settings import SkillSettings

if TYPE_CHECKING:
    from gprl.catalog.model import Catalog

FIRST_DOWNLOADED_MONTH = "1980-01"
_FLAGS = {
    "skill.box": "--box",
    "skill.threshold": "--threshold",
    "skill.seed": "--seed",
    "skill.test_starts": "--test-start",
    "skill.test_end": "--test-end",
    "cells": "--cells",
    "polygon": "--polygon",
    "catalogs": "--catalogs",
    "max_magnitude": "--max-magnitude",
}


def add_region(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--catalog", nargs="+", default=["bundled"], metavar="SOURCE", help="default: bundled")
    add(
        "--box",
        nargs="+",
        type=float,
        metavar="EDGE",
        help="W E S N (-125 -114 32 42); with TOP BOTTOM, only events of those depths count",
    )
    shape = parser.add_mutually_exclusive_group().add_argument
    shape("--polygon", metavar="FILE", help="the region as GeoJSON, or as lines of LON LAT")
    shape(
        "--cells", metavar="FILE", help="its cells as lines of LON LAT or W E S N, or a CSEP file"
    )
    add(
        "--threshold",
        default=SkillSettings.threshold,
        metavar="M",
        help="forecast events strictly above this magnitude (%(default)s)",
    )
    add("-o", "--output", type=Path, default=Path(), metavar="FOLDER", help="default: here")
    add_catalog_options(parser)
    parser.set_defaults(setting_names=_FLAGS)


def catalog_round_region(
    arguments: argparse.Namespace, settings: SkillSettings, last: int
) -> "Catalog":
    """A service is asked for the box with its margin, from 1980 to the epoch `last`."""
    west, east, south, north, *depths = settings.grid.box.edges
    query = argparse.Namespace(**vars(arguments))
    query.box = [west - 1, east + 1, max(south - 1, -90), min(north + 1, 90), *depths]
    if service_url(arguments.catalog) and query.min_magnitude is None:
        query.min_magnitude = min(settings.smallest_magnitude, settings.threshold)
    return catalog_from(arguments.catalog, query, (parse_epoch(FIRST_DOWNLOADED_MONTH), last))


def check_outputs(
    arguments: argparse.Namespace, outputs: Iterable[Path] = (), read: Iterable[str | None] = ()
) -> None:
    """Before any fit: the folder must be writable, and no output a catalog or a file in `read`."""
    if os.path.isfile(arguments.output):  # noqa: PTH113 (Path's raises in a forbidden folder)
        raise InputError(f"{arguments.output} is a file; give -o the path of a folder")
    check_writable(arguments.output)
    named = (*read, *map(vars(arguments).get, ("polygon", "cells")))
    files = [Path(name).expanduser() for name in named if name]
    inputs = [*source_files(arguments.catalog), *filter(Path.exists, files)]
    for output in outputs:
        check_writable(output.parent)
        if output.exists() and any(map(output.samefile, inputs)):
            raise InputError(f"{output} is one of the files to read; give -o another folder")
