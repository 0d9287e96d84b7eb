"""The rows of the table of rules that come from the config's `evidence`, grouped in cases."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from gprl.catalog.info import BUNDLED
from gprl.core.config import default_config
from gprl.core.errors import InputError
from gprl.core.schema import merged
from gprl.paper.setup import LARGE_1992, LARGE_EVENT_THRESHOLD, NORTH, SOUTH
from gprl.plan.build import Plan
from gprl.plan.catalogs import region_folder
from gprl.plan.experiments import has_default_experiments, make_row, naming
from gprl.plan.own_regions import own_regions, trained_entry, training_months
from gprl.plan.studies import with_search
from gprl.rule.files import PUBLISHED
from gprl.studies.evidence import design
from gprl.studies.evidence.design import Case
from gprl.studies.regions import STUDY_REGIONS
from gprl.studies.rule_table import RuleRow
from gprl.studies.world.design import SEARCH_OF_SET, STORED

# The two sizes: for `make`, and for `make evidence`. Both keep their rules in one folder.
DEFAULT, EXTENDED = "default", "extended"


def chosen_experiments(plan: Plan, size: str) -> list[str]:
    """Those to run. With `auto`, a run on a user's catalog or experiments is spared our studies."""
    chosen = plan.config["evidence"]["experiments"]
    if chosen == "auto":
        if own_regions(plan.config):
            chosen = [design.LARGE_EVENTS]
        elif size == EXTENDED:
            chosen = design.EXPERIMENTS
        elif plan.config["quick"]:
            chosen = []
        elif stored_experiments(plan, size):
            chosen = [design.WORLD, design.PUBLISHED_RULE]
        else:
            chosen = design.EXPERIMENTS if _is_our_study(plan) else [design.PUBLISHED_RULE]
        if not plan.is_papers(PUBLISHED):
            chosen = [name for name in chosen if name != design.PUBLISHED_RULE]
    return [name for name in design.EXPERIMENTS if name in chosen]


def stored_experiments(plan: Plan, size: str) -> list[str]:
    """Those for which the default run shows the stored rows of `make evidence` that it lacks.

    Settings that ask for anything else must take effect, so with them the experiments are run.
    """
    own, default = plan.config["evidence"], default_config()["evidence"]
    is_unchanged = all(own[key] == default[key] for key in default if key != EXTENDED)
    if size == DEFAULT and is_unchanged and _is_our_study(plan) and not plan.config["quick"]:
        return [name for name in design.EXPERIMENTS if name != design.PUBLISHED_RULE]
    return []


def world_sets(plan: Plan, size: str) -> list[str]:
    """The sets of the world's rules to score."""
    if design.WORLD not in chosen_experiments(plan, size):
        return []
    return [STORED] if size == DEFAULT else list(SEARCH_OF_SET)


def _is_our_study(plan: Plan) -> bool:
    default = default_config()
    has_our_input = all(plan.config[key] == default[key] for key in ("catalog", "regions"))
    return has_our_input and has_default_experiments(plan.config)


def evidence_cases(plan: Plan, size: str, experiments: Sequence[str]) -> dict[str, Case]:
    """By name. The method's settings are the defaults, except in the user's own regions."""
    experiments = [name for name in experiments if name != design.WORLD]  # it has its own jobs
    if not experiments:
        return {}
    own = {key: plan.config[key] for key in ("quick", "quick_training", "evidence")}
    boxes = {name: region.box for name, region in STUDY_REGIONS.items()}
    config = default_config() | own | {"regions": boxes}
    makers: dict[str, Callable[..., Iterator[Case]]] = {
        design.LARGE_EVENTS: partial(_large_events, plan),
        design.PLANTED: _planted,
        design.INFORMATION: _information,
        design.PUBLISHED_RULE: lambda *_: _published(plan),
    }
    with naming("evidence"):
        cases = [
            case for name in experiments for case in makers[name](config, config["evidence"][size])
        ]
    return {case.rows[0].experiment: case for case in cases}


@cache
def planned_cases(plan: Plan, size: str) -> dict[str, Case]:
    return evidence_cases(plan, size, chosen_experiments(plan, size))


def own_setups(plan: Plan) -> list[dict[str, Any]]:
    """For each of the user's regions that the default run tests, its first row as plain values."""
    cases = planned_cases(plan, DEFAULT).values() if own_regions(plan.config) else []
    return [case.rows[0].describe() for case in cases if case.experiment == design.OWN_REGIONS]


def regions_in(setting: str | Sequence[str], own: Collection[str] = ()) -> list[str]:
    """The bundled regions in `all`, or in a list of names that may hold the user's `own` too."""
    names = [name for name in (STUDY_REGIONS if setting == "all" else setting) if name not in own]
    if unknown := [name for name in names if name not in STUDY_REGIONS]:
        raise InputError(
            f"{unknown[0]} is no bundled region; use {', '.join(STUDY_REGIONS)}, or for "
            "evidence.regions one that you add to `regions`"
        )
    return names


def _large_events(plan: Plan, config: Mapping[str, Any], size: Mapping[str, Any]) -> Iterator[Case]:
    own, count = own_regions(plan.config), size["training_months"]
    for region in own:
        name, months = f"{design.OWN_REGIONS}_{region}", training_months(plan.config, region, count)
        entries = [trained_entry(plan.config, name, region, month) for month in months]
        rows, checks = _rows_of_region(entries, plan.config, size)
        yield Case(design.OWN_REGIONS, region, plan.catalog, rows, checks)
    for region in regions_in(config["evidence"]["regions"], own):
        name = f"{design.LARGE_EVENTS}_{region}"
        months = STUDY_REGIONS[region].training_months.split()[:count]
        cost = {"threshold": LARGE_EVENT_THRESHOLD}
        entries = [_entry_with_our_index(config, name, region, each, cost) for each in months]
        rows, checks = _rows_of_region(entries, config, size)
        yield Case(design.LARGE_EVENTS, region, region_folder(region), rows, checks)


def _rows_of_region(
    entries: Sequence[Mapping[str, Any]], config: Mapping[str, Any], size: Mapping[str, Any]
) -> tuple[tuple[RuleRow, ...], tuple[str, ...]]:
    """From an entry for each training month: the rows, and the ids of the paper's searches."""
    rows, checks = [], []
    for number, entry in enumerate(entries):
        month = entry["train"]["target"]
        rows += _seeded(_row(entry, config, month), size["seeds"])
        if number < size["paper_search_months"]:
            rows.append(_row(with_search(entry, config, "paper"), config, f"{month}_paper_search"))
            checks.append(rows[-1].id)
    return tuple(rows), tuple(checks)


def _planted(config: Mapping[str, Any], size: Mapping[str, Any]) -> Iterator[Case]:
    region, month = design.PLANTED_REGION, design.PLANTED_MONTH
    config = {**config, "regions": {region: LARGE_1992.box.edges}}
    cost = {"threshold": design.PLANTED_THRESHOLD}
    for strength in size["strengths"]:
        for planting in range(size["plantings"] if strength else 1):
            name = f"{design.PLANTED}_k{strength}_{planting}"
            entry = _entry_with_our_index(config, name, region, month, cost)
            row = _row(merged(entry, {"index": design.PLANTED_INDEX}), config, month)
            # With k = 0 every planting is the same catalog, so one job trains all the seeds.
            seeds = size["planted_seeds"] * (1 if strength else size["plantings"])
            rows = tuple(_seeded(row, seeds))
            yield Case(design.PLANTED, region, BUNDLED, rows, strength=strength, planting=planting)


def _information(config: Mapping[str, Any], size: Mapping[str, Any]) -> Iterator[Case]:
    for region in regions_in(size["information_regions"]):
        tests = [{"region": region, "target": design.FIRST_FITTED_MONTH}]
        entry = {"name": f"{design.INFORMATION}_{region}", "rule": PUBLISHED, "tests": tests}
        row = _row(entry | {"index": design.INDEX}, config, PUBLISHED)
        yield Case(design.INFORMATION, region, region_folder(region), (row,))


def _published(plan: Plan) -> Iterator[Case]:
    """Table S2 on the run's own catalog, which decides its `events_per_epoch`."""
    frames = (SOUTH, NORTH)
    config = default_config() | {"regions": {frame.region: frame.box.edges for frame in frames}}
    index = {"events_per_epoch": plan.config["index"]["events_per_epoch"]}
    entry = {"name": design.PUBLISHED_RULE, "rule": PUBLISHED, "index": index}
    rows = (_row(entry | {"tests": [vars(frame)]}, config, frame.region) for frame in frames)
    own = tuple(replace(row, catalog=plan.catalog) for row in rows)
    yield Case(design.PUBLISHED_RULE, design.ALL_REGIONS, plan.catalog, own)


def _entry_with_our_index(
    config: Mapping[str, Any], name: str, region: str, month: str, cost: Mapping[str, Any]
) -> dict[str, Any]:
    return trained_entry(config, name, region, month) | {"index": design.INDEX, "cost": cost}


def _row(entry: Mapping[str, Any], config: Mapping[str, Any], label: str) -> RuleRow:
    name = entry["name"]
    return replace(
        make_row(entry, config), id=f"evidence/{name}/{label}", catalog=name, controlled=True
    )


def _seeded(row: RuleRow, count: int) -> list[RuleRow]:
    first = row.setup.training.seed
    return [row.with_seed(seed, f"{row.id}_seed_{seed}") for seed in range(first, first + count)]
