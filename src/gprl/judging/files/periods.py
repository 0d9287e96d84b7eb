"""When each row of a table holds. It never does before its own date."""

from collections.abc import Mapping
from enum import StrEnum

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.numbers import tidy
from gprl.catalog.options import NO_COLUMN, ReadOptions
from gprl.core.errors import InputError
from gprl.judging.files.header import naming
from gprl.judging.files.roles import LENGTHS
from gprl.judging.files.table import give_up
from gprl.judging.files.times import DAY, Times, after_duration, read_times
from gprl.judging.moments import moments_of

_MOSTLY = 0.75  # of a series' steps are equal, as are those of one that leaves out weekends
_LEAST_STEPS = 6  # of a series whose rows differ in place, and never say no
_LONGEST_PAUSE = 4  # in steps. A longer gap is a break in the series, which no row outlasts.


class Timing(StrEnum):
    """How long the rows of a table hold."""

    MONTHS = "for whole months"
    DATES = "from each date to its month's end"
    ISSUED = "from the day after each date to the end of that day's month"
    SERIES = "from each date until the next"
    PERIODS = "from each start to its end"
    ALWAYS = "unchanged in time"


def read_periods(
    cells: Cells, options: ReadOptions, named: Mapping[str, str], places: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray, Timing]:
    """Each row's start and end, as moments. It holds at the start, but no longer at the end.

    `places` numbers the places of alarms, each of which may have a series of its own.
    """
    role, *others = _join_parts(cells)
    times = read_times(cells, role, options)
    is_monthly = _stand_for_months(cells, role, times, named)
    start = times.written.astype("M8[M]").astype("M8[us]") if is_monthly else times.first
    next_day = np.where(times.is_month, start, times.after)
    start, says_no = next_day if role == "issued" else start, "alarm" in cells.table
    # First days of months stand for those months, unless they clearly begin quarters or years.
    may_be_series = not is_monthly or (
        role != "month"
        and not times.is_month.any()
        and (says_no or places is None or role == "start")
    )
    in_series = _ends_in_a_series(start, places, says_no) if may_be_series else None
    if role != "start" and not is_monthly and in_series is None and "end" not in cells.table:
        start = next_day
    if (end := _stated_ends(cells, start, options)) is not None:
        timing = Timing.PERIODS
    elif in_series is not None and not (is_monthly and (in_series - start).min() < 59 * DAY):
        end, timing = in_series, Timing.SERIES
    elif is_monthly:
        end, timing = start.astype("M8[M]") + 1, Timing.MONTHS
    else:
        timing = Timing.ISSUED if (start > times.first).any() else Timing.DATES
        end = np.maximum(times.written + (start - times.first), start).astype("M8[M]") + 1
        end = np.fmin(end, _next_starts(start, places)) if says_no else end  # a no ends a yes
    for other in others:  # a row that was issued late does not reach back
        issued = read_times(cells, other, options)
        is_late = (issued.written > start) & (issued.first > start)
        start = np.where(is_late, issued.first if other == "start" else issued.after, start)
        if (is_void := is_late & (issued.first >= end)).any():
            cells.reject(is_void, other, "is after the time that the row is about")
            cells.last_advice = f"; to pass over that column, add {naming(**{other: NO_COLUMN})}"
        timing = Timing.PERIODS if is_late.any() else timing
    return moments_of(start), moments_of(end.astype("M8[us]")), timing


def _stand_for_months(cells: Cells, role: str, times: Times, named: Mapping[str, str]) -> bool:
    """Spreadsheets and xarray write a month as one of its days, at one time of day."""
    dates = times.written[~times.is_month & ~np.isnat(times.written)]
    if not len(dates) or (role == "month" and "month" in named):
        return True
    days, months = dates.astype("M8[D]"), dates.astype("M8[M]")
    clocks = np.unique(dates - days)
    is_one_clock = not clocks.any() or (len(clocks) == 1 and len(dates) > 1)
    if (days == months).all() and role != "issued":
        return role == "month" or not clocks.any() or (is_one_clock and role != "start")
    is_lone = role == "date" and cells.table.columns.intersection(LENGTHS).empty
    if role == "month" or (is_lone and is_one_clock and (days + DAY == months + 1).all()):
        name = cells.headers[role]
        cures = f"add {naming(month=name)}", f"add {naming(issued=name)}"
        if "+" in name:  # it was joined from several columns
            cures = f"add {naming(day=NO_COLUMN, time=NO_COLUMN)}", "write them under `issued`"
        raise InputError(
            f"{cells.path}: dates such as {days[days > months][0]} under {name!r} can be read in "
            f"two ways; if each stands for its whole month, {cures[0]}; if it is the day on which "
            f"the row was issued, {cures[1]}"
        )
    return False


def _stated_ends(cells: Cells, start: np.ndarray, options: ReadOptions) -> np.ndarray | None:
    ends = {
        role: read_times(cells, role, options).after
        if role == "end"
        else after_duration(cells, role, start)
        for role in LENGTHS
        if role in cells.table
    }
    if not ends:
        return None
    (role, end), *others = ends.items()
    cells.reject(end <= start, role, "is not after the row's start")
    for other, own in others:
        if (differ := np.abs(own - end) > DAY).any():
            raise InputError(
                f"{cells.where(row := int(differ.argmax()))}: {cells.quote(role, row)} and "
                f"{cells.quote(other, row)} disagree; pass over one with "
                f"{naming(**{role: NO_COLUMN})} or {naming(**{other: NO_COLUMN})}"
            )
    return end


def _ends_in_a_series(
    start: np.ndarray, places: np.ndarray | None, says_no: bool
) -> np.ndarray | None:
    """None unless the rows come at even steps, at each place or in the table as a whole."""
    do_places_repeat = places is None or 2 * (places.max() + 1) <= len(places)
    for series in (places, None) if places is not None and do_places_repeat else (None,):
        gaps = (_next_starts(start, series) - start) / DAY
        distinct = pd.DataFrame({"series": series, "start": start, "gap": gaps}).drop_duplicates()
        known = distinct["gap"].dropna().to_numpy()
        if not len(known):
            continue
        step = np.quantile(known, 0.5, method="lower")
        slack = 3 if step >= 14 else step / 20  # months differ in length
        # Single alarms may fall on even steps by chance, and a long list has one on most days.
        has_signs = says_no or do_places_repeat
        least_share, least_count = _MOSTLY if has_signs or step > 1 else 1, 2 + (step > 7)
        is_even = (np.abs(known - step) <= slack).mean() >= least_share
        if is_even and len(known) >= (least_count if has_signs else _LEAST_STEPS):
            # Only a table that can say no goes on saying yes through a pause.
            longest = _LONGEST_PAUSE * step if says_no or places is None else step + slack
            return start + (np.where(gaps <= longest, gaps, step) * 86400e6).round().astype(
                "m8[us]"
            )
    return None


def _next_starts(start: np.ndarray, series: np.ndarray | None) -> np.ndarray:
    """For each row, the next later start in its series, or NaT."""
    rows = pd.DataFrame({"series": 0 if series is None else series, "start": start})
    distinct = rows.drop_duplicates().sort_values("start")
    distinct["next"] = distinct.groupby("series")["start"].shift(-1)
    return rows.merge(distinct, how="left")["next"].to_numpy("M8[us]")


def _join_parts(cells: Cells) -> list[str]:
    """Join years, days and clocks to their columns. Returns the roles that say when a row begins.

    The first gives its period, and any other only says that it cannot begin earlier.
    """
    table, headers = cells.table, cells.headers

    def join(role: str, *parts: str, text: pd.Series) -> None:
        for part in parts:
            del table[part]
        headers[role], table[role] = " + ".join([*map(headers.pop, parts)]), text

    def whole(part: str) -> pd.Series:
        return tidy(table[part]).str.replace(r"\.0?$", "", regex=True)

    if {"year", "month"} <= set(table) and whole("month").str.fullmatch(r"\d\d?|[A-Za-z]+").all():
        join("month", "year", "month", text=whole("year") + "-" + whole("month"))
    has_days = "day" in table and whole("day").str.fullmatch(r"\d\d?").all()
    if has_days and "month" in table and "date" not in table:
        join("date", "month", "day", text=tidy(table["month"]) + "-" + whole("day"))
    if "time" in table:
        clock = tidy(table["time"].astype("str").fillna(""))
        dated = [role for role in ("date", "start", "issued") if role in table]
        if dated and clock.str.match(r"\d\d?:\d\d|$").all():
            join(dated[0], dated[0], "time", text=tidy(table[dated[0]]) + " " + clock)
        elif "date" not in table:
            join("date", "time", text=clock)
        else:
            table["time"] = clock
    for role in {"year", "day"} & set(table):
        give_up(cells, role)
    order = ["month", "start", "date", "time", "issued"]
    if "start" in table and not table.columns.intersection(LENGTHS).empty:
        order.remove("month")
    return [role for role in order if role in table]
