"""A run's result in at most 200 words: the claim, the test, what we found, and how sure we are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from gprl.core.verdicts import LEAST_TARGETS, Verdict
from gprl.core.words import counted, listed
from gprl.judging.comparisons import OTHERS, Comparison, comparisons_in, magnitudes_in, of_group
from gprl.judging.rivals import MAP_WEIGHTS, RECENT_BY_SEISMICITY, RIVAL_NAMES, SEISMICITY
from gprl.judging.settings import NEAR_KM
from gprl.paper.setup import LARGE_EVENT_THRESHOLD
from gprl.report.findings import catalogs_of
from gprl.report.own_regions import what_was_tested
from gprl.report.verdict_words import in_a_word, opening, points, share_text
from gprl.report.world_findings import NOT_TRAINED, against
from gprl.studies.evidence import design
from gprl.studies.evidence.table import (
    CONTROLS,
    information_verdict,
    main_rows,
    pooled_rows,
    precursors_found,
)

_CLAIM = (
    "I. H. Cho (2021) proposes that a formula learned from past earthquakes can predict the place "
    "and size of next month's."
)
_MOST_NAMED = 3


@dataclass(frozen=True)
class LeadExperiment:
    """The experiment that stands for a run. `regions` are named if they are the user's own."""

    experiment: str
    threshold: float
    regions: Sequence[str]
    is_penalised: bool = True


@dataclass(frozen=True)
class Abstract:
    """`verdict` answers `question` in a few words. `rows` are the comparisons behind it."""

    question: str
    verdict: str
    text: str
    rows: list[Comparison]
    catalog: str


def write_abstract(evidence: pd.DataFrame, lead: LeadExperiment, quick: bool) -> Abstract:
    """It rests on the user's own rule; or else on the world or the regions, if the run has them."""
    world, regional = (main_rows(evidence, name) for name in (design.WORLD, design.LARGE_EVENTS))
    regional, threshold = regional[regional["variant"] == ""], LARGE_EVENT_THRESHOLD
    if len(own := main_rows(evidence, design.OWN_REGIONS)):
        table, regions = pooled_rows(own), [*own["region"].unique()[1:]]
        place, threshold = f"in {listed(regions)}", table["threshold"].iloc[0]
        catalog, remarks = catalogs_of(table), [what_was_tested(table.iloc[0])]
    elif len(world) and not lead.regions:
        table, place = pooled_rows(world), "worldwide"
        catalog, remarks = catalogs_of(table), [*_on_the_world(world)]
    elif len(regional) and not lead.regions:
        table, catalog = pooled_rows(regional), catalogs_of(regional)
        place = f"in {counted(regional['region'].nunique() - 1, 'region')}"
        ours = f"These results are for zones of {NEAR_KM} km, and for our own search."
        remarks = [*_support(evidence), ours]
    else:
        table, threshold = main_rows(evidence, lead.experiment, CONTROLS), lead.threshold
        catalog, remarks = catalogs_of(table) if len(table) else "", [*_support(evidence)]
        remarks += map(what_was_tested, comparisons_in(table)[:1])
        place = f"in {table['region'].iloc[0] if lead.regions and len(table) else 'the western US'}"
    rows = comparisons_in(table)
    where = ""
    if lead.regions:
        where = f" {place}" if rows else f" in {listed(lead.regions[:_MOST_NAMED])}"
    sentences = [_CLAIM, *_result(rows, place, threshold, lead.is_penalised), *remarks]
    sentences.append("Some details are our own reading of the paper.")
    if quick:
        sentences.append("This was a quick trial with small searches: do not quote it.")
    return Abstract(
        f"Does the Glass-Box Physics Rule Learner predict earthquakes{where}?",
        in_a_word(rows) if rows else "This run does not test that.",
        " ".join(sentences),
        rows,
        catalog,
    )


def _result(
    rows: Sequence[Comparison], place: str, threshold: float, is_penalised: bool
) -> Iterator[str]:
    if not rows:
        yield "This run applies the method to chosen months, and compares no rule with rivals."
        return
    first, targets = rows[0], rows[0]["targets"]
    added = ", with our own penalty on alarming everywhere" if is_penalised else ""
    yield (
        f"We rebuilt the method{added}, and tested it on {counted(targets, 'later earthquake')} "
        f"above M{threshold:g} {place}."
    )
    if targets < LEAST_TARGETS:
        yield f"A verdict needs {LEAST_TARGETS}, so lower the threshold or give a longer catalog."
        return
    by_rival = {row["rival"]: row for row in rows}
    chance = by_rival[SEISMICITY]
    same_area = (row for row in rows if row["rival"] in MAP_WEIGHTS)
    best = max(same_area, key=lambda row: row["rival_hits"])
    yield (
        f"{opening(first, 'its alarms')} cover {share_text(first['area_share'])} of the map and "
        f"catch {first['hits'] / targets:.0%}."
    )
    yield (
        f"Chance would catch {chance['rival_hits'] / targets:.0%}, if large earthquakes simply "
        f"fell where earlier ones did: a lead of {points(chance['lead'])} percentage points (95% "
        f"interval {points(chance['lead_low'])} to {points(chance['lead_high'])})."
    )
    yield (
        f"With the same area, {RIVAL_NAMES[best['rival']]} catches "
        f"{best['rival_hits'] / targets:.0%}; with the same share of past earthquakes, a recent "
        f"map catches {by_rival[RECENT_BY_SEISMICITY]['rival_hits'] / targets:.0%}."
    )
    if found := magnitudes_in(first):
        yield (
            f"Its magnitudes err by {found['error']:.2f}, and a constant guess by "
            f"{found['constant_error']:.2f}."
        )


def _on_the_world(table: pd.DataFrame) -> Iterator[str]:
    others = against(of_group(pooled_rows(table), OTHERS), SEISMICITY)
    yield (
        f"On the {others['targets']} earthquakes that followed no large one nearby, the lead over "
        f"chance is {points(others['lead'])}."
    )
    if len(planted := pooled_rows(table, design.PLANTED_FORESHOCKS)):
        stored = " (a stored result)" if planted["stored"].any() else ""
        yield (
            "For rules trained with made-up foreshocks planted, it is "
            f"{points(against(planted, SEISMICITY)['lead'])}{stored}."
        )
    yield "The catalog lacks small earthquakes, and the test was not blind."
    if table["stored_rules"].any():
        yield NOT_TRAINED


def _support(evidence: pd.DataFrame) -> Iterator[str]:
    if len(main_rows(evidence, design.PLANTED)):
        shares = precursors_found(evidence)
        found = shares.query("found")["alarms"]
        if found.empty:
            yield "The learner also missed the precursors that we planted."
        elif (weakest := found.index.min()) > 0:
            yield (
                f"In a separate test, the learner does find a precursor of about "
                f"{counted(weakest, 'foreshock')} that we plant before each earthquake."
            )
    gains = main_rows(evidence, design.INFORMATION)
    if verdict := information_verdict(gains):
        regions = counted(gains["region"].nunique() - 1, "region")
        how = "some information" if verdict == Verdict.BETTER else "nothing that we can detect"
        yield (
            f"In {regions}, the method's three physical quantities add {how} to ETAS, the "
            "standard model of earthquake clustering."
        )
