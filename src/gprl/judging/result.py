"""One forecast put to the test, with all that a reader needs to see of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NotRequired, TypedDict

import numpy as np
import pandas as pd

from gprl.core.errors import NOT_A_WARNING, warned
from gprl.core.months import month_label
from gprl.judging import molchan
from gprl.judging.comparisons import Standing, compare, flat_table
from gprl.judging.files.table import Reading
from gprl.judging.leads import rounded
from gprl.judging.past_maps import CellRanks, Measure
from gprl.judging.question import OpenQuestion
from gprl.judging.targets import ONE_TARGET, too_deep_to_count
from gprl.judging.trial import OF_ALL_TARGETS, RIVAL_PREFIX, Trial

_TOO_WIDE = 0.5  # of the box
_LEAST_HISTORY_MONTHS = 12


class RuleScore(TypedDict):
    rule: str
    answer: str  # on this rule alone
    hits: float
    area_share: float
    seismicity_share: float


class HowRead(TypedDict, total=False):
    """What a file of predictions was taken to say."""

    columns: dict[str, str]  # by role
    unused_columns: list[str]
    timing: str  # a Timing's value
    alarms: int
    radius_km: list[float]  # the least and the greatest, if alarms have their own
    cell_degrees: list[float]
    area: float  # the most that the zone of a map of scores may cover
    region_share: float  # of the box, if the forecast has a region; other shares are then of that
    targets_left_out: int  # those of the box that the forecast says nothing of
    copied_targets: int  # if the alarms look copied from the catalog


class JudgedSummary(Standing, HowRead):
    near_km: float | None
    threshold: float
    threshold_included: bool
    box: list[float]
    start: str
    end: str
    catalog: str
    alarms_from: str
    targets_from: str | None
    rivals_from: dict[str, str]  # the file of each of the user's rivals
    quick: bool
    warnings: list[str]
    notice: str
    area_skill: NotRequired[float]
    area_skills: NotRequired[dict[str, dict[str, float]]]  # by measure and forecast
    each_rule: NotRequired[list[RuleScore]]


@dataclass(frozen=True)
class JudgedAlarms:
    """The test's outcome. `gprl.Judgement` is this with `plot()` and `save()`."""

    summary: JudgedSummary
    targets: pd.DataFrame
    comparisons: pd.DataFrame
    molchan: pd.DataFrame = field(default_factory=pd.DataFrame)
    zone: np.ndarray = field(default_factory=lambda: np.zeros((1, 1)))


@dataclass(frozen=True)
class AlarmSource:
    """Where alarms come from, and what a reader should know of that."""

    name: str
    quick: bool = False
    warnings: tuple[str, ...] = ()
    how_read: HowRead = field(default_factory=lambda: HowRead())

    @classmethod
    def of_file(cls, reading: Reading, warnings: list[str], how_read: HowRead) -> "AlarmSource":
        how_read = {"columns": reading.columns, "unused_columns": reading.unused, **how_read}
        return cls(reading.name, False, (*reading.warnings, *warnings), how_read)


def conclude(
    question: OpenQuestion,
    trial: Trial,
    outcomes: pd.DataFrame,
    source: AlarmSource,
    ranks: Sequence[CellRanks] | None = None,
) -> JudgedAlarms:
    """`outcomes` begin with the radius that is asked about. A map of scores has its `ranks` too."""
    others = {name: RIVAL_PREFIX + name for name in question.rivals}
    by_radius = dict(list(outcomes.groupby("near_km", sort=False, dropna=False)))
    standings = {km: compare(own, others) for km, own in by_radius.items()}
    near_km = next(iter(standings))
    own, standing, comparisons = by_radius[near_km], standings[near_km], flat_table(standings)
    warnings = [*source.warnings, *question.warnings(trial), *_warnings(question, trial, standing)]
    label = question.catalog.info.label
    summary: JudgedSummary = {
        **standing,
        "hits": int(standing["hits"]) if standing["hits"] % 1 == 0 else standing["hits"],
        "near_km": None if np.isnan(near_km) else near_km,
        "threshold": round(trial.threshold, 9),
        "threshold_included": trial.threshold < round(trial.threshold, 9),
        "box": trial.box.edges,
        "start": month_label(trial.months[0]),
        "end": month_label(trial.months[-1]),
        "catalog": label,
        "alarms_from": source.name,
        "targets_from": question.targets.name if question.targets else None,
        "rivals_from": {name: rival.reading.name for name, rival in question.rivals.items()},
        **source.how_read,
        "quick": source.quick,
        "warnings": warned(warnings),
        "notice": NOT_A_WARNING,
    }
    # A rival that meets only a part of the test has no place in a diagram of the whole.
    partial = [name for name in others if not trial.meets_everywhere(name)]
    if ranks is None:
        curves = molchan.points_by_radius(comparisons[~comparisons["rival"].isin(partial)])
    else:
        curves, summary["area_skills"] = molchan.of_scores(trial, ranks, partial)
        summary["area_skill"] = summary["area_skills"][Measure.AREA][molchan.OWN]
    table = own.drop(columns=[*OF_ALL_TARGETS, "hindsight"], errors="ignore")
    if "rule" in own:
        summary["each_rule"], table = _each_rule(own), _mean_over_rules(table)
    table = table.assign(catalog=label)
    assert trial.cover
    zone = np.minimum(trial.cover.months / len(trial.months) / standing["rules"], 1)
    return JudgedAlarms(summary, table, comparisons, curves.assign(catalog=label), zone)


def _warnings(question: OpenQuestion, trial: Trial, standing: Standing) -> Iterator[str]:
    catalog, box, months = question.catalog, trial.box, trial.months
    history = range(catalog.info.first_epoch, months.start)
    if not question.targets:
        yield from too_deep_to_count(catalog.events, box, months, trial.threshold)
    if len(history) < _LEAST_HISTORY_MONTHS:
        yield "the rivals have under a year of earthquakes to start from; start later"
    mean_area = standing["area_share"] or 0
    if not mean_area:
        yield "no alarm of these months reaches the box"
    at_targets = standing["random"]["hits"] / standing["targets"]
    if (area := max(mean_area, at_targets)) > _TOO_WIDE:
        when = "on average" if area == mean_area else "when the earthquakes strike"
        yield (
            f"the zone covers {area:.0%} of the box {when}, so its hits say little; check that "
            "every row is an alarm, and the radius"
        )


def _each_rule(outcomes: pd.DataFrame) -> list[RuleScore]:
    return [
        RuleScore(
            rule=str(rule),
            answer=compare(own)["answer"],
            hits=int(own["hit"].sum()),
            area_share=rounded(own["area_share"].mean()),
            seismicity_share=rounded(own["seismicity_share"].mean()),
        )
        for rule, own in outcomes.groupby("rule", sort=False)
    ]


def _mean_over_rules(outcomes: pd.DataFrame) -> pd.DataFrame:
    """A row for each target, as for one rule."""
    outcomes = outcomes.drop(columns="rule")
    own = {*ONE_TARGET, "depth", "mag", "month", "follower"}
    how = {name: "first" if name in own else "mean" for name in outcomes}
    how["predicted_mag"] = "median"
    return outcomes.groupby(ONE_TARGET).agg(how).reset_index(drop=True)
