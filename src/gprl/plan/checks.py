"""Checks of a plan against the catalog and the machine, made before any job starts."""

import math
from collections.abc import Collection
from contextlib import suppress

from gprl.catalog.options import ReadOptions, options_from
from gprl.catalog.sources import declared_span, source_files, source_names
from gprl.core.errors import InputError
from gprl.core.storage import read_json
from gprl.plan.build import Plan
from gprl.plan.experiments import naming


def check_coverage(plan: Plan, read_up_to_bytes: float = math.inf) -> bool:
    """Refuse a frame that the catalog does not cover. False if its files are too large to tell."""
    source = plan.config["catalog"]
    if span := declared_span(plan.config):
        _check_frames(plan, source_names(source)[0], *span)
        return True
    # An earlier run's summary can spare the reading, but only the files themselves can refuse.
    with suppress(InputError):
        known = read_json(f"{plan.data_folder}/catalog_summary.json", "catalog_summary")["catalog"]
        _check_frames(plan, known["name"], known["first_epoch"], known["last_epoch"])
        return True
    if sum(file.stat().st_size for file in source_files(source)) > read_up_to_bytes:
        return False
    from gprl.catalog.load import load_catalog

    info = load_catalog(source, options_from(ReadOptions, plan.config["catalog_options"])).info
    _check_frames(plan, info.name, info.first_epoch, info.last_epoch)
    return True


def check_memory(plan: Plan, rules: Collection[str] = ()) -> None:
    """Whether every job fits on this machine. On a cluster, each job asks on its own node.

    Further seeds, ablations and frames count only if their rules are among the `rules` to be run.
    """
    experiments = list(plan.experiments.values())
    if "train_seed" in rules:
        experiments += [each for seeds in plan.repeats.values() for each in seeds.values()]
    if "train_variant" in rules:
        experiments += plan.variants.values()
    if "train_series" in rules:
        experiments += [series.first for series in plan.all_series.values()]
    for experiment in experiments:
        with naming(f"experiment {experiment.name}"):
            for named in experiment.frames.values():
                named.settings.check_memory(named.grid)
            if experiment.train:
                experiment.setup.check_memory(
                    experiment.train.settings, experiment.train.frame.grid
                )


def _check_frames(plan: Plan, catalog: str, first_epoch: int, last_epoch: int) -> None:
    for experiment in [*plan.experiments.values(), *(each.first for each in plan.series.values())]:
        with naming(f"experiment {experiment.name}"):
            for named in experiment.frames.values():
                named.frame.check_covered(catalog, first_epoch, last_epoch)
