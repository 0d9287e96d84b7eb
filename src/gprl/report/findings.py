"""What evidence.csv says, in words. Each sentence must be true whatever the table holds."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import pandas as pd

from gprl.catalog.world import SMALLEST_MAGNITUDE
from gprl.core.verdicts import Verdict
from gprl.core.words import counted, listed, lower_first
from gprl.judging.comparisons import Comparison, comparisons_in
from gprl.judging.rivals import RANDOM, RIVAL_NAMES
from gprl.judging.settings import NEAR_KM
from gprl.judging.trial import radii_round
from gprl.report import world_findings
from gprl.report.answers import Answer
from gprl.report.own_regions import rule_table, what_was_tested
from gprl.report.verdict_words import (
    as_a_mean,
    clauses,
    conclusion,
    in_a_word,
    measurements,
    on_followers,
    on_magnitudes,
)
from gprl.studies.evidence import design
from gprl.studies.evidence.design import ALL_REGIONS
from gprl.studies.evidence.table import (
    CONTROLS,
    UNCONVERGED,
    control_rows,
    information_verdict,
    main_rows,
    pooled_rows,
    precursors_found,
    rows_of,
)

STORED_ROWS = "This is a stored result, not from this run."


def findings(
    table: pd.DataFrame, left_out: Collection[str] = (), is_thin: bool = False
) -> list[Answer]:
    """The user's own experiments, but for those `left_out`, and then ours.

    `is_thin` says that the run's catalog lacks the small events that the published rule needs.
    """
    found = []
    own = main_rows(table, design.OWN_REGIONS).query("region != @ALL_REGIONS")
    for region, rows in own.groupby("region", sort=False):
        question = f"Does the method predict earthquakes in {region}?"
        finding = _finding(question, _own_rule(rows[rows["variant"] == ""]), rows)
        found.append(replace(finding, table=rule_table(rows)))
    for name, rows in control_rows(table).items():
        # An experiment with a region's name is the first of that region's rules.
        if name not in (*left_out, *own["region"]):
            question = f"Does the rule {name} predict earthquakes in {rows['region'].iloc[0]}?"
            found.append(_finding(question, _own_rule(rows), rows))
    for name, variants, question, sentences_on in _QUESTIONS:
        rows = rows_of(table, name)
        if len(rows := rows[rows["variant"].isin(variants)] if variants else rows):
            is_too_thin = is_thin and name == design.PUBLISHED_RULE
            found.append(_finding(question, sentences_on(rows), rows, is_too_thin))
    return found


def catalogs_of(rows: pd.DataFrame) -> str:
    """Each catalog of one experiment's rows, named once. The bundled regions share one name."""
    regional = rows[(rows["region"] != ALL_REGIONS) | (rows["study"] == CONTROLS)]
    if regional.empty:
        return "; ".join(rows["catalog"].unique())
    if regional["catalog"].nunique() > 1:
        return f"ComCat (M{SMALLEST_MAGNITUDE}+) of {_places(regional)}"
    return str(regional["catalog"].iloc[0])


def _finding(
    question: str, sentences: Iterator[str], rows: pd.DataFrame, is_too_thin: bool = False
) -> Answer:
    first = rows.iloc[0]
    text = " ".join(filter(None, [*sentences, STORED_ROWS if first["stored"] else ""]))
    about = {name: first[name] for name in ("experiment", "study", "region")}
    return Answer(question, text, is_too_thin, **about, catalog=catalogs_of(rows))


def _places(rows: pd.DataFrame) -> str:
    return listed([region.title() for region in rows["region"].unique()])


def _own_rule(table: pd.DataFrame) -> Iterator[str]:
    rows = comparisons_in(table)
    yield from (in_a_word(rows), conclusion(rows), what_was_tested(rows[0]), measurements(rows))
    yield from (*on_followers(table), on_magnitudes(rows[0]))


def _large_events(table: pd.DataFrame) -> Iterator[str]:
    pooled = comparisons_in(pooled_rows(table))
    yield in_a_word(pooled)

    main = main_rows(table, design.LARGE_EVENTS)
    regional = main[(main["region"] != ALL_REGIONS) & (main["variant"] == "")]
    wins = regional[(regional["verdict"] == Verdict.BETTER) & (regional["rival"] != RANDOM)]
    mean = as_a_mean(pooled[0])
    for rival, own in wins.groupby("rival", sort=False):
        yield f"In {_places(own)} the alarms{mean} beat {RIVAL_NAMES[str(rival)]}."
    regions = counted(regional["region"].nunique(), "region")
    yield f"Over {regions} together, {lower_first(conclusion(pooled))}"
    yield from (measurements(pooled), *on_followers(pooled_rows(table)), on_magnitudes(pooled[0]))

    other_radii = sorted(set(radii_round()) - {NEAR_KM})
    checks = {f"At {km:g} km": pooled_rows(table, near_km=km) for km in other_radii}
    checks["With the paper's own search"] = pooled_rows(table, design.PAPER_SEARCH)
    for opening, rows in checks.items():
        if len(rows):
            yield f"{opening}, {_changes(comparisons_in(rows), pooled)}."


def _changes(rows: Sequence[Comparison], main: Sequence[Comparison]) -> str:
    pairs = zip(rows, main, strict=True)
    changed = [row for row, usual in pairs if row["verdict"] != usual["verdict"]]
    if not changed:
        return "the verdicts are the same"
    return f"what changes is that {clauses(changed, 'they')}"


def _planted(table: pd.DataFrame) -> Iterator[str]:
    shares = precursors_found(table)
    nothing_planted, planted = shares[shares.index == 0], shares[shares.index > 0]
    found, missed = planted[planted["found"]], planted[~planted["found"]]
    if nothing_planted["found"].any():
        yield "No verdict: the alarms pass this test with nothing planted, too."
        return
    if found.empty:
        yield "Not at these strengths."
    else:
        yield "Yes." if missed.empty else "Sometimes."
    yield (
        f"We planted made-up small events near {counted(shares['targets'].max(), 'earthquake')} "
        "of the western US, in the month before each."
    )
    if len(found):
        yield f"The learner finds {_precursors(found)}."
    if len(missed):
        yield f"The learner does not clearly find {_precursors(missed)}."
    if len(nothing_planted):
        yield f"With nothing planted it catches {nothing_planted['alarms'].item():.0%}."
    if (table["rules_per_target"] > 1).any():
        yield "Each share is a mean over several rules."
    against_recent = main_rows(table, design.PLANTED).query("rival == 'recent'")
    wins = (against_recent["verdict"] == Verdict.BETTER).sum()
    outcome = f"beats it at {wins} of {len(shares)} strengths" if wins else "never clearly beats it"
    yield f"A map of recent earthquakes sees such a precursor too, and the learner {outcome}."


def _precursors(shares: pd.DataFrame) -> str:
    """Some strengths, and what the alarms catch at them."""
    strengths = list(shares.index)
    sizes = listed([str(strength) for strength in strengths], "or")
    noun = "event" if strengths == [1] else "events"
    low, high = f"{shares['alarms'].min():.0%}", f"{shares['alarms'].max():.0%}"
    caught = low if low == high else f"{low} to {high}"
    return f"precursors of about {sizes} {noun}: it then catches {caught} of the earthquakes"


def _information(table: pd.DataFrame) -> Iterator[str]:
    verdict, wins = information_verdict(table), _real_gains(table)
    if verdict == Verdict.BETTER:
        yield "Yes."
    elif len(wins):
        yield "In places."
        for region, own in wins.groupby("region", sort=False):
            gains = [f"{_percent(row.lead)} for {row.variant}" for row in own.itertuples()]
            place = "Over all regions" if region == ALL_REGIONS else f"In {str(region).title()}"
            yield f"{place} the gain is above zero: {listed(gains)}."
    elif verdict:
        yield "No." if verdict == Verdict.WORSE else "Nothing that we can detect."

    regional = table[table["region"] != ALL_REGIONS]
    if verdict is None:
        why = "the test did not tell a leak from noise"
        if len(unfitted := regional[~regional["converged"]]):
            why = f"{UNCONVERGED} in {_places(unfitted)}"
        yield f"No verdict on all regions together: {why}."
        return
    pooled = table[table["region"] == ALL_REGIONS].set_index("variant")
    together, leak = pooled.loc[design.TOGETHER], pooled.loc[design.LEAK]
    yield (
        f"ETAS is the standard model of earthquake clustering. In {_places(regional)}, the three "
        "together change the probability that it gives each earthquake by "
        f"{_percent(together.lead)} (95% interval {_percent(together.lead_low)} to "
        f"{_percent(together.lead_high)}). A made-up quantity that leaks the next month gains "
        f"{_percent(leak.lead)}, so the test can see real information."
    )


def _real_gains(table: pd.DataFrame) -> pd.DataFrame:
    """The rows in which one of the paper's quantities gains, in a region where the test works."""
    working = [region for region in table["region"].unique() if information_verdict(table, region)]
    is_real = ~table["variant"].isin([design.LEAK, design.NOISE])
    return table[table["region"].isin(working) & is_real & (table["verdict"] == Verdict.BETTER)]


def _percent(nats: float) -> str:
    """A gain in log-likelihood, as the change in probability that it stands for."""
    return f"{math.expm1(nats):+z.1%}"


def _published(table: pd.DataFrame) -> Iterator[str]:
    if later := comparisons_in(pooled_rows(table, design.AFTER_TRAINING)):
        yield in_a_word(later)
        yield "We test it on earthquakes above M3.49, in the paper's two regions."
        yield f"After its training month, July 2019, {lower_first(conclusion(later))}"
        yield measurements(later)
    if every := comparisons_in(pooled_rows(table, design.EVERY_MONTH)):
        yield (
            f"Over every month ({counted(every[0]['targets'], 'earthquake')}), where hindsight may "
            f"help the rule, {lower_first(conclusion(every))}"
        )


# An experiment, the variants that a question is about (or all), the question, and what answers it.
_QUESTIONS = [
    (
        design.WORLD,
        ["", design.ONE_RULE],
        "Does the method predict large earthquakes?",
        world_findings.main_result,
    ),
    (
        design.WORLD,
        [design.RANKED_SEARCH],
        "What does another search find?",
        world_findings.with_ranked_search,
    ),
    (
        design.WORLD,
        [design.PLANTED_FORESHOCKS],
        "Could the world test have said yes?",
        world_findings.with_foreshocks,
    ),
    (design.LARGE_EVENTS, [], "Does it predict them in the region of training?", _large_events),
    (design.PLANTED, [], "Would the learner find a precursor, if there were one?", _planted),
    (design.INFORMATION, [], "Do energy, power and vorticity add anything to ETAS?", _information),
    (
        design.PUBLISHED_RULE,
        [],
        "Does the paper's published rule work in other months?",
        _published,
    ),
]
