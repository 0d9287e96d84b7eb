"""Checks of a plan against its catalogs and the machine, made before any job starts."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from gprl.catalog.options import ReadOptions, options_from
from gprl.catalog.sources import (
    check_downloaded,
    declared_span,
    service_url,
    source_files,
    source_names,
)
from gprl.core.errors import InputError
from gprl.core.storage import read_json
from gprl.plan.build import Plan, data_folder
from gprl.plan.experiments import naming
from gprl.studies.rule_table import RuleRow


def check_coverage(plan: Plan, read_up_to_bytes: float = math.inf) -> bool:
    """Refuse a frame that its catalog does not cover. False if some files are too large to tell."""
    # A list, so that one catalog that is too large does not leave the others unchecked.
    return all([_is_checked(plan, catalog, read_up_to_bytes) for catalog in plan.catalogs])  # noqa: C419


def _is_checked(plan: Plan, catalog: str, read_up_to_bytes: float) -> bool:
    source = plan.catalogs[catalog]
    # A run of frames may go on past the catalog's end, so only its first month is checked.
    first_months = {row.experiment: row for row in reversed(plan.own_frames)}.values()
    rows = [*plan.experiments.values(), *(replace(row, tests=()) for row in first_months)]

    def check(name: str, first_epoch: int, last_epoch: int) -> bool:
        for row in (row for row in rows if row.catalog == catalog):
            for named in row.frames.values():
                with naming(f"experiment {row.experiment}"):
                    named.frame.check_covered(name, first_epoch, last_epoch)
                if service_url(source):
                    check_downloaded(plan.config, named.region, named.grid.box)
        return True

    if span := declared_span(plan.config | {"catalog": source}):
        return check(source_names(source)[0], *span)
    # An earlier run's summary saves reading the files. If it shows a fault, it may be out of date.
    with suppress(InputError):
        summary = read_json(f"{data_folder(catalog)}/catalog_summary.json", "catalog_summary")
        return check(*(summary["catalog"][key] for key in ("name", "first_epoch", "last_epoch")))
    if sum(file.stat().st_size for file in source_files(source)) > read_up_to_bytes:
        return False
    from gprl.catalog.load import load_catalog

    info = load_catalog(source, options_from(ReadOptions, plan.config["catalog_options"])).info
    return check(info.name, info.first_epoch, info.last_epoch)


def check_memory(rows: Iterable[RuleRow]) -> None:
    """Whether their indexes and trainings fit in this machine's memory."""
    for row in rows:
        with naming(f"experiment {row.experiment}"):
            for named in row.frames.values():
                named.settings.check_memory(named.grid)
            if row.train and not row.stored:
                row.setup.check_memory(row.train.settings, row.train.grid)
