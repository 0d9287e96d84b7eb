"""What evidence.csv says, in words. Each sentence must be true whatever the table holds."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import Any

import pandas as pd

from gprl.evidence import design
from gprl.evidence.design import ALL_REGIONS
from gprl.evidence.table import (
    CONTROLS,
    EVIDENCE,
    catalogs_of,
    control_rows,
    main_rows,
    setting_name,
)
from gprl.judging.settings import RANDOM, RIVALS
from gprl.judging.trial import radii_round
from gprl.judging.words import (
    RIVAL_NAMES,
    Row,
    clauses,
    conclusion,
    counted,
    in_a_word,
    listed,
    measurements,
)

QUESTIONS = {
    design.LARGE_EVENTS: "Does the method predict large earthquakes?",
    design.PLANTED: "Would the learner find a precursor, if there were one?",
    design.INFORMATION: "Do energy, power and vorticity add anything to ETAS?",
    design.PUBLISHED_RULE: "Does the paper's published rule work in other months?",
}


def findings(
    table: pd.DataFrame, left_out: Collection[str] = (), is_thin: bool = False
) -> list[dict[str, Any]]:
    """The user's own experiments, but for those `left_out`, and then the four.

    `is_thin` says that the run's catalog lacks the small events that the published rule needs.
    """
    found = [
        _finding(
            name,
            CONTROLS,
            f"Does the rule {name} predict earthquakes in {rows[0]['region']}?",
            _own(rows),
            rows,
        )
        for name, rows in control_rows(table).items()
        if name not in left_out
    ]
    writers = (_large_events, _planted, _information, _published)
    for name, write in zip(design.EXPERIMENTS, writers, strict=True):
        own = table[(table["experiment"] == name) & (table["study"] == EVIDENCE)]
        if len(own):
            found.append(_finding(name, EVIDENCE, QUESTIONS[name], write(own), _records(own)))
            found[-1]["too_thin"] = is_thin and name == design.PUBLISHED_RULE
    return found


def agreement(table: pd.DataFrame) -> dict[str, Any]:
    """`table` is that of the extended run, with the column `default_verdict`."""
    both = table[table["default_verdict"] != ""]
    changed = both[both["verdict"] != both["default_verdict"]]
    opposite = (changed[["verdict", "default_verdict"]] != "undecided").all(axis=1).sum()
    text = (
        f"Of {counted(len(both), 'verdict')} that both sizes give, {len(both) - len(changed)} are "
        f"the same, {len(changed) - opposite} are undecided in just one, and {opposite} are "
        "opposite."
    )
    return {"question": "Does the default size agree?", "answer": text, "catalog": ""}


def _finding(
    name: str, study: str, question: str, sentences: Iterator[str], rows: Sequence[Row]
) -> dict[str, Any]:
    return {
        "experiment": name,
        "study": study,
        "question": question,
        "answer": " ".join(filter(None, sentences)),
        "catalog": catalogs_of(pd.DataFrame(rows)),
        "too_thin": False,
    }


def _records(table: pd.DataFrame, region: str = "", setting: str = "") -> list[Row]:
    if region:
        table = table[(table["region"] == region) & (table["setting"] == setting)]
    return list(table.to_dict("records"))


def _own(rows: Sequence[Row]) -> Iterator[str]:
    yield from (in_a_word(rows), conclusion(rows), measurements(rows))
    yield "The test covers every month after the rule's training month."


def _large_events(table: pd.DataFrame) -> Iterator[str]:
    pooled, main = _records(table, ALL_REGIONS, setting_name("")), setting_name("")
    regional = table[(table["region"] != ALL_REGIONS) & (table["setting"] == main)]
    yield in_a_word(pooled)
    wins = regional[(regional["verdict"] == "better") & (regional["rival"] != RANDOM)]
    for rival, own in wins.groupby("rival", sort=False):
        places = listed([name.title() for name in own["region"]])
        yield f"In {places} the alarms beat {RIVAL_NAMES[str(rival)]}."
    overall = conclusion(pooled)
    regions = counted(regional["region"].nunique(), "region")
    yield f"Over {regions} together, {overall[0].lower()}{overall[1:]}"
    yield measurements(pooled)
    checks = {f"At {km:g} km": setting_name("", km) for km in sorted(radii_round()[1:])}
    checks["With the paper's own search"] = setting_name(design.PAPER_SEARCH)
    for opening, setting in checks.items():
        if rows := _records(table, ALL_REGIONS, setting):
            yield f"{opening}, {_changes(rows, pooled)}."


def _changes(rows: Sequence[Row], main: Sequence[Row]) -> str:
    pairs = zip(rows, main, strict=True)
    changed = [row for row, usual in pairs if row["verdict"] != usual["verdict"]]
    return (
        f"what changes is that {clauses(changed, 'they')}"
        if changed
        else "the verdicts are the same"
    )


def precursors_found(table: pd.DataFrame) -> pd.DataFrame:
    """By strength: the share of targets that the alarms and each rival hit, and `found`."""
    rows = main_rows(table, design.PLANTED)
    rows = rows.assign(k=rows["setting"].str.extract(r"k = (\d+)")[0].astype(int))
    by_rival = rows.pivot(index="k", columns="rival")
    targets = by_rival["targets"][RANDOM].astype(int)
    return (
        by_rival["rival_hits"][[*RIVALS]]
        .assign(alarms=by_rival["hits"][RANDOM])
        .astype(float)
        .div(targets, axis=0)
        .assign(targets=targets)
        .assign(found=(by_rival["verdict"][[*design.FOUND_AGAINST]] == "better").all(axis=1))
    )


def _planted(table: pd.DataFrame) -> Iterator[str]:
    shares = precursors_found(table)
    planted = shares[shares.index > 0]
    found, missed = (planted[planted["found"] == state] for state in (True, False))
    if 0 in shares.index and shares["found"][0]:
        yield "No verdict: the alarms pass this test with nothing planted, too."
        return
    yield "Not at these strengths." if found.empty else "Yes." if missed.empty else "Sometimes."
    yield (
        f"We planted made-up small events near {counted(shares['targets'].max(), 'earthquake')} "
        "of the western US, in the month before each."
    )
    for verb, own in (("finds", found), ("does not clearly find", missed)):
        if len(own):
            low, high = (f"{share:.0%}" for share in (own["alarms"].min(), own["alarms"].max()))
            sizes = listed([*map(str, own.index)], "or")
            yield (
                f"The learner {verb} precursors of about {sizes} "
                f"event{'' if sizes == '1' else 's'}: it then catches "
                f"{low if low == high else f'{low} to {high}'} of the earthquakes."
            )
    if 0 in shares.index:
        yield f"With nothing planted it catches {shares['alarms'][0]:.0%}."
    rows = main_rows(table, design.PLANTED)
    wins = ((rows["rival"] == "recent") & (rows["verdict"] == "better")).sum()
    yield (
        "A map of recent earthquakes sees such a precursor too, and the learner "
        + (f"beats it at {wins} of {len(shares)} strengths." if wins else "never clearly beats it.")
    )


def information_verdict(table: pd.DataFrame, region: str = ALL_REGIONS) -> str | None:
    """On the three quantities together, from that experiment's rows. None if the test failed."""
    own = {row["setting"]: row for row in _records(table[table["region"] == region])}
    if not own or own[design.TOGETHER]["note"]:
        return None
    works = own[design.LEAK]["verdict"] == "better" != own[design.NOISE]["verdict"]
    return own[design.TOGETHER]["verdict"] if works else None


def _information(table: pd.DataFrame) -> Iterator[str]:
    pooled = {row["setting"]: row for row in _records(table[table["region"] == ALL_REGIONS])}
    leak, together, verdict = (
        pooled[design.LEAK],
        pooled[design.TOGETHER],
        information_verdict(table),
    )
    works = table["region"].map(lambda region: bool(information_verdict(table, region)))
    is_real = ~table["setting"].isin([design.LEAK, design.NOISE])
    wins = table[works & is_real & (table["verdict"] == "better")]
    if verdict != "better" and len(wins):
        yield "In places."
        for region, own in wins.groupby("region", sort=False):
            gains = [f"{_percent(row['lead'])} for {row['setting']}" for row in _records(own)]
            place = "Over all regions" if region == ALL_REGIONS else f"In {str(region).title()}"
            yield f"{place} the gain is above zero: {listed(gains)}."
    elif verdict:
        yield {"better": "Yes.", "worse": "No."}.get(verdict, "Nothing that we can detect.")
    regional = table[table["region"] != ALL_REGIONS]
    if not verdict:
        unfitted = [name.title() for name in regional["region"][regional["note"] != ""].unique()]
        why = f"{together['note']} in {listed(unfitted)}"
        why = why if unfitted else "the test did not tell a leak from noise"
        yield f"No verdict on all regions together: {why}."
        return
    regions = listed([name.title() for name in regional["region"].unique()])
    yield (
        f"ETAS is the standard model of earthquake clustering. In {regions}, the three together "
        f"change the probability that it gives each earthquake by {_percent(together['lead'])} "
        f"(95% interval {_percent(together['lead_low'])} to {_percent(together['lead_high'])}). "
        f"A made-up quantity that leaks the next month gains {_percent(leak['lead'])}, so the test "
        "can see real information."
    )


def _percent(nats: float) -> str:
    """A gain in log-likelihood, as the change in probability that it stands for."""
    return f"{math.expm1(nats):+z.1%}"


def _published(table: pd.DataFrame) -> Iterator[str]:
    later, every = (
        _records(table, ALL_REGIONS, setting_name(months))
        for months in (design.AFTER_TRAINING, design.EVERY_MONTH)
    )
    if later:
        overall = conclusion(later)
        yield in_a_word(later)
        yield "We test it on earthquakes above M3.49, in the paper's two regions."
        yield f"After its training month, July 2019, {overall[0].lower()}{overall[1:]}"
        yield measurements(later)
    if every:
        overall = conclusion(every)
        yield (
            f"Over every month ({counted(every[0]['targets'], 'earthquake')}), where hindsight may "
            f"help the rule, {overall[0].lower()}{overall[1:]}"
        )
