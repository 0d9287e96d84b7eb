"""The rows of the table of rules that belong to the fair tests, under the config's `evidence`."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from gprl.catalog.info import BUNDLED
from gprl.catalog.sources import folder_name
from gprl.catalog.world import WORLD
from gprl.core.config import default_config
from gprl.core.errors import InputError
from gprl.core.months import parse_epoch
from gprl.paper.setup import LARGE_1992, LARGE_EVENT_THRESHOLD, NORTH, SOUTH
from gprl.plan.experiments import make_row
from gprl.plan.own_regions import own_regions, training_months
from gprl.plan.studies import with_search
from gprl.rule.files import PUBLISHED
from gprl.studies.evidence import design, small_events
from gprl.studies.regions import STUDY_REGIONS, region_folder
from gprl.studies.rule_table import RuleRow
from gprl.studies.world import design as world

Config = Mapping[str, Any]


def fair_test_rows(test: str, config: Config, size: str) -> list[RuleRow]:
    """The method's settings are the defaults, except in the user's own regions."""
    return [replace(row, test=test, controlled=True) for row in _ROWS_OF[test](config, size)]


def regions_in(setting: str | Sequence[str], own: Collection[str] = ()) -> list[str]:
    """The bundled regions in `all`, or in a list of names that may hold the user's `own` too."""
    names = [name for name in (STUDY_REGIONS if setting == "all" else setting) if name not in own]
    if unknown := [name for name in names if name not in STUDY_REGIONS]:
        raise InputError(
            f"{unknown[0]} is no bundled region; use {', '.join(STUDY_REGIONS)}, or for "
            "evidence.regions one that you add to `regions`"
        )
    return names


def own_region_rows(
    entry: Config, region: str, config: Config, size: str, study: str = "evidence"
) -> Iterator[RuleRow]:
    """The rules of a user's region, with the settings of `entry`."""
    months = training_months(config, region, config["evidence"][size]["training_months"])
    blind_from = config["evidence"]["blind_from"] and parse_epoch(config["evidence"]["blind_from"])
    if blind_from and blind_from <= parse_epoch(months[-1]) + 1:
        raise InputError(f"blind_from leaves no month to test after {months[-1]}; set it later")
    rows = _in_region(entry, region, months, config, config["evidence"][size], study)
    return (replace(row, blind_from=blind_from) for row in rows)


def _own_regions(config: Config, size: str) -> Iterator[RuleRow]:
    for region in own_regions(config):
        entry = {"name": f"{design.OWN_REGIONS}_{region}"}
        yield from own_region_rows(entry, region, config, size)


def _small_events(config: Config, _: str) -> Iterator[RuleRow]:
    region, months = small_events.REGION, small_events.TRAINING_MONTHS
    fixed = _fixed(config, {region: small_events.BOX})
    sizes = {"seeds": small_events.SEEDS, "paper_search_months": 0}
    for cut, smallest in small_events.CUTS.items():
        entry = {
            "name": f"{design.SMALL_EVENTS}_{round(10 * smallest) if smallest else 'all'}",
            "index": small_events.index_for(smallest),
            "cost": {"threshold": small_events.THRESHOLD},
            "training": small_events.TRAINING,
        }
        for row in _in_region(entry, region, months, fixed, sizes):
            yield replace(row, catalog=folder_name(config), variant=cut)


def _large_events(config: Config, size: str) -> Iterator[RuleRow]:
    for region in regions_in(config["evidence"]["regions"], own_regions(config)):
        about, count = STUDY_REGIONS[region], config["evidence"][size]["training_months"]
        entry = {"name": f"{design.LARGE_EVENTS}_{region}", "index": design.INDEX}
        entry["cost"] = {"threshold": LARGE_EVENT_THRESHOLD}
        fixed, months = _fixed(config, {region: about.box}), about.training_months.split()[:count]
        for row in _in_region(entry, region, months, fixed, config["evidence"][size]):
            yield replace(row, catalog=region_folder(region))


def _in_region(
    entry: Config,
    region: str,
    months: Sequence[str],
    config: Config,
    sizes: Config,
    study: str = "evidence",
) -> Iterator[RuleRow]:
    """Some seeds for each training month. All are tested after the last, on the same targets."""
    rows = []
    for number, month in enumerate(months):
        own = {"training": config["evidence"]["training"], **entry}
        own["train"] = {"region": region, "target": month}
        rows += _seeded(make_row(own, config), month, sizes["seeds"], study)
        if number < sizes["paper_search_months"]:
            check = make_row(with_search(own, config, "paper"), config)
            name = f"{study}/{entry['name']}/{month}_paper_search"
            rows.append(replace(check, id=name, variant=design.PAPER_SEARCH).batched(name))
    first_month = max(row.first_frame.target for row in rows) + 1
    return (replace(row, first_month=first_month) for row in rows)


def _planted(config: Config, size: str) -> Iterator[RuleRow]:
    sizes, region, month = config["evidence"][size], design.PLANTED_REGION, design.PLANTED_MONTH
    entry = {
        "train": {"region": region, "target": month},
        "training": config["evidence"]["training"],
    }
    entry |= {"index": design.INDEX | design.PLANTED_INDEX}
    entry |= {"cost": {"threshold": design.PLANTED_THRESHOLD}}
    fixed = _fixed(config, {region: LARGE_1992.box.edges})
    for strength in sizes["strengths"]:
        # With k = 0 every planting is the same catalog, so that one gets all the seeds.
        seeds = sizes["planted_seeds"] * (1 if strength else sizes["plantings"])
        for planting in range(sizes["plantings"] if strength else 1):
            name = f"{design.PLANTED}_k{strength}_{planting}"
            row = make_row(entry | {"name": name}, fixed)
            row = replace(row, catalog=f"{BUNDLED}_{name}", strength=strength)
            yield from _seeded(row, month, seeds)


def _information(config: Config, size: str) -> Iterator[RuleRow]:
    for region in regions_in(config["evidence"][size]["information_regions"]):
        name, test = f"{design.INFORMATION}_{region}", {"target": design.FIRST_FITTED_MONTH}
        entry = {"name": name, "rule": PUBLISHED, "tests": [test | {"region": region}]}
        row = make_row(
            entry | {"index": design.INDEX}, _fixed(config, {region: STUDY_REGIONS[region].box})
        )
        yield replace(row, id=f"evidence/{name}/{PUBLISHED}", catalog=region_folder(region))


def _published(config: Config, _: str) -> Iterator[RuleRow]:
    """Table S2 on the run's own catalog, which decides its `events_per_epoch`."""
    fixed = default_config() | {"regions": {each.region: each.box.edges for each in (SOUTH, NORTH)}}
    index = {"events_per_epoch": config["index"]["events_per_epoch"]}
    entry = {"name": design.PUBLISHED_RULE, "rule": PUBLISHED, "index": index}
    for variant, first_month in ((design.AFTER_TRAINING, None), (design.EVERY_MONTH, 1)):
        for frame in (SOUTH, NORTH):
            row = make_row(entry | {"tests": [vars(frame)]}, fixed)
            name = f"evidence/{design.PUBLISHED_RULE}/{frame.region}{'_always' * bool(first_month)}"
            yield replace(
                row, id=name, catalog=folder_name(config), variant=variant, first_month=first_month
            )


def _world(config: Config, size: str) -> Iterator[RuleRow]:
    """`world/SET/TILE`. The default size scores the stored set, and trains nothing."""
    fixed = _fixed(config, {tile: world.tile_box(tile).edges for tile in world.TRAINING_MONTHS})
    newer = config["evidence"]["newer_world"]
    sets = [world.STORED] if size == design.DEFAULT else list(world.SETS)
    for rule_set in sets + [design.BLIND] * bool(newer):
        search, variant = world.SETS.get(rule_set, world.SETS[world.PAPER])
        entry = {"name": rule_set, "index": design.INDEX, "cost": {"threshold": world.THRESHOLD}}
        entry["training"] = {"search": search, "alarm_penalty": world.ALARM_PENALTY}
        for tile, month in sorted(world.TRAINING_MONTHS.items()):
            row = make_row(entry | {"train": {"region": tile, "target": month}}, fixed)
            row = replace(row, id=f"world/{rule_set}/{tile}", catalog=WORLD, variant=variant)
            if rule_set == world.PLANTED:
                row = replace(row, catalog=world.PLANTED_CATALOG, strength=world.FORESHOCKS)
            if rule_set == design.BLIND:
                row = replace(row, catalog=folder_name({"catalog": newer}), variant=design.BLIND)
            is_stored = rule_set in (world.STORED, design.BLIND)
            yield replace(row, stored=WORLD) if is_stored else row.batched(f"world/{rule_set}")


def _fixed(config: Config, regions: Mapping[str, Sequence[float]]) -> dict[str, Any]:
    """The default config with these regions, and only the user's sizes of the tests."""
    kept = {key: config[key] for key in ("quick", "quick_training", "evidence")}
    return default_config() | kept | {"regions": regions}


def _seeded(row: RuleRow, month: str, count: int, study: str = "evidence") -> list[RuleRow]:
    """The seeds of one month share its index, and so a batch."""
    batch, first = f"{study}/{row.experiment}/{month}", row.setup.training.seed
    return [
        row.with_seed(n, f"{batch}_seed_{n}").batched(batch) for n in range(first, first + count)
    ]


_ROWS_OF = {
    design.WORLD: _world,
    design.OWN_REGIONS: _own_regions,
    design.SMALL_EVENTS: _small_events,
    design.LARGE_EVENTS: _large_events,
    design.PLANTED: _planted,
    design.INFORMATION: _information,
    design.PUBLISHED_RULE: _published,
}
