"""The settings of `catalog_options` and `download`, checked before anything is read."""

import json
import math
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import month_label, parse_epoch

TIME_PARTS = ("year", "month", "day", "hour", "minute", "second", "millisecond")
TIME_ROLES = ("time", "date", *TIME_PARTS)
ANGLE_ROLES = ("longitude", "longitude_minutes", "latitude", "latitude_minutes")
ROLES = (*TIME_ROLES, *ANGLE_ROLES, "depth", "mag", "type", "id")
NO_COLUMN = "none"  # as the value of a role in `columns`: the file has no such column
DEPTH_UNITS = ("km", "m")
DATE_ORDERS = ("dmy", "mdy")


def setting(key: str, value: object = "") -> str:
    """How messages name a reading option, for users of the config and of the command line."""
    flag = "--" + key.replace("_", "-")
    if value is True:
        return f"catalog_options.{key}: true ({flag})"
    if isinstance(value, list):
        listed = json.dumps(value, ensure_ascii=False)
        return f"catalog_options.{key}: {listed} ({flag} {shlex.join(map(str, value))})"
    if value == "":
        return f"catalog_options.{key} ({flag})"
    return f"catalog_options.{key}: {value} ({flag} {value})"


def columns_setting(columns: Mapping[str, str]) -> str:
    """How messages suggest columns, quoted so that either form can be pasted as it stands."""
    flag = shlex.quote(",".join(f"{role}={name}" for role, name in columns.items()))
    block = ", ".join(
        f"{role}: {json.dumps(name, ensure_ascii=False)}" for role, name in columns.items()
    )
    return f"catalog_options.columns: {{{block}}} (--columns {flag})"


def current_epoch() -> int:
    return parse_epoch(f"{datetime.now(UTC):%Y-%m}")


@dataclass(frozen=True)
class ReadOptions:
    """What a file leaves open. None means: take it from the file, or refuse if that is unsafe."""

    columns: Mapping[str, str | int] = field(default_factory=dict)
    depth_unit: str | None = None
    fixed_depth_km: float | None = None
    date_order: str | None = None
    time_zone: str | None = None
    encoding: str | None = None
    skip_unreadable: bool = False
    earthquake_types: Sequence[str] = ()
    other_types: Sequence[str] = ()
    placeholder_magnitudes: Sequence[float] | None = None
    lulls_are_real: bool = False

    def __post_init__(self) -> None:
        for role in self.columns:
            if role not in ROLES:
                raise InputError(f"{setting('columns')} has {role!r}; use {', '.join(ROLES)}")
        names = [name for role, name in self.named_columns.items() if role != "date"]
        for name in set(names) - {NO_COLUMN}:
            if names.count(name) > 1:
                raise InputError(f"{setting('columns')} gives {name!r} two roles; correct one")
        for key, allowed in (("depth_unit", DEPTH_UNITS), ("date_order", DATE_ORDERS)):
            if getattr(self, key) not in (None, *allowed):
                raise InputError(f"{setting(key)} must be {' or '.join(allowed)}")
        for key in ("earthquake_types", "other_types", "placeholder_magnitudes"):
            if not isinstance(getattr(self, key), list | tuple | None):
                raise InputError(f"{setting(key)} must be a list")
        if self.fixed_depth_km is not None and not -10 <= self.fixed_depth_km <= 800:
            raise InputError(f"{setting('fixed_depth_km')} must lie between -10 and 800")
        try:
            b"a".decode(self.encoding or "utf-8", errors="replace")
        except (LookupError, ValueError):
            raise InputError(
                f"{setting('encoding', self.encoding)} is unknown; use a name such as cp1251"
            ) from None
        self.zone()

    @property
    def named_columns(self) -> dict[str, str]:
        """`columns` with positions as text, as the command line gives them."""
        return {role: str(name).strip() for role, name in self.columns.items()}

    def zone(self) -> tzinfo | None:
        """The zone of times that state none; None for UTC."""
        if self.time_zone is None:
            return None
        try:
            if match := re.fullmatch(r"(?:UTC)?([+-])(\d\d?)(?::([0-5]\d))?", str(self.time_zone)):
                offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
                return timezone(-offset if match[1] == "-" else offset)
            return ZoneInfo(str(self.time_zone))
        except (KeyError, ValueError, OSError):
            raise InputError(
                f"{setting('time_zone', self.time_zone)} is unknown; write Asia/Tokyo or UTC+09:00"
            ) from None


@dataclass(frozen=True)
class DownloadOptions:
    """What to ask of an event service, and how patiently. The defaults are the paper's input."""

    box: Sequence[float] = (-130, -110, 30, 50)
    start: str | int = "1980-01"
    end: str | int = "2019-10"
    min_magnitude: float | None = None
    folder: str = "results/downloads"
    retries: int = 6
    pause_seconds: float = 0.6
    timeout_seconds: float = 120

    def __post_init__(self) -> None:
        self.region()
        self.span()
        if self.min_magnitude is not None and not math.isfinite(self.min_magnitude):
            raise InputError("download.min_magnitude must be a number, or null for all magnitudes")
        if not (self.retries >= 0 and 0 <= self.pause_seconds < math.inf):
            raise InputError("download.retries and download.pause_seconds must be 0 or more")
        if not 0 < self.timeout_seconds < math.inf:
            raise InputError("download.timeout_seconds must be more than 0")

    def region(self) -> Box:
        """The box, at every depth."""
        if len(self.box) != 4:
            raise InputError(f"download.box is four numbers, W E S N, not {list(self.box)}")
        try:
            return Box.parse([*self.box, -10, 800])
        except InputError:
            raise InputError(
                f"download.box {list(self.box)} is inverted or off the globe; the order is W E S N"
            ) from None

    def span(self) -> tuple[int, int]:
        """The first and last epoch, of which none lies wholly in the future."""
        try:
            first, last = parse_epoch(self.start), parse_epoch(self.end)
        except InputError as error:
            raise InputError(f"download.start or download.end: {error}") from None
        if first > min(last, current_epoch()):
            limit = f"its end, {self.end}" if first > last else "today"
            raise InputError(
                f"the download's start, {self.start}, is after {limit}; set both months"
            )
        return first, min(last, current_epoch())

    def query(self) -> dict[str, Any]:
        """What is asked for, in one spelling."""
        start, end = map(month_label, self.span())
        box = self.region().edges[:4]
        return {"box": box, "start": start, "end": end, "min_magnitude": self.min_magnitude}


Options = TypeVar("Options", ReadOptions, DownloadOptions)


def options_from(kind: type[Options], block: Options | Mapping[str, Any] | None) -> Options:
    """Options from their block of the config, in which any key may be absent."""
    if isinstance(block, kind):
        return block
    name = "catalog_options" if kind is ReadOptions else "download"
    if not isinstance(block, Mapping | None):
        raise InputError(f"{name} must be a block of keys and values, not {block!r}")
    known = [item.name for item in fields(kind)]
    for key in block or {}:
        if key not in known:
            raise InputError(f"{name} has no key {key!r}; its keys are {', '.join(known)}")
    try:
        return kind(**{key: value for key, value in (block or {}).items() if value is not None})
    except TypeError:
        raise InputError(f"{name} holds a value of the wrong type; see config.yaml") from None
