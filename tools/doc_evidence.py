"""The generated parts of docs/evidence.md, and the README's findings."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from doc_tables import Stored, interval, markdown_table

from gprl.catalog.load import load_world
from gprl.core.verdicts import Verdict
from gprl.judging.comparisons import GROUPS, Asked, against, by_question, of_group
from gprl.judging.rivals import RANDOM, RECENT, RIVALS_AND_FLOOR, SHIFTED
from gprl.judging.trial import radii_round
from gprl.report.variants import small_events_gain, small_events_verdict
from gprl.report.verdict_words import (
    is_withheld,
    lead_in_words,
    lead_text,
    on_magnitudes,
    verdict_text,
)
from gprl.studies.evidence import design
from gprl.studies.evidence.small_events import FULL
from gprl.studies.evidence.table import (
    gains_from_small_events,
    main_rows,
    pooled_rows,
    rows_by_cut,
    rows_of,
)
from gprl.studies.stored import stored_evidence
from gprl.studies.world import design as world
from gprl.studies.world.tiles import active_tiles, months_of_test, targets_by_tile


def headline(stored: Stored) -> Iterator[str]:
    """The world test in a few sentences."""
    pooled = pooled_rows(_world(stored))
    where, when = against(pooled, RANDOM), against(pooled, SHIFTED)
    others = against(of_group(pooled, "others"), SHIFTED)
    yield (
        f"We trained {where['rules']} such formulas, or *rules*, on 1990 and 1991, and tested "
        f"them on {where['targets']} later shallow earthquakes above M{world.THRESHOLD} in the "
        "USGS catalog of the world."
    )
    yield "They come from our own reconstruction, which has [limits](#limits)."
    yield (
        "A rule raises an *alarm* where it predicts one for the coming month, and catches one "
        f"that strikes within {where['near_km']:g} km."
    )
    yield from ["", f"**{verdict_text(pooled)}**", ""]
    yield f"That area is {where['area_share']:.0%} of the map, which is what random alarms catch."
    yield (
        "To test the timing, we set the rules against their own alarms of one to two years "
        f"earlier. They lead by {lead_in_words(when)}."
    )
    yield f"Without the likely aftershocks, that lead is {lead_text(others)}."


def world_answer(stored: Stored) -> Iterator[str]:
    pooled = pooled_rows(_world(stored))
    yield from [f"**{verdict_text(pooled)}**", ""]
    rows = []
    for question, own in by_question(pooled).items():
        (row,) = own.to_dict("records")
        on_others = ", on the others" * (question == Asked.BEYOND_AFTERSHOCKS)
        shares = (_share(row, name) for name in ("hits", "rival_hits"))
        rows.append(
            [
                question,
                f"`{row['rival']}`{on_others}",
                f"{row['targets']:.0f}",
                *shares,
                _in_points(row),
            ]
        )
    header = ["ComCat of the world", "Rival", "Targets", "The rules catch", "It catches", "Lead"]
    yield from markdown_table(header, rows)


def world_results(stored: Stored) -> Iterator[str]:
    pooled = pooled_rows(_world(stored))
    groups = {"targets": pooled} | {group: of_group(pooled, group) for group in GROUPS}
    header = ["ComCat of the world: the rules' lead over"]
    header += [f"On the {against(own, RANDOM)['targets']} {name}" for name, own in groups.items()]
    rows = [
        [f"`{rival}`", *(_in_points(against(own, rival)) for own in groups.values())]
        for rival in RIVALS_AND_FLOOR
    ]
    return markdown_table(header, rows)


def world_variants(stored: Stored) -> Iterator[str]:
    variants = {
        "Ranked search": design.RANKED_SEARCH,
        "PLANTED foreshocks": design.PLANTED_FORESHOCKS,
    }
    tests = {title: pooled_rows(_world(stored), name) for title, name in variants.items()}
    return _answers("ComCat of the world", tests)


def world_magnitudes(stored: Stored) -> Iterator[str]:
    yield on_magnitudes(against(pooled_rows(_world(stored)), RANDOM))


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
    return _answers("Seven ComCat regions", {rows["setting"].iloc[0]: rows for rows in checks})


def planted(stored: Stored) -> Iterator[str]:
    table = main_rows(_extended(stored), design.PLANTED)
    tests = {f"k = {strength:g}": own for strength, own in table.groupby("strength")}
    return _answers("Bundled ComCat with PLANTED events", tests)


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
    return _answers("Catalog and months", groups)


def small_events(stored: Stored) -> Iterator[str]:
    table = stored_evidence(stored["all_magnitudes"]["fair_tests"])
    yield from [f"**{small_events_verdict(table)}** {small_events_gain(table)}", ""]
    yield from _answers("Western US", rows_by_cut(table))


def small_events_limit(stored: Stored) -> Iterator[str]:
    table = stored_evidence(stored["all_magnitudes"]["fair_tests"])
    gain = lead_in_words(gains_from_small_events(table).loc[FULL])
    yield (
        "- The world test lacks the small earthquakes that the paper probably used, so we [tested "
        f"them](docs/evidence.md#do-small-earthquakes-help) in the western US. "
        f"{small_events_verdict(table)} They change the rules' lead over "
        f"the map of recent earthquakes by {gain}."
    )


def _extended(stored: Stored) -> pd.DataFrame:
    return stored_evidence(stored["bundled"]["evidence"])


def _world(stored: Stored) -> pd.DataFrame:
    return rows_of(_extended(stored), design.WORLD)


def _share(row: Mapping[str, Any], hits: str) -> str:
    return f"{row[hits] / row['targets']:.1%}"


def _in_points(row: Mapping[str, Any]) -> str:
    if not row["targets"]:
        return "no target"
    is_decided = row["verdict"] != Verdict.UNDECIDED and not is_withheld(row)
    return f"**{lead_text(row)}**" if is_decided else lead_text(row)


def _by(table: pd.DataFrame, column: str) -> Iterator[tuple[str, pd.DataFrame]]:
    return ((str(name), own) for name, own in table.groupby(column, sort=False))


def _gain(row: Mapping[str, Any]) -> str:
    text = interval(row, "lead", decimals=3)
    return text if row["verdict"] == Verdict.UNDECIDED else f"**{text}**"


def _answers(heading: str, tests: Mapping[str, pd.DataFrame]) -> Iterator[str]:
    """A row for each test, with the lead on each question."""
    rows = []
    for name, own in tests.items():
        first = against(own, RANDOM)
        leads = (_in_points(each.iloc[0]) for each in by_question(own).values())
        caught = f"{first['hits'] / first['targets']:.0%} of {first['targets']:,}"
        rows.append([name, f"`{first['answer']}`", caught, *leads])
    rivals = f"Lead over `{RANDOM}`", f"`{SHIFTED}`", f"`{SHIFTED}`, on the others", f"`{RECENT}`"
    return markdown_table([heading, "Answer", "Caught", *rivals], rows)


def variant_calibration(_: Stored) -> Iterator[str]:
    """As the benchmark printed it."""
    file = Path(__file__).resolve().parents[1] / "benchmarks/results/variant_calibration.md"
    yield from file.read_text(encoding="utf-8").splitlines()


BLOCKS = {
    block.__name__: block
    for block in (
        headline,
        world_answer,
        world_results,
        world_variants,
        world_magnitudes,
        world_catalog,
        large_events_checks,
        planted,
        information,
        published_rule,
        small_events,
        small_events_limit,
        variant_calibration,
    )
}
