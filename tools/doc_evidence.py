"""The generated parts of docs/evidence.md, and the README's findings."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pandas as pd
from doc_tables import Stored, interval, markdown_table

from gprl.catalog.load import load_world
from gprl.core.verdicts import Verdict
from gprl.judging.comparisons import GROUPS, magnitudes_in, of_group
from gprl.judging.rivals import RANDOM, RIVALS, RIVALS_AND_FLOOR, SEISMICITY
from gprl.judging.trial import radii_round
from gprl.report.expected import stored_evidence
from gprl.report.verdict_words import against, lead_text, points
from gprl.studies.evidence import design
from gprl.studies.evidence.table import main_rows, pooled_rows, precursors_found, rows_of
from gprl.studies.world import design as world
from gprl.studies.world.tiles import active_tiles, months_of_test, targets_by_tile


def headline(stored: Stored) -> Iterator[str]:
    """The world test in a few sentences."""
    pooled = pooled_rows(_world(stored))
    chance, recent = against(pooled, SEISMICITY), against(pooled, "recent")
    targets = chance["targets"]
    caught, by_chance = chance["hits"] / targets, chance["rival_hits"] / targets
    yield (
        f"We trained {chance['rules']} such formulas, or *rules*, on 1990 and 1991, and tested "
        f"them on {targets} later shallow earthquakes above M{world.THRESHOLD} in the USGS "
        "catalog of the world."
    )
    yield "A rule raises an *alarm* where it predicts one for the coming month."
    yield (
        f"On average, the zones within {chance['near_km']:g} km of its alarms catch {caught:.1%}. "
        f"Those zones hold {by_chance:.1%} of the earlier earthquakes, so chance would catch that "
        "much."
    )
    yield (
        f"That is a lead of {points(chance['lead'])} points (95% interval "
        f"{points(chance['lead_low'])} to {points(chance['lead_high'])})."
    )
    yield (
        "Zones of the same area, laid where earthquakes were recently, catch "
        f"{recent['rival_hits'] / targets:.1%}."
    )


def world_results(stored: Stored) -> Iterator[str]:
    rows = pooled_rows(_world(stored))
    groups = {"targets": rows} | {group: of_group(rows, group) for group in GROUPS}
    columns = {f"{own['targets'].iloc[0]} {name}": own for name, own in groups.items()}
    yield from _catches(columns, RIVALS_AND_FLOOR)
    yield from [
        "",
        f"A rule's zone covers {rows['area_share'].iloc[0]:.0%} of the area, on average.",
    ]


def world_variants(stored: Stored) -> Iterator[str]:
    variants = {
        "Ranked search": design.RANKED_SEARCH,
        "PLANTED foreshocks": design.PLANTED_FORESHOCKS,
    }
    columns = {title: pooled_rows(_world(stored), name) for title, name in variants.items()}
    return _catches(columns, RIVALS)


def world_magnitudes(stored: Stored) -> Iterator[str]:
    found = magnitudes_in(against(pooled_rows(_world(stored)), SEISMICITY))
    errors = {
        "The nearest alarm's magnitude": (found["error"], found["median_error"]),
        f"Always M{found['constant']}": (found["constant_error"], found["constant_median_error"]),
    }
    rows = [[name, *map("{:.2f}".format, pair)] for name, pair in errors.items()]
    yield from markdown_table(["ComCat of the world, all hits", "Mean error", "Median error"], rows)
    yield ""
    yield f"Predicted and true magnitudes have a rank correlation of {found['correlation']:.2f}."


def world_catalog(_: Stored) -> Iterator[str]:
    """Counted in the package's catalog itself."""
    catalog = load_world()
    events, tiles = catalog.events, active_tiles(catalog)
    by_tile = targets_by_tile(catalog, tiles, months_of_test(catalog))
    targets = pd.concat(by_tile.values())
    yield (
        f"The catalog has {len(events):,} earthquakes. Of the {len(tiles)} tiles, {len(by_tile)} "
        f"hold the {len(targets)} targets."
    )
    yield (
        f"Its commonest magnitude is M{events['mag'].round(1).mode().item()}, and "
        f"{events['depth'].isin([10, 33, 35]).mean():.0%} of its depths are the default values 10, "
        f"33 or 35 km."
    )
    deep = (targets["depth"] >= 20).mean()
    yield f"Of the targets, {deep:.0%} lie deeper than 20 km, where the paper's box ends."


def large_events_checks(stored: Stored) -> Iterator[str]:
    table = rows_of(_extended(stored), design.LARGE_EVENTS)
    checks = [pooled_rows(table, near_km=km) for km in sorted(radii_round())]
    checks.append(pooled_rows(table, design.PAPER_SEARCH))
    return _leads("Seven ComCat regions", {rows["setting"].iloc[0]: rows for rows in checks})


def planted(stored: Stored) -> Iterator[str]:
    shares = precursors_found(_extended(stored))
    names = {"alarms": "The alarms catch"} | {name: f"`{name}`" for name in RIVALS}
    rows = [[words, *map("{:.0%}".format, shares[name])] for name, words in names.items()]
    rows.append(["Found", *("yes" if found else "no" for found in shares["found"])])
    header = ["Bundled ComCat with PLANTED events", *(f"k = {k}" for k in shares.index)]
    return markdown_table(header, rows)


def information(stored: Stored) -> Iterator[str]:
    table = main_rows(_extended(stored), design.INFORMATION)
    shown = (design.TOGETHER, design.NOISE, design.LEAK)
    titles = ("Gain from the three quantities", "From noise", "From the leak")
    rows = []
    for region, own in _by(table, "region"):
        gains = own.set_index("variant").to_dict("index")
        cells = f"{gains[design.LEAK]['targets']:,}"
        rows.append([region.title(), cells, *(_gain(gains[name]) for name in shown)])
    return markdown_table(["ComCat of", "Active cells", *titles], rows)


def published_rule(stored: Stored) -> Iterator[str]:
    groups = {}
    for kind, title in (("all_magnitudes", "All magnitudes"), ("bundled", "Bundled")):
        table = rows_of(stored_evidence(stored[kind]["fair_tests"]), design.PUBLISHED_RULE)
        groups[f"{title}, after July 2019"] = pooled_rows(table, design.AFTER_TRAINING)
        groups[f"{title}, every month"] = pooled_rows(table, design.EVERY_MONTH)
    return _leads("Catalog and months", groups)


def _extended(stored: Stored) -> pd.DataFrame:
    return stored_evidence(stored["bundled"]["evidence"])


def _world(stored: Stored) -> pd.DataFrame:
    return rows_of(_extended(stored), design.WORLD)


def _catches(columns: Mapping[str, pd.DataFrame], rivals: Iterable[str]) -> Iterator[str]:
    """For each of `columns`, what the rules and each rival catch, and the rules' lead."""
    header, own = ["ComCat of the world"], ["The rules"]
    of_rivals = {name: [f"`{name}`"] for name in rivals}
    for title, table in columns.items():
        targets = table["targets"].iloc[0]
        header += [f"{title}: caught", "The rules' lead"]
        own += [f"{table['hits'].iloc[0] / targets:.1%}", ""]
        for name, cells in of_rivals.items():
            row = against(table, name)
            cells += [f"{row['rival_hits'] / targets:.1%}", _in_points(row)]
    return markdown_table(header, [own, *of_rivals.values()])


def _in_points(row: Mapping[str, Any]) -> str:
    return lead_text(row) if row["verdict"] == Verdict.UNDECIDED else f"**{lead_text(row)}**"


def _by(table: pd.DataFrame, column: str) -> Iterator[tuple[str, pd.DataFrame]]:
    return ((str(name), own) for name, own in table.groupby(column, sort=False))


def _gain(row: Mapping[str, Any]) -> str:
    text = interval(row, "lead", decimals=3)
    return text if row["verdict"] == Verdict.UNDECIDED else f"**{text}**"


def _leads(heading: str, groups: Mapping[str, pd.DataFrame]) -> Iterator[str]:
    rows = []
    for name, own in groups.items():
        by_rival = own.set_index("rival").to_dict("index")
        any_row = by_rival[RANDOM]
        share, area = any_row["hits"] / any_row["targets"], any_row["area_share"]
        leads = (_in_points(by_rival[rival]) for rival in RIVALS)
        rows.append([name, f"{any_row['targets']:,}", f"{share:.0%}", f"{area:.1%}", *leads])
    first, *others = (f"`{name}`" for name in RIVALS)
    return markdown_table(
        [heading, "Targets", "Caught", "Area", f"Lead over {first}", *others], rows
    )


BLOCKS = {
    block.__name__: block
    for block in (
        headline,
        world_results,
        world_variants,
        world_magnitudes,
        world_catalog,
        large_events_checks,
        planted,
        information,
        published_rule,
    )
}
