"""The columns of the origin time, found by their content as well as by their names.

A column that looks like part of the time is read where that is certain, and asked about where
it is not. Passing over it would put every event at midnight, or on the whole minute.
"""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from gprl.catalog.files import column_advice
from gprl.catalog.files.cells import shorten
from gprl.catalog.files.column_names import is_side_column, plain, role_of
from gprl.catalog.files.preview import Preview
from gprl.catalog.files.time_patterns import (
    BARE_CLOCK,
    COLON_CLOCK,
    DATE_ALONE,
    DATE_AND_CLOCK,
    TO_THE_MINUTE,
    ZONE,
    counts_up,
    is_whole_time,
    suspected_clock,
)
from gprl.catalog.files.zones import header_zone
from gprl.catalog.options import NO_COLUMN, TIME_PARTS, TIME_ROLES, columns_setting
from gprl.core.errors import InputError, logger

# For each part: the short names that mean it when they follow the part before; the greatest
# value that it takes; and the least that its largest value must reach to raise a suspicion.
_PART_SIGNS = {
    "month": ("m", 12, 1),
    "day": ("d tag", 31, 1),
    "hour": ("h std", 24, 13),
    "minute": ("m", 60, 13),
    "second": ("s sc sek seg sn", 99, 13),
    "millisecond": ("ms msc milli", 999, 361),
}


def find_time_columns(
    preview: Preview, found: Mapping[str, list[int]], chosen: Mapping[str, str]
) -> dict[str, int]:
    """The position of each time role, starting from the columns that were `found` by name."""
    search = _Search(preview, found, chosen)
    search.correct_roles()
    search.drop_redundant()
    search.find_date()
    search.find_clock()
    search.find_parts()
    search.find_zone()
    search.refuse_date_of_unknown_zone()
    return search.roles


class _Search:
    """Each step adds to `roles`, or corrects them."""

    def __init__(
        self, preview: Preview, found: Mapping[str, list[int]], chosen: Mapping[str, str]
    ) -> None:
        self.preview, self.chosen = preview, chosen
        for role in TIME_ROLES:
            if len(found.get(role, [])) > 1:
                raise column_advice.rivals(preview, role, found[role])
        self.roles = {role: found[role][0] for role in TIME_ROLES if role in found}
        self.named_by_user = {found[role][0] for role in chosen if role in found}

    def correct_roles(self) -> None:
        """Follow the content where it belies the name, as with dates under `time`."""
        for role, pattern, better in (
            ("day", DATE_ALONE, "date"),
            ("time", DATE_ALONE, "date"),
            ("hour", COLON_CLOCK, "time"),
        ):
            if better not in self.roles and self._holds(role, pattern):
                self.roles[better] = self.roles.pop(role)
        if self._lacks("hour") and "minute" in self.roles and self._holds("time", r"\d\d?"):
            self.roles["hour"] = self.roles.pop("time")

    def drop_redundant(self) -> None:
        """A column with both date and clock needs no other, which might be in another zone.

        Year, month and day stay, to be compared with it. If the user named the year, they win.
        """
        calendar = {"year", "month", "day"} if self.roles.keys() >= {"year", "month", "day"} else ()
        for role in ("date", "time") if calendar and "year" in self.chosen else ():
            if role not in self.chosen and self._holds(role, f"{DATE_ALONE}|{DATE_AND_CLOCK}"):
                self.named_by_user.add(self.roles.pop(role))
        for role in ("time", "date"):
            if role in self.roles and is_whole_time(self.preview, self.roles[role]):
                kept = {role, "second", "millisecond", *calendar, *self.chosen}
                self.roles = {name: at for name, at in self.roles.items() if name in kept}

    def find_date(self) -> None:
        is_only_clock = self._holds("time", COLON_CLOCK)
        if self._holds("time", BARE_CLOCK) and not self.roles.keys() & {"date", "year"}:
            self._take("date", DATE_ALONE)
        if self.roles.keys() & {"date", "year"} or ("time" in self.roles and not is_only_clock):
            return
        whole_time = not is_only_clock and self._take("time", DATE_AND_CLOCK, DATE_ALONE)
        if not whole_time and not self._take("date", DATE_ALONE):
            raise column_advice.missing(self.preview, ["date" if is_only_clock else "time"], ())

    def find_clock(self) -> None:
        if not self._lacks("time") or "hour" in self.roles or not self._has_date_alone():
            return
        if self._take("time", COLON_CLOCK):
            return
        for at in self._unexplained():
            follows_date = at - 1 == self.roles.get("date", self.roles.get("day"))
            if role := suspected_clock(self.preview, at, follows_date):
                raise column_advice.maybe_part_of_time(self.preview, role, at)

    def find_parts(self) -> None:
        """Look at the column after the finest part that is known, and so on down."""
        for coarser, part in pairwise(TIME_PARTS):
            before = self._column_ending_with(coarser)
            if before is None or not self._lacks(part) or before + 1 >= len(self.preview.names):
                continue
            at, (short_names, greatest, telling) = before + 1, _PART_SIGNS[part]
            name, numbers = plain(self.preview.names[at]), self.preview.numbers(at, part)
            fits = len(numbers) and np.mean((numbers >= 0) & (numbers <= greatest)) > 0.7
            if not fits or (part != "second" and (numbers % 1 > 0).any()):
                continue
            is_free = at not in self.named_by_user and at not in self.roles.values()
            could_be_magnitude = name == "ms" and numbers.max() < 10
            # A few rows may well have small hours, minutes or seconds by chance.
            is_suspect = numbers.max() >= (1 if len(numbers) < 8 and greatest < 100 else telling)
            if is_free and name in short_names.split() and not could_be_magnitude:
                self.roles[part] = at
            elif at in self._unexplained() and is_suspect and not counts_up(numbers):
                raise column_advice.maybe_part_of_time(self.preview, part, at)

    def find_zone(self) -> None:
        for at in self._unexplained():
            name = plain(self.preview.names[at])
            is_sure = name in ("timezone", "tz") and self.preview.looks_like(at, r"\D+")
            is_named = name in ("timezone", "tz", "zone", "utcoffset")
            if is_sure or (is_named and self.preview.looks_like(at, ZONE)):
                self.roles["zone"] = at

    def refuse_date_of_unknown_zone(self) -> None:
        """Beside a local clock and a UTC clock, one plain date could belong to either."""
        names, date, time = self.preview.names, self.roles.get("date"), self.roles.get("time")
        if date is None or time is None or header_zone(names[date]):
            return
        after_date = date + 1
        if after_date == time or after_date == len(names):
            return
        is_other_clock = self.preview.looks_like(after_date, COLON_CLOCK)
        if is_other_clock and header_zone(names[after_date]) != header_zone(names[time]):
            raise InputError(
                f"{self.preview.path} has one date for clocks of two zones among "
                f"{column_advice.list_columns(self.preview)}; the date stands beside "
                f"{shorten(names[after_date])!r}, so read that clock with "
                f"{columns_setting({'date': names[date], 'time': names[after_date]})}, or if the "
                "date is the other clock's, add its zone to the date's name"
            )

    def _lacks(self, role: str) -> bool:
        return role not in self.roles and self.chosen.get(role) != NO_COLUMN

    def _holds(self, role: str, pattern: str) -> bool:
        return role in self.roles and self.preview.looks_like(self.roles[role], pattern)

    def _has_date_alone(self) -> bool:
        return self._holds("date", DATE_ALONE) or ("date" not in self.roles and "day" in self.roles)

    def _unexplained(self) -> list[int]:
        taken = self.named_by_user | set(self.roles.values())
        return [
            at
            for at, name in enumerate(self.preview.names)
            if at not in taken
            and role_of(name)[0] in ("", *TIME_ROLES)
            and not is_side_column(name)
        ]

    def _take(self, role: str, pattern: str, unless: str | None = None) -> bool:
        """Give a role to the one unexplained column that fits a pattern, if there is one."""
        looks_like = self.preview.looks_like
        fitting = [at for at in self._unexplained() if looks_like(at, pattern)]
        fitting = [at for at in fitting if not (unless and looks_like(at, unless))]
        fitting = [at for at in fitting if header_zone(self.preview.names[at]) == "utc"] or fitting
        if len(fitting) > 1:
            raise column_advice.rivals(self.preview, role, fitting)
        if fitting:
            self.roles[role] = fitting[0]
            logger.info("%s: column %d is read as the %s", self.preview.path, fitting[0] + 1, role)
        return bool(fitting)

    def _column_ending_with(self, part: str) -> int | None:
        """The column whose finest part of the time is this one."""
        text_role = "time" if "time" in self.roles else "date"
        if part in self.roles:
            is_decimal = (self.preview.numbers(self.roles[part], part) % 1 > 0).any()
            is_covered = text_role in self.roles and part in ("year", "month", "day")
            return None if is_decimal or is_covered else self.roles[part]
        endings = {"day": DATE_ALONE, "minute": TO_THE_MINUTE, "second": r".*\d:\d\d:\d\d"}
        if part in endings and self._holds(text_role, endings[part]):
            return self.roles[text_role] if part == "day" or "hour" not in self.roles else None
        return None
