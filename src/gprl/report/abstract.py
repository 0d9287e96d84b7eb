"""A run's result in about 120 words. Every number stands beside one to compare it with."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from gprl.core.verdicts import LEAST_TARGETS
from gprl.core.words import counted, listed
from gprl.judging.answer import AlarmAnswer
from gprl.judging.comparisons import GROUPS, against, magnitudes_in, of_group
from gprl.judging.rivals import RANDOM, SHIFTED
from gprl.report.findings import catalogs_of
from gprl.report.own_regions import what_was_tested
from gprl.report.variants import small_events_gain, small_events_verdict
from gprl.report.verdict_words import (
    IN_SHORT,
    OUR_RULES,
    THIS_RULE,
    as_a_mean,
    lead_in_words,
    points,
    verdict_text,
)
from gprl.studies.evidence import design
from gprl.studies.evidence.small_events import FULL
from gprl.studies.evidence.table import (
    CONTROLS,
    each_rule,
    main_rows,
    pooled_rows,
    rows_by_cut,
    rows_of,
)

_ON_ALL_MAGNITUDES = OUR_RULES._replace(words="given all magnitudes, our rules")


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
    rows: pd.DataFrame
    catalog: str


def write_abstract(evidence: pd.DataFrame, lead: LeadExperiment, quick: bool) -> Abstract:
    table, place = _main_test(evidence, lead)
    sentences = [
        "I. H. Cho (2021) proposes that a learned formula predicts next month's earthquakes."
    ]
    if len(table):
        penalty = ", adding our own penalty on alarms," if lead.is_penalised else ""
        threshold, row = table["threshold"].iloc[0], against(table, RANDOM)
        sentences.append(
            f"We rebuilt his method{penalty} and tested {counted(row['rules'], 'such rule')} "
            f"on {counted(row['targets'], 'later earthquake')} above M{threshold:g} {place}."
        )
        sentences += _results(table, evidence)
        sentences += _in_blind_months(rows_of(evidence, table["experiment"].iloc[0]))
    sentences += ["This was a quick trial with small searches: do not quote it."] * quick
    where = f" {place}" if lead.regions else ""
    question = f"Does the Glass-Box Physics Rule Learner predict earthquakes{where}?"
    verdict = "This run does not test that."
    if len(table):
        verdict = verdict_text(table, OUR_RULES if table["rules"].iloc[0] > 1 else THIS_RULE)
    if len(table) and table["experiment"].iloc[0] == design.SMALL_EVENTS:
        verdict = f"{small_events_verdict(evidence)} {verdict_text(table, _ON_ALL_MAGNITUDES)}"
    return Abstract(question, verdict, " ".join(sentences), table, catalogs_of(table))


def _main_test(evidence: pd.DataFrame, lead: LeadExperiment) -> tuple[pd.DataFrame, str]:
    """Its rows and its place: the user's own test, or else the widest of ours that the run has."""
    if len(own := rows_of(evidence, design.OWN_REGIONS)):
        names = [name for name in own["region"].unique() if name != design.ALL_REGIONS]
        return pooled_rows(own), f"in {listed(names)}"
    if not lead.regions and len(full := rows_by_cut(evidence[~evidence["stored"]])[FULL]):
        return full, "in the western US"
    for name, place in ((design.WORLD, "worldwide"), (design.LARGE_EVENTS, "in our regions")):
        if not lead.regions and len(table := pooled_rows(rows_of(evidence, name))):
            return table, place
    table = main_rows(evidence, lead.experiment, CONTROLS)
    regions = list(table["region"][:1]) or lead.regions[:3]
    return table, f"in {listed(regions) if lead.regions else 'the western US'}"


def _results(table: pd.DataFrame, evidence: pd.DataFrame) -> Iterator[str]:
    where, when = against(table, RANDOM), against(table, SHIFTED)
    if where["answer"] == AlarmAnswer.TOO_FEW:
        yield "For an answer, lower the threshold or give a longer catalog."
        return
    yield (
        f"{as_a_mean(where, 'On average they') or 'The alarms'} catch "
        f"{where['hits'] / where['targets']:.0%} within {where['near_km']:g} km, and a random zone "
        f"of that area {where['rival_hits'] / where['targets']:.0%}."
    )
    alone = each_rule(rows_of(evidence, design.OWN_REGIONS), RANDOM).query("targets > 0")
    if len(caught := alone["hits"] / alone["targets"]) > 2:
        yield (
            f"Single rules catch from {caught.min():.0%} to {caught.max():.0%}, with a median of "
            f"{caught.median():.0%}."
        )
    if when["sequences"] >= LEAST_TARGETS:
        yield f"The lead over their own zones of a year earlier is {lead_in_words(when)}."
    followers, others = (against(of_group(table, group), SHIFTED) for group in GROUPS)
    if min(followers["sequences"], others["sequences"]) >= LEAST_TARGETS:
        leads = points(followers["lead"]), points(others["lead"])
        yield "It is {} on likely aftershocks, and {} on the others.".format(*leads)
    if found := magnitudes_in(where):
        yield (
            "The median error of magnitude is {median_error:.2f}, and that of a constant guess "
            "{constant_median_error:.2f}."
        ).format_map(found)
    experiment = table["experiment"].iloc[0]
    if experiment == design.WORLD:
        planted = pooled_rows(rows_of(evidence, design.WORLD), design.PLANTED_FORESHOCKS)
        if len(planted):
            says = (
                "says"
                if against(planted, RANDOM)["answer"] == AlarmAnswer.BEYOND_AFTERSHOCKS
                else "does not say"
            )
            stored = " (a stored result)" * bool(planted["stored"].any())
            yield f"With planted foreshocks, the test {says} yes{stored}."
        stored = "; this run scores stored rules" * bool(table["stored_rules"].any())
        yield f"We designed the test knowing these data{stored}."
    elif experiment == design.SMALL_EVENTS:
        yield small_events_gain(evidence)
    elif experiment != design.LARGE_EVENTS:
        yield what_was_tested(where)


def _in_blind_months(table: pd.DataFrame) -> Iterator[str]:
    if len(rows := pooled_rows(table, design.BLIND)):
        row, first = against(rows, RANDOM), rows.iloc[0]
        yield (
            f"The blind months, {first['first_month']} to {first['last_month']}, are judged apart. "
            f"They have {counted(row['targets'], 'earthquake')} to catch, and the answer on them "
            f"is: {IN_SHORT[AlarmAnswer(row['answer'])]}."
        )
