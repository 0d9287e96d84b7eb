"""A run's result in about 120 words. Every number stands beside one to compare it with."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from gprl.core.verdicts import LEAST_TARGETS, Verdict
from gprl.core.words import counted, listed
from gprl.judging.comparisons import GROUPS, Comparison, comparisons_in, magnitudes_in, of_group
from gprl.judging.rivals import SEISMICITY
from gprl.report.findings import catalogs_of
from gprl.report.own_regions import what_was_tested
from gprl.report.verdict_words import against, as_a_mean, in_a_word, points
from gprl.studies.evidence import design
from gprl.studies.evidence.table import CONTROLS, main_rows, pooled_rows, rows_of


@dataclass(frozen=True)
class LeadExperiment:
    """The experiment that stands for a run. `regions` are named if they are the user's own."""

    experiment: str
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
    table, place = _main_test(evidence, lead)
    rows = comparisons_in(table)
    sentences = [
        "I. H. Cho (2021) proposes that a learned formula predicts next month's earthquakes."
    ]
    if rows:
        penalty = ", adding our own penalty on alarms," if lead.is_penalised else ""
        threshold = table["threshold"].iloc[0]
        sentences.append(
            f"We rebuilt his method{penalty} and tested {counted(rows[0]['rules'], 'such rule')} "
            f"on {counted(rows[0]['targets'], 'later earthquake')} above M{threshold:g} {place}."
        )
        sentences += _results(table, evidence)
    sentences += ["This was a quick trial with small searches: do not quote it."] * quick
    where = f" {place}" if lead.regions else ""
    question = f"Does the Glass-Box Physics Rule Learner predict earthquakes{where}?"
    verdict = in_a_word(rows) if rows else "This run does not test that."
    outcomes = [
        row["verdict"] for name in (SEISMICITY, "recent") for row in rows if row["rival"] == name
    ]
    if outcomes == [Verdict.BETTER, Verdict.WORSE]:
        verdict += " It beats chance, but loses to a plain map of recent earthquakes."
    return Abstract(question, verdict, " ".join(sentences), rows, catalogs_of(table))


def _main_test(evidence: pd.DataFrame, lead: LeadExperiment) -> tuple[pd.DataFrame, str]:
    """Its rows and its place: the user's own test, or else the widest of ours that the run has."""
    if len(own := rows_of(evidence, design.OWN_REGIONS)):
        names = [name for name in own["region"].unique() if name != design.ALL_REGIONS]
        return pooled_rows(own), f"in {listed(names)}"
    for name, place in ((design.WORLD, "worldwide"), (design.LARGE_EVENTS, "in our regions")):
        if not lead.regions and len(table := pooled_rows(rows_of(evidence, name))):
            return table, place
    table = main_rows(evidence, lead.experiment, CONTROLS)
    regions = list(table["region"][:1]) or lead.regions[:3]
    return table, f"in {listed(regions) if lead.regions else 'the western US'}"


def _results(table: pd.DataFrame, evidence: pd.DataFrame) -> Iterator[str]:
    chance, is_world = against(table, SEISMICITY), table["experiment"].iloc[0] == design.WORLD
    if chance["targets"] < LEAST_TARGETS:
        yield f"A verdict needs {LEAST_TARGETS}, so lower the threshold or give a longer catalog."
        return
    yield (
        "{} catch {} within {near_km:g} km, where chance, weighted by seismicity, catches {}. A "
        "map of recent earthquakes with the same area catches {}."
    ).format(as_a_mean(chance, "On average they") or "The alarms", *_shares(table), **chance)
    lead, low, high = map(points, (chance["lead"], chance["lead_low"], chance["lead_high"]))
    yield f"The lead over chance is {lead} points (95% interval {low} to {high})."
    followers, others = (against(of_group(table, group), SEISMICITY) for group in GROUPS)
    if min(followers["targets"], others["targets"]) >= LEAST_TARGETS:
        leads = points(followers["lead"]), points(others["lead"])
        yield "It is {} on earthquakes that follow a large one, and {} otherwise.".format(*leads)
    if found := magnitudes_in(chance):
        yield "Magnitudes err by {error:.2f}, a constant guess by {constant_error:.2f}.".format(
            **found
        )
    planted = pooled_rows(rows_of(evidence, design.WORLD), design.PLANTED_FORESHOCKS)
    if is_world and len(planted):
        words = "With planted foreshocks{}, rules catch {}, chance {} and that map {}."
        yield words.format(
            " (a stored result)" if planted["stored"].any() else "", *_shares(planted)
        )
    if is_world:
        stored = "; this run scores stored rules" * bool(table["stored_rules"].any())
        yield f"We designed the test knowing these data{stored}."
    elif table["experiment"].iloc[0] != design.LARGE_EVENTS:
        yield what_was_tested(chance)


def _shares(table: pd.DataFrame) -> list[str]:
    """What the alarms, chance and the map of recent earthquakes catch."""
    chance, recent = against(table, SEISMICITY), against(table, "recent")
    hits = chance["hits"], chance["rival_hits"], recent["rival_hits"]
    return [f"{each / chance['targets']:.0%}" for each in hits]
