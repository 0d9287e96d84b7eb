"""What `gprl judge` is given, turned into monthly alarms: a rule's, or those of a table."""

from typing import Any

import pandas as pd

from gprl.catalog.model import Catalog
from gprl.catalog.options import ReadOptions
from gprl.core.errors import InputError, logger
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.core.storage import PathLike
from gprl.evaluation.alarms import alarms_by_month, places_on_map
from gprl.judging.alarm_files import read_alarms
from gprl.judging.judgement import (
    Judgement,
    check_alarm_months,
    judge_alarms,
    listed_by_month,
    months_to_judge,
)
from gprl.rule.model import Rule

Span = tuple[int | None, int | None]  # the first and last epoch that the user asked for


def judge_rule(
    catalog: Catalog,
    box: Box,
    rule: Rule,
    trained_on: int | None,
    span: Span,
    near_km: float,
    about: dict[str, Any],
) -> Judgement:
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
    warnings = []
    if trained_on is not None and first <= trained_on:
        warnings.append(
            f"the rule was trained on {month_label(trained_on)}, so the months up to then are "
            "hindsight and no fair test"
        )
    frames = [frame.at(month) for month in months]
    found = alarms_by_month(catalog, frames, rule.index, [rule])
    alarms = (places_on_map(own, frame.grid) for (own,) in found)
    about = about | {"warnings": warnings}
    return judge_alarms(catalog, box, months, rule.cost.threshold, alarms, near_km, about)


def alarms_in_span(
    source: PathLike | pd.DataFrame, options: ReadOptions, span: Span
) -> pd.DataFrame:
    """A table's alarms, less those of months that the user leaves out."""
    alarms, (first, last) = read_alarms(source, options), span
    kept = alarms[alarms["epoch"].between(first or 0, last or float("inf"))]
    if len(kept) < len(alarms):
        logger.info("%d alarms lie outside the months asked for", len(alarms) - len(kept))
    return kept


def judge_table(
    catalog: Catalog, box: Box, alarms: pd.DataFrame, threshold: float, span: Span, near_km: float
) -> Judgement:
    """By default from the first month with an alarm to the last."""
    check_alarm_months(alarms, catalog.info)
    source = alarms.attrs["name"]
    if alarms.empty and None in span:
        raise InputError(f"{source} has no alarm in the months to test; give --start and --end")
    first, last = span[0] or alarms["epoch"].min(), span[1] or alarms["epoch"].max()
    months = months_to_judge(catalog.info, int(first), int(last))
    about = {"alarms_from": source, "quick": False, "warnings": []}
    by_month = listed_by_month(alarms, months)
    return judge_alarms(catalog, box, months, threshold, by_month, near_km, about)
