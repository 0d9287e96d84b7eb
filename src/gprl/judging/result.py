"""One list of alarms put to the test, with all that a reader needs to see of it."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.catalog.model import Catalog
from gprl.core.errors import NOT_A_WARNING, InputError, warned
from gprl.core.grid import Box
from gprl.core.months import month_label, period_label
from gprl.core.sphere import Places
from gprl.epochs.caveats import caveats
from gprl.judging.leads import Leads, compare, comparison_table
from gprl.judging.settings import LEAST_SHIFT_MONTHS
from gprl.judging.trial import OUTCOME_COLUMNS, Tally, Trial, radii_round

Span = tuple[int | None, int | None]  # the first and last epoch that the user asked for

TARGET_COLUMNS = [
    *(name for name in OUTCOME_COLUMNS if name not in ("near_km", "area_share")),
    "catalog",
]


class JudgedSummary(Leads):
    near_km: float
    threshold: float
    box: list[float]
    start: str
    end: str
    catalog: str
    alarms_from: str
    quick: bool
    warnings: list[str]
    notice: str


@dataclass(frozen=True)
class JudgedAlarms:
    """The test's outcome. `gprl.Judgement` is this with `plot()` and `save()`."""

    summary: JudgedSummary
    targets: pd.DataFrame
    comparisons: pd.DataFrame


@dataclass(frozen=True)
class AlarmSource:
    """Where alarms come from, and what a reader should know of that."""

    name: str
    quick: bool = False
    warnings: tuple[str, ...] = ()


def judge_alarms(
    catalog: Catalog,
    box: Box,
    months: range,
    threshold: float,
    alarms: Iterable[Places],
    near_km: float,
    source: AlarmSource,
) -> JudgedAlarms:
    """`alarms` has those of each month in turn."""
    trial = Trial(catalog, box, months, threshold)
    if trial.targets.empty:
        raise InputError(
            f"{catalog.info.name} has no target above M{threshold:g} in box {box} from "
            f"{period_label(months)}; lower --threshold, or widen the box or the months"
        )
    tally = Tally(trial, radii_round(near_km))
    for places in alarms:
        tally.add(places)
    outcomes = tally.outcomes()
    own = outcomes[outcomes["near_km"] == near_km]
    result = compare(own)
    history = range(catalog.info.first_epoch, months.start)
    warnings = [*source.warnings, *caveats(catalog, box, history, months, threshold)]
    if len(history) < LEAST_SHIFT_MONTHS:
        warnings.append("the rivals have under a year of earthquakes to start from; start later")
    if len(months) <= LEAST_SHIFT_MONTHS:
        warnings.append("the rival `shifted` needs more than a year of alarms, so it draws")
    if not result["area_share"]:
        warnings.append(f"no alarm of these months lies within {near_km:g} km of the box")
    summary: JudgedSummary = {
        **result,
        "hits": int(result["hits"]),
        "near_km": near_km,
        "threshold": threshold,
        "box": box.edges,
        "start": month_label(months[0]),
        "end": month_label(months[-1]),
        "catalog": catalog.info.label,
        "alarms_from": source.name,
        "quick": source.quick,
        "warnings": warned(warnings),
        "notice": NOT_A_WARNING,
    }
    table = own.drop(columns=["near_km", "area_share"]).assign(catalog=catalog.info.label)
    return JudgedAlarms(summary, table, comparison_table(outcomes))


def months_to_judge(catalog: CatalogInfo, first: int, last: int) -> range:
    span = range(catalog.first_epoch, catalog.last_epoch + 1)
    for month in (month for month in (first, last) if month not in span):
        raise InputError(
            f"the test would reach {month_label(month)}, outside {span_words(catalog)}; "
            "set --start and --end within it, or give a longer catalog"
        )
    if first > last:
        raise InputError(
            f"the test would start in {month_label(first)}, after its end in {month_label(last)}; "
            "change --start or --end"
        )
    return range(first, last + 1)


def span_words(catalog: CatalogInfo) -> str:
    span = range(catalog.first_epoch, catalog.last_epoch + 1)
    return f"the catalog {catalog.name}, which covers {period_label(span)}"
