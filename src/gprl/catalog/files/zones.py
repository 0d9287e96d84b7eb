"""Time zones: the one that a header or a cell states, and the conversion to UTC."""

import re
import unicodedata
from datetime import datetime, timedelta, tzinfo

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells, shorten
from gprl.catalog.options import TIME_ROLES, ReadOptions, setting
from gprl.core.errors import InputError

LOCAL = "local time"

# Hours east of UTC, for the names that have one meaning all year and everywhere.
_OFFSETS = {
    **dict.fromkeys(("utc", "gmt", "ut", "z"), 0.0),
    **{"jst": 9, "kst": 9, "wit": 9, "wita": 8, "wib": 7, "pht": 8, "hkt": 8, "sgt": 8, "bjt": 8},
    **{"nzst": 12, "nzdt": 13, "aest": 10, "aedt": 11, "awst": 8, "npt": 5.75, "pkt": 5, "trt": 3},
    **{"cest": 2, "eest": 3, "pdt": -7, "mdt": -6, "edt": -4, "akst": -9, "akdt": -8, "hst": -10},
}
# Names that several zones share, or that people also write for summer time.
_UNCLEAR = r"[abcegimp]st|[cew]et|cdt|msk|mez|tsi"
_LOCAL_WORDS = r"local[e]?|lokal|lokalzeit|ortszeit|lt|yerel|beijing"
_LOCAL_WORDS += r"|pacific|mountain|central|eastern|western|atlantic|alaskan?|hawaii(an)?|[cemp]t"
# What may stand in brackets after a time's name and be no zone: a format, a unit or a qualifier.
_NO_ZONE = re.compile(
    r"([ymdhnstfj]|aa|mi)+|tuc?|iso|rfc|unix|posix|epoch|since|in|of|the|at|and|decimal|frac\w*|format|am|pm"
    r"|(milli|micro|nano|m)?sec(ond)?s?|[muµμn]s|min(ute)?s?|h(ou)?rs?|days?|months?|y(ea)?rs?|date"
    r"|time|origin|event|hypo\w*|centroid|relocated|revised|julian|universal|coordinated|greenwich"
    r"|mean|zulu|string|text"
)
_UTC_WITH_OFFSET = re.compile(r"(?:utc|gmt) ?([+-]) ?(\d\d?)(?:[:.]?([0-5]\d))?(?![\d.])")
_ZONE_WORD = re.compile("|".join([*_OFFSETS, _UNCLEAR, _LOCAL_WORDS]))


def words_of(name: str) -> list[str]:
    """The words of a column's name in lower case, also where only a capital parts them."""
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name))
    return re.findall(r"[^\W\d_]+", name.casefold())


def is_zone_word(word: str) -> bool:
    return bool(_ZONE_WORD.fullmatch(word))


def header_zone(name: str) -> str:
    """The zone that a time column's name states, such as `utc`, `utc+8` or `jst`; else ""."""
    if match := _UTC_WITH_OFFSET.search(name.casefold()):
        return match[0]
    for word in words_of(name):
        word = re.sub(r"^(origin|date|time)+|(date|time)+$", "", word)  # as in localtime
        if word.startswith("utc") or word.endswith("utc") or _OFFSETS.get(word) == 0:
            return "utc"
        if is_zone_word(word):
            return LOCAL if re.fullmatch(_LOCAL_WORDS, word) else word
    remark = " ".join(re.findall(r"[(\[](.*)[)\]]", name))
    if offset := re.fullmatch(r"[+-]\d\d?(:?[0-5]\d)?", remark.strip()):
        return f"utc{offset[0]}"
    named_in_brackets = not all(map(_NO_ZONE.fullmatch, words_of(remark)))
    # Agencies that head their columns in Chinese, Japanese or Korean publish local times.
    east_asian = re.search(r"[\u4e00-\u9fff\uac00-\ud7af]", name)
    return LOCAL if named_in_brackets or east_asian else ""


def says_local_time(title: str) -> bool:
    """Whether a line above a header says that the times below are not in UTC."""
    found = re.search(r"(?i)local\s+time|\btime\s?zone.{,30}|\btimes?\s+(are|is|in)\b.{,20}", title)
    is_utc = re.search(r"(?i)\b(utc|gmt)\b(?! ?[+-])", title)
    return bool(found and not is_utc and header_zone(found[0]) not in ("", "utc"))


def to_utc(
    cells: Cells, role: str, times: np.ndarray, zones: pd.Categorical, options: ReadOptions
) -> np.ndarray:
    """A cell's own zone counts first, then the format's or the header's, then the user's."""
    dated = ~np.isnat(times)
    if "zone" in cells.table and _zone_of_headers(cells) in ("", LOCAL):
        beside = (
            cells.table["zone"]
            .str.strip()
            .str.lower()
            .str.replace(r"^([+-])", r"utc\1", regex=True)
        )
        zones = pd.Categorical(np.where(zones == "", beside, zones))
    for code, cell_zone in enumerate(zones.categories):
        if not (rows := dated & (zones.codes == code)).any():
            continue
        zone = cell_zone or cells.standard_zone or _zone_of_headers(cells)
        if (offset := _fixed_offset(zone)) is not None:
            np.subtract(times, np.timedelta64(offset), out=times, where=rows)
        elif (chosen := options.zone()) is not None:
            cells.used_settings.add("time_zone")
            times[rows] = _from_zone(times[rows], chosen, cell_zone)
        elif zone:
            row = int(np.argmax(rows))
            raise InputError(
                f"{cells.where(row)}: {cells.quote(role, row)} is in "
                f"{zone if zone == LOCAL else zone.upper()}, whose offset from UTC is not certain; "
                f"set {setting('time_zone')} to a zone such as Asia/Kolkata, UTC+08:00 or UTC"
            )
        else:
            cells.remarks.append(
                "times that state no zone are taken as UTC; "
                f"if they are local, set {setting('time_zone')}"
            )
    lost = dated & np.isnat(times)
    cells.reject(lost, role, f"occurs twice or never, as clocks change in {options.time_zone}")
    return times


def _zone_of_headers(cells: Cells) -> str:
    names = [cells.headers[role] for role in TIME_ROLES if role in cells.headers]
    stated = {header_zone(name): name for name in names if header_zone(name)}
    if len(stated) > 1 and "utc" not in stated:
        stated.pop(LOCAL, None)  # another column says which local time it is
    if len(stated) > 1:
        raise InputError(
            f"{cells.path}: {' and '.join(shorten(name, 200) for name in stated.values())} are in "
            f"different zones; name a date and a time of one zone with {setting('columns')}"
        )
    return next(iter(stated), "")


def _fixed_offset(zone: str) -> timedelta | None:
    if match := _UTC_WITH_OFFSET.fullmatch(zone):
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return -offset if match[1] == "-" else offset
    return timedelta(hours=_OFFSETS[zone]) if zone in _OFFSETS else None


def _from_zone(times: np.ndarray, zone: tzinfo, abbreviation: str) -> np.ndarray:
    """UTC from times in `zone`. An abbreviation of its own, such as PST, holds in any season."""
    for month in (1, 7):
        season = datetime(times.max().item().year, month, 1, tzinfo=zone)
        if abbreviation and (season.tzname() or "").lower() == abbreviation:
            return times - np.timedelta64(season.utcoffset())
    local = pd.DatetimeIndex(times).tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
    return local.tz_convert(None).to_numpy(dtype="M8[us]")
