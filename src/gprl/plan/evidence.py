"""The rows of the table of rules that come from the config's `evidence`, grouped in cases."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from gprl.catalog.info import BUNDLED
from gprl.core.config import default_config
from gprl.core.errors import InputError
from gprl.core.schema import merged
from gprl.paper.setup import LARGE_1992, LARGE_EVENT_THRESHOLD, NORTH, SOUTH
from gprl.plan.build import Plan
from gprl.plan.catalogs import region_folder
from gprl.plan.experiments import make_row, naming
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
        if size == EXTENDED:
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
    return all(plan.config[key] == default[key] for key in ("catalog", "experiments", "regions"))


def evidence_cases(plan: Plan, size: str, experiments: Sequence[str]) -> dict[str, Case]:
    """By name. The method's settings are the defaults, whatever the user's own experiments use."""
    experiments = [name for name in experiments if name != design.WORLD]  # it has its own jobs
    if not experiments:
        return {}
    own = {key: plan.config[key] for key in ("quick", "quick_training", "evidence")}
    boxes = {name: region.box for name, region in STUDY_REGIONS.items()}
    config = default_config() | own | {"regions": boxes}
    makers: dict[str, Callable[..., Iterator[Case]]] = {
        design.LARGE_EVENTS: _large_events,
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


def regions_in(setting: str | Sequence[str]) -> list[str]:
    """`all`, or a list of names."""
    names = list(STUDY_REGIONS if setting == "all" else setting)
    if unknown := [name for name in names if name not in STUDY_REGIONS]:
        raise InputError(f"{unknown[0]} is no bundled region; use {', '.join(STUDY_REGIONS)}")
    return names


def _large_events(config: Mapping[str, Any], size: Mapping[str, Any]) -> Iterator[Case]:
    for region in regions_in(config["evidence"]["regions"]):
        name, rows, checks = f"{design.LARGE_EVENTS}_{region}", [], []
        months = STUDY_REGIONS[region].training_months.split()[: size["training_months"]]
        for number, month in enumerate(months):
            cost = {"threshold": LARGE_EVENT_THRESHOLD}
            entry = _trained_entry(config, name, region, month, cost)
            rows += _seeded(_row(entry, config, month), size["seeds"])
            if number < size["paper_search_months"]:
                entry = with_search(entry, config, "paper")
                rows.append(_row(entry, config, f"{month}_paper_search"))
                checks.append(rows[-1].id)
        yield Case(design.LARGE_EVENTS, region, region_folder(region), tuple(rows), tuple(checks))


def _planted(config: Mapping[str, Any], size: Mapping[str, Any]) -> Iterator[Case]:
    region, month = design.PLANTED_REGION, design.PLANTED_MONTH
    config = {**config, "regions": {region: LARGE_1992.box.edges}}
    cost = {"threshold": design.PLANTED_THRESHOLD}
    for strength in size["strengths"]:
        for planting in range(size["plantings"] if strength else 1):
            name = f"{design.PLANTED}_k{strength}_{planting}"
            entry = _trained_entry(config, name, region, month, cost)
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


def _trained_entry(
    config: Mapping[str, Any], name: str, region: str, month: str, cost: Mapping[str, Any]
) -> dict[str, Any]:
    entry = {"name": name, "train": {"region": region, "target": month}, "index": design.INDEX}
    return merged(entry, {"cost": cost, "training": config["evidence"]["training"]})


def _row(entry: Mapping[str, Any], config: Mapping[str, Any], label: str) -> RuleRow:
    name = entry["name"]
    return replace(
        make_row(entry, config), id=f"evidence/{name}/{label}", catalog=name, controlled=True
    )


def _seeded(row: RuleRow, count: int) -> list[RuleRow]:
    first = row.setup.training.seed
    return [row.with_seed(seed, f"{row.id}_seed_{seed}") for seed in range(first, first + count)]
