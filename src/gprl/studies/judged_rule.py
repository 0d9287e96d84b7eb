"""Rules on a run of months, put to the alarm test: the work of `gprl judge --rule`."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.core.words import counted
from gprl.epochs.coverage import check_depths
from gprl.judging.question import OpenQuestion
from gprl.judging.result import AlarmSource, JudgedAlarms, conclude
from gprl.judging.trial import Tally, radii_round
from gprl.prediction.many_months import alarms_by_month
from gprl.rule.likeness import check_likeness
from gprl.rule.model import Rule
from gprl.studies.rule_tally import add_cells


@dataclass(frozen=True)
class RuleToJudge:
    rule: Rule
    trained_on: int | None = None  # the latest epoch that it or a prior saw, if that is known
    quick: bool = False
    depths: Sequence[float] = (-10, 30)  # top and bottom of its training box, or else the paper's
    of_world: bool = False  # whether it is one of the world test's stored rules


def judge_rules(
    question: OpenQuestion, rules: Mapping[str, RuleToJudge], near_km: float, name: str
) -> JudgedAlarms:
    """By default from the month after the last training, or the first with a whole history."""
    catalog, info, box = question.catalog, question.catalog.info, question.box
    trained = [each.trained_on for each in rules.values() if each.trained_on]
    if question.first is None and len(trained) < len(rules):
        raise InputError(
            "this rule does not record its training month; give the month after that as "
            "start (--start)"
        )
    by_index = defaultdict(list)
    for key, each in rules.items():
        by_index[each.rule.index].append(key)
    whole_history = info.first_epoch + max(settings.history_epochs for settings in by_index)
    first = max(max(trained, default=0) + 1, whole_history)
    months = question.months(first, info.last_whole_epoch)
    boxes = {settings: whole_cells(box, settings.step) for settings in by_index}
    for settings, own in boxes.items():
        frame = settings.frame(own, months.start)
        frame.check_covered(info.name, info.first_epoch, info.last_epoch)

    memory = max(settings.memory for settings in by_index)
    trial = question.trial(months, memory)
    months = trial.months
    warnings = [*check_rules(rules, box, catalog), *hindsight(rules, months.start)]
    warnings += check_depths(catalog.events, box, range(months.start - memory, months.stop - 1))
    tallies = {key: Tally(trial, radii_round(near_km)) for key in rules}
    for settings, keys in by_index.items():
        frame = settings.frame(boxes[settings], months.start)
        frames, alike = [frame.at(month) for month in months], [rules[key].rule for key in keys]
        by_month = alarms_by_month(catalog, frames, settings, alike)
        for month, by_rule in zip(months, by_month, strict=True):
            for key, alarms in zip(keys, by_rule, strict=True):
                add_cells(tallies[key], month, alarms, frame.grid)
    tables = [
        tally.outcomes().assign(rule=key, hindsight=months.start <= (rules[key].trained_on or 0))
        for key, tally in tallies.items()
    ]
    outcomes = pd.concat(tables, ignore_index=True)

    source = AlarmSource(name, any(each.quick for each in rules.values()), tuple(warnings))
    return conclude(
        question, trial, outcomes if len(rules) > 1 else outcomes.drop(columns="rule"), source
    )


def shared_threshold(rules: Mapping[str, RuleToJudge]) -> float:
    threshold, *different = {each.rule.cost.threshold for each in rules.values()}
    if different:
        raise InputError("these rules have different thresholds; give one with --threshold")
    return threshold


def check_rules(rules: Mapping[str, RuleToJudge], box: Box, catalog: Catalog) -> list[str]:
    """Refuse a catalog that is unlike a rule's own. Returns how the box and catalog are fitted."""
    boxes = dict.fromkeys(whole_cells(box, each.rule.index.step) for each in rules.values())
    warnings = [
        f"the box is no whole number of cells, so the alarms are made in the larger box {own}"
        for own in boxes
        if own != box
    ]
    unlike = {(each.rule.trained_on, each.rule.index): each.rule for each in rules.values()}
    warnings += [text for rule in unlike.values() for text in check_likeness(rule, catalog, box)]
    return list(dict.fromkeys(warnings))


def hindsight(rules: Mapping[str, RuleToJudge], first_month: int) -> list[str]:
    """A warning, if a rule was trained on `first_month` or later."""
    last = max(each.trained_on or 0 for each in rules.values())
    if first_month > last:
        return []
    which = "the rule" if len(rules) == 1 else f"one of the {counted(len(rules), 'rule')}"
    return [
        f"{which} was trained on {month_label(last)}, so the months up to then are hindsight and "
        "no fair test"
    ]


def whole_cells(box: Box, step: Sequence[float]) -> Box:
    """The box, grown if need be to the east, north and below, until whole cells fill it."""
    missing = []
    for extent, side in zip(box.extent, step, strict=True):
        gap = math.ceil(extent / side - 1e-6) * side - extent
        missing.append(round(gap, 9) if gap > 1e-6 * side else 0)
    west, east, south, north, top, bottom = box.edges
    past_pole = max(north + missing[1] - 90, 0)
    south, north = south - past_pole, north + missing[1] - past_pole
    return Box(west, east + missing[0], south, north, top, bottom + missing[2])
