"""A table of anyone's alarms, put to the test."""

from collections.abc import Iterator

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.catalog.model import Catalog
from gprl.catalog.options import ReadOptions
from gprl.core.errors import InputError, logger
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.core.sphere import NOWHERE, Places
from gprl.core.storage import PathLike
from gprl.judging.alarm_files import read_alarms
from gprl.judging.result import (
    AlarmSource,
    JudgedAlarms,
    Span,
    judge_alarms,
    months_to_judge,
    span_words,
)
from gprl.judging.targets import places_of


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
) -> JudgedAlarms:
    """By default from the first month with an alarm to the last."""
    check_alarm_months(alarms, catalog.info)
    source = alarms.attrs["name"]
    if alarms.empty and None in span:
        raise InputError(f"{source} has no alarm in the months to test; give --start and --end")
    first, last = span[0] or alarms["epoch"].min(), span[1] or alarms["epoch"].max()
    months = months_to_judge(catalog.info, int(first), int(last))
    by_month = listed_by_month(alarms, months)
    return judge_alarms(catalog, box, months, threshold, by_month, near_km, AlarmSource(source))


def check_alarm_months(alarms: pd.DataFrame, catalog: CatalogInfo) -> None:
    """`alarms` are as `read_alarms` gives them."""
    outside = alarms[~alarms["epoch"].between(catalog.first_epoch, catalog.last_epoch)]
    if len(outside):
        raise InputError(
            f"{alarms.attrs['where']} {outside.index[0]}: {month_label(outside['epoch'].iloc[0])} "
            f"is outside {span_words(catalog)}; correct the month, or leave it out with --start "
            "or --end"
        )


def listed_by_month(alarms: pd.DataFrame, months: range) -> Iterator[Places]:
    places = {epoch: places_of(own) for epoch, own in alarms.groupby("epoch")}
    return (places.get(month, NOWHERE) for month in months)
