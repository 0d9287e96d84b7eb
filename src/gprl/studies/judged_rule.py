"""One rule on a run of months, put to the alarm test: the work of `gprl judge --rule`."""

from dataclasses import replace

from gprl.catalog.model import Catalog
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.judging.result import AlarmSource, JudgedAlarms, Span, judge_alarms, months_to_judge
from gprl.prediction.many_months import alarms_by_month, places_on_map
from gprl.rule.model import Rule


def judge_rule(
    catalog: Catalog,
    box: Box,
    rule: Rule,
    trained_on: int | None,
    span: Span,
    near_km: float,
    source: AlarmSource,
) -> JudgedAlarms:
    """By default from the month after `trained_on`, or the first that has a whole history."""
    info, (first, last) = catalog.info, span
    if first is None:
        if trained_on is None:
            raise InputError(
                "this rule does not record its training month; give the month after that as "
                "start (--start)"
            )
        first = max(trained_on + 1, info.first_epoch + rule.index.history_epochs)
    whole = info.last_epoch - bool(info.cut_off_day)
    months = months_to_judge(info, first, whole if last is None else last)
    frame = rule.index.frame(box, first)
    frame.check_covered(info.name, info.first_epoch, info.last_epoch)
    rule.index.warn_if_unsuited(info)
    if trained_on is not None and first <= trained_on:
        hindsight = (
            f"the rule was trained on {month_label(trained_on)}, so the months up to then are "
            "hindsight and no fair test"
        )
        source = replace(source, warnings=(hindsight,))
    frames = [frame.at(month) for month in months]
    found = alarms_by_month(catalog, frames, rule.index, [rule])
    alarms = (places_on_map(own, frame.grid) for (own,) in found)
    return judge_alarms(catalog, box, months, rule.cost.threshold, alarms, near_km, source)
