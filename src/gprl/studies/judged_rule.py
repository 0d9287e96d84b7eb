"""Rules on a run of months, put to the alarm test: the work of `gprl judge --rule`."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from gprl.core.errors import InputError
from gprl.core.months import month_label
from gprl.core.words import counted
from gprl.judging.question import OpenQuestion
from gprl.judging.result import AlarmSource, JudgedAlarms, conclude
from gprl.judging.trial import Tally, radii_round
from gprl.prediction.many_months import alarms_by_month, alarms_on_map
from gprl.rule.model import Rule


@dataclass(frozen=True)
class RuleToJudge:
    rule: Rule
    trained_on: int | None = None  # the epoch, if it is known
    quick: bool = False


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
    months = question.months(first, question.last_whole_month)
    for settings in by_index:
        settings.frame(box, months.start).check_covered(
            info.name, info.first_epoch, info.last_epoch
        )
        settings.warn_if_unsuited(info)

    trial = question.trial(months)
    tallies = {key: Tally(trial, radii_round(near_km)) for key in rules}
    for settings, keys in by_index.items():
        frame = settings.frame(box, months.start)
        frames, alike = [frame.at(month) for month in months], [rules[key].rule for key in keys]
        for by_rule in alarms_by_month(catalog, frames, settings, alike):
            for key, alarms in zip(keys, by_rule, strict=True):
                tallies[key].add(*alarms_on_map(alarms, frame.grid))
    tables = [tally.outcomes().assign(rule=key) for key, tally in tallies.items()]
    outcomes = pd.concat(tables, ignore_index=True)

    warnings = []
    if months.start <= max(trained, default=0):
        which = "the rule" if len(rules) == 1 else f"one of the {counted(len(rules), 'rule')}"
        warnings.append(
            f"{which} was trained on {month_label(max(trained))}, so the months up to then are "
            "hindsight and no fair test"
        )
    source = AlarmSource(name, any(each.quick for each in rules.values()), tuple(warnings))
    return conclude(
        question, trial, outcomes if len(rules) > 1 else outcomes.drop(columns="rule"), source
    )
