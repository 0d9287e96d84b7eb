"""The rows of the table of rules that come from the config's `evidence`, grouped in cases."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from gprl.core.schema import merged
from gprl.evaluation.rule_table import Row
from gprl.evidence import design
from gprl.evidence.design import Case
from gprl.paper.setup import NORTH, SOUTH
from gprl.plan.build import Plan
from gprl.plan.config import default_config
from gprl.plan.experiments import make_row, naming
from gprl.plan.studies import with_search
from gprl.rule.files import PUBLISHED

# The two sizes: for `make`, and for `make evidence`. Both keep their rules in one folder.
DEFAULT, EXTENDED = "default", "extended"

_FIRST_FITTED_MONTH = "1990-01"  # of `information`: the first year with a whole history


def chosen_experiments(plan: Plan, size: str) -> list[str]:
    """With `auto`, a run on a user's catalog or experiments is spared the seven regions."""
    config, default = plan.config, default_config()
    chosen = config["evidence"]["experiments"]
    if chosen == "auto":
        is_ours = all(config[key] == default[key] for key in ("catalog", "experiments", "regions"))
        chosen = design.EXPERIMENTS if is_ours or size == EXTENDED else [design.PUBLISHED_RULE]
        if size == DEFAULT and config["quick"]:
            chosen = []
        if not plan.is_papers(PUBLISHED):
            chosen = [name for name in chosen if name != design.PUBLISHED_RULE]
    return [name for name in design.EXPERIMENTS if name in chosen]


def evidence_cases(plan: Plan, size: str, experiments: Sequence[str]) -> dict[str, Case]:
    """By name. The method's settings are the defaults, whatever the user's own experiments use."""
    if not experiments:
        return {}
    own = {key: plan.config[key] for key in ("quick", "quick_training", "evidence")}
    config = default_config() | own | {"regions": {**design.BOXES}}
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


def default_rules(plan: Plan) -> list[str]:
    """The ids of the rules that the extended run's experiments have at their default size."""
    cases = evidence_cases(plan, DEFAULT, chosen_experiments(plan, EXTENDED))
    return [row.id for case in cases.values() for row in case.rows]


def _large_events(config: Mapping[str, Any], size: Mapping[str, Any]) -> Iterator[Case]:
    for region in config["evidence"]["regions"]:
        name, rows = f"{design.LARGE_EVENTS}_{region}", []
        for number, month in enumerate(design.TRAINING_MONTHS[region][: size["training_months"]]):
            entry = _trained_entry(config, name, region, month, design.LARGE_EVENT_COST)
            rows += _seeded(_row(entry, config, month), size["seeds"])
            if number < size["paper_search_months"]:
                entry = with_search(entry, config, "paper")
                rows.append(_row(entry, config, f"{month}_paper_search"))
        yield Case(design.LARGE_EVENTS, region, tuple(rows))


def _planted(config: Mapping[str, Any], size: Mapping[str, Any]) -> Iterator[Case]:
    region, month = design.PLANTED_REGION, design.PLANTED_MONTH
    config = {**config, "regions": {region: design.PLANTED_BOX}}
    cost = {"threshold": design.PLANTED_THRESHOLD}
    for strength in size["strengths"]:
        for planting in range(size["plantings"] if strength else 1):
            name = f"{design.PLANTED}_k{strength}_{planting}"
            entry = _trained_entry(config, name, region, month, cost)
            row = _row(merged(entry, {"index": design.PLANTED_INDEX}), config, month)
            # Nothing differs between plantings of nothing, so that case has all their seeds.
            seeds = size["planted_seeds"] * (1 if strength else size["plantings"])
            yield Case(design.PLANTED, region, tuple(_seeded(row, seeds)), strength, planting)


def _information(config: Mapping[str, Any], size: Mapping[str, Any]) -> Iterator[Case]:
    for region in size["information_regions"]:
        tests = [{"region": region, "target": _FIRST_FITTED_MONTH}]
        entry = {"name": f"{design.INFORMATION}_{region}", "rule": PUBLISHED, "tests": tests}
        row = _row(entry | {"index": design.INDEX}, config, PUBLISHED)
        yield Case(design.INFORMATION, region, (row,))


def _published(plan: Plan) -> Iterator[Case]:
    """Table S2 on the run's own catalog, which decides its `events_per_epoch`."""
    frames = (SOUTH, NORTH)
    config = default_config() | {"regions": {frame.region: frame.box.edges for frame in frames}}
    index = {"events_per_epoch": plan.config["index"]["events_per_epoch"]}
    entry = {"name": design.PUBLISHED_RULE, "rule": PUBLISHED, "index": index}
    rows = (_row(entry | {"tests": [vars(frame)]}, config, frame.region) for frame in frames)
    own = tuple(replace(row, catalog=plan.catalog) for row in rows)
    yield Case(design.PUBLISHED_RULE, design.ALL_REGIONS, own)


def _trained_entry(
    config: Mapping[str, Any], name: str, region: str, month: str, cost: Mapping[str, Any]
) -> dict[str, Any]:
    entry = {"name": name, "train": {"region": region, "target": month}, "index": design.INDEX}
    return merged(entry, {"cost": cost, "training": config["evidence"]["training"]})


def _row(entry: Mapping[str, Any], config: Mapping[str, Any], label: str) -> Row:
    name = entry["name"]
    return replace(
        make_row(entry, config), id=f"evidence/{name}/{label}", catalog=name, controlled=True
    )


def _seeded(row: Row, count: int) -> list[Row]:
    first = row.setup.training.seed
    return [row.with_seed(seed, f"{row.id}_seed_{seed}") for seed in range(first, first + count)]
