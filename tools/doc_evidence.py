"""The generated parts of docs/evidence.md, and the README's findings."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd
from doc_tables import Stored, interval, markdown_table

from gprl.core.verdicts import Verdict
from gprl.judging.rivals import RANDOM, RIVALS, SEISMICITY
from gprl.judging.trial import radii_round
from gprl.report.expected import stored_evidence
from gprl.report.findings import agreement
from gprl.studies.evidence import design
from gprl.studies.evidence.table import main_rows, pooled_rows, precursors_found, rows_of


def headline(stored: Stored) -> Iterator[str]:
    """Three sentences on the default run."""
    table = stored_evidence(stored["bundled"]["fair_tests"])
    pooled = pooled_rows(rows_of(table, design.LARGE_EVENTS)).set_index("rival")
    targets, area = pooled["targets"].iloc[0], pooled["area_share"].iloc[0]
    own, shares = pooled["hits"].iloc[0] / targets, pooled["rival_hits"] / targets
    planted = precursors_found(table)
    weakest = planted.query("found").index.min()
    yield (
        f"On {targets} large earthquakes in seven regions, our trained rules on average put "
        f"{area:.0%} of the map under alarm and catch {own:.0%}."
    )
    yield (
        f"Chance would catch {shares[SEISMICITY]:.0%}, if large earthquakes simply fell where "
        "earlier ones did."
    )
    yield f"A plain map of recent earthquakes, given the same area, catches {shares['recent']:.0%}."
    yield (
        f"The learner is not blind: in a separate test with about {weakest} foreshocks planted "
        f"before each earthquake, its catch rises from {planted['alarms'][0]:.0%} to "
        f"{planted['alarms'][weakest]:.0%}."
    )


def default_agreement(stored: Stored) -> Iterator[str]:
    table = _extended(stored)
    yield from [agreement(table).answer, ""]
    pooled = pooled_rows(rows_of(table, design.LARGE_EVENTS))
    rows = [[f"`{row.rival}`", row.default_verdict, row.verdict] for row in pooled.itertuples()]
    yield from markdown_table(["Seven ComCat regions, 50 km", "`make`", "`make evidence`"], rows)


def large_events_by_region(stored: Stored) -> Iterator[str]:
    table = main_rows(_extended(stored), design.LARGE_EVENTS).query("variant == ''")
    return _leads("ComCat of", {name.title(): own for name, own in _by(table, "region")})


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
    rows = []
    for region, own in _by(table, "region"):
        gains = own.set_index("variant").to_dict("index")
        cells = f"{gains[design.LEAK]['targets']:,}"
        rows.append([region.title(), cells, *(_lead(gains[name], 3) for name in shown)])
    return markdown_table(["ComCat of", "Active cells", *map(str.capitalize, shown)], rows)


def published_rule(stored: Stored) -> Iterator[str]:
    groups = {}
    for kind, title in (("all_magnitudes", "All magnitudes"), ("bundled", "Bundled")):
        table = rows_of(stored_evidence(stored[kind]["fair_tests"]), design.PUBLISHED_RULE)
        groups[f"{title}, after July 2019"] = pooled_rows(table, design.AFTER_TRAINING)
        groups[f"{title}, every month"] = pooled_rows(table, design.EVERY_MONTH)
    return _leads("Catalog and months", groups)


def _extended(stored: Stored) -> pd.DataFrame:
    return stored_evidence(stored["bundled"]["evidence"])


def _by(table: pd.DataFrame, column: str) -> Iterator[tuple[str, pd.DataFrame]]:
    return ((str(name), own) for name, own in table.groupby(column, sort=False))


def _lead(row: Mapping[str, Any], decimals: int = 2) -> str:
    text = interval(row, "lead", decimals)
    return text if row["verdict"] == Verdict.UNDECIDED else f"**{text}**"


def _leads(heading: str, groups: Mapping[str, pd.DataFrame]) -> Iterator[str]:
    rows = []
    for name, own in groups.items():
        by_rival = own.set_index("rival").to_dict("index")
        any_row = by_rival[RANDOM]
        share, area = any_row["hits"] / any_row["targets"], any_row["area_share"]
        leads = (_lead(by_rival[rival]) for rival in RIVALS)
        rows.append([name, f"{any_row['targets']:,}", f"{share:.0%}", f"{area:.1%}", *leads])
    header = [heading, "Targets", "Caught", "Map", *(f"Lead over `{name}`" for name in RIVALS)]
    return markdown_table(header, rows)


BLOCKS = {
    block.__name__: block
    for block in (
        headline,
        default_agreement,
        large_events_by_region,
        large_events_checks,
        planted,
        information,
        published_rule,
    )
}
