"""What evidence.csv says: for each fair test a verdict, a fixed text and a table."""

from collections.abc import Collection, Iterator

import pandas as pd

from gprl.catalog.world import SMALLEST_MAGNITUDE
from gprl.core.verdicts import Verdict
from gprl.core.words import listed
from gprl.judging.comparisons import against
from gprl.judging.rivals import RANDOM, RECENT
from gprl.report import evidence_tables as tables
from gprl.report.answers import Answer, Table, questions
from gprl.report.own_regions import what_was_tested
from gprl.report.variants import small_events_gain, small_events_verdict
from gprl.report.verdict_words import THIS_RULE, on_magnitudes, verdict_text
from gprl.studies.evidence import design
from gprl.studies.evidence.design import ALL_REGIONS
from gprl.studies.evidence.table import (
    CONTROLS,
    control_rows,
    information_verdict,
    main_rows,
    pooled_rows,
    precursors_found,
    rows_of,
)


def findings(table: pd.DataFrame, left_out: Collection[str] = ()) -> Iterator[Answer]:
    """The user's regions, the user's experiments but for those `left_out`, and then our tests."""
    own = main_rows(table, design.OWN_REGIONS).query("region != @ALL_REGIONS")
    for _, rows in own.groupby("region", sort=False):
        yield _against_rivals("own", rows[rows["variant"] == ""])
        yield _answer("each_rule", rows, "", tables.of_rules(rows))
    yield from _in_blind_months(rows_of(table, design.OWN_REGIONS))
    for name, rows in control_rows(table).items():
        # An experiment with a region's name is the first of that region's rules.
        if name not in (*left_out, *own["region"]):
            yield _against_rivals("control", rows)
    world = rows_of(table, design.WORLD)
    for name, variant in (("world", ""), ("ranked", design.RANKED_SEARCH)):
        if len(rows := pooled_rows(world, variant)):
            yield _against_rivals(name, rows)
    yield from _in_blind_months(world)
    if len(rows := pooled_rows(world, design.PLANTED_FORESHOCKS)):
        yield _answer("foreshocks", rows, verdict_text(rows), tables.of_questions(rows))
    if len(rows := main_rows(table, design.SMALL_EVENTS)):
        verdict, gain = small_events_verdict(rows), small_events_gain(rows)
        yield _answer(design.SMALL_EVENTS, rows, verdict, tables.of_cuts(rows), gain)
    for name, verdict_on, table_of in (
        (design.LARGE_EVENTS, _on_all_regions, tables.of_regions),
        (design.PLANTED, _on_precursors, tables.of_precursors),
        (design.INFORMATION, _on_gains, tables.of_gains),
        (design.PUBLISHED_RULE, _after_training, tables.of_periods),
    ):
        if len(rows := rows_of(table, name)):
            yield _answer(name, rows, verdict_on(rows), table_of(rows))


def catalogs_of(rows: pd.DataFrame) -> str:
    """Each catalog of one experiment's rows, named once. The bundled regions share one name."""
    regional = rows[(rows["region"] != ALL_REGIONS) | (rows["study"] == CONTROLS)]
    if regional["catalog"].nunique() > 1:
        places = listed([region.title() for region in regional["region"].unique()])
        return f"ComCat (M{SMALLEST_MAGNITUDE}+) of {places}"
    return "; ".join((regional if len(regional) else rows)["catalog"].unique())


def _answer(name: str, rows: pd.DataFrame, verdict: str, table: Table, *more: str) -> Answer:
    first, fixed = rows.iloc[0], questions("tests")[name]
    text = " ".join(filter(None, [fixed["text"], *more]))
    pictures = [fixed["picture"]] if "picture" in fixed else []
    question, catalog = fixed["question"].format_map(first), catalogs_of(rows)
    return Answer(name, question, verdict, text, table, catalog, bool(first["stored"]), pictures)


def _against_rivals(name: str, rows: pd.DataFrame) -> Answer:
    row = against(rows, RANDOM)
    test = what_was_tested(row) if name in ("own", "control") else ""
    sizes = on_magnitudes(row) if name != "ranked" else ""
    return _answer(name, rows, verdict_text(rows), tables.of_questions(rows), test, sizes)


def _in_blind_months(table: pd.DataFrame) -> Iterator[Answer]:
    if len(rows := pooled_rows(table, design.BLIND)):
        yield _answer(design.BLIND, rows, verdict_text(rows), tables.of_questions(rows))


def _on_all_regions(rows: pd.DataFrame) -> str:
    return verdict_text(pooled_rows(rows))


def _after_training(rows: pd.DataFrame) -> str:
    return verdict_text(pooled_rows(rows, design.AFTER_TRAINING), THIS_RULE)


def _on_precursors(rows: pd.DataFrame) -> str:
    found = precursors_found(rows)["found"]
    if found.get(0, False):
        return "No verdict: the alarms pass this test with nothing planted, too."
    if not found.any():
        return "Not at these strengths."
    opening = "Yes." if found[found.index > 0].all() else "Sometimes."
    return opening + _beside_recent(main_rows(rows, design.PLANTED))


def _beside_recent(rows: pd.DataFrame) -> str:
    wins = (rows["rival"] == RECENT) & (rows["verdict"] == Verdict.BETTER)
    return "" if wins.any() else " But the rules do not clearly beat a map of recent earthquakes."


def _on_gains(rows: pd.DataFrame) -> str:
    verdict, regions = information_verdict(rows), rows["region"].unique()
    if verdict == Verdict.BETTER:
        return "Yes."
    if wins := [name.title() for name in regions if tables.gaining_quantities(rows, name)]:
        losses = [
            name.title() for name in regions if information_verdict(rows, name) == Verdict.WORSE
        ]
        harm = f", and harm in {listed(losses)}" if losses else ""
        return f"In places: they help in {listed(wins)}{harm}."
    if verdict is None:
        return "No verdict."
    return "No." if verdict == Verdict.WORSE else "Nothing that we can detect."
