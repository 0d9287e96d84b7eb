"""The names by which catalogs head their columns, and the role that each stands for."""

import re
import unicodedata
from functools import lru_cache

from gprl.catalog.files.zones import is_zone_word, words_of
from gprl.catalog.options import TIME_ROLES

KM_WORDS = ("km", "kms", "kilometers", "kilometres", "千米", "公里", "км")
METRE_WORDS = ("m", "meters", "metres")

_UTC = "utc gmt ut"
_DEGREES = "deg degree degrees dd decimaldegrees wgs84"
_SCALES = "mw ml md mb ms mwg mlv mlh mj mjma"

# For each role: its names, and the endings that may follow them. Names before a "|" beat those
# after it. An ending that changes the meaning (W, S, ft) is absent on purpose.
_NAMES = {
    "time": (
        "origintime datetime dateandtime eventtime timestring isotime utcdatetime origindatetime"
        " 发震时刻 地震時間 地震の発生時刻 | time utctime otime yyyymmddhhmmss"
        " | timestamp hhmmss hhmmssss hhmmsssss hhmm hrmn hora heure zeit ora saat 时间 時刻",
        _UTC,
    ),
    "date": (
        "date origindate eventdate utcdate yyyymmdd yyymmdd fecha datum tarih 日期 地震の発生日",
        _UTC,
    ),
    "year": ("year yr yyyy ano anno annee jahr 年 | decimalyear decyear", _UTC),
    "month": ("month mo mon mes mese mois monat 月", _UTC),
    "day": ("day dy dd da dia giorno jour 日", _UTC),
    "hour": ("hour hours hr hrs hh ho stunde 时 時", _UTC),
    "minute": ("minute minutes min mins mi mn minuto minuti 分", _UTC),
    "second": ("second seconds sec secs ss segundo secondi seconde sekunde 秒 | se", _UTC),
    "millisecond": ("millisecond milliseconds msec millis", _UTC),
    "longitude": (
        "longitude longtitude longitud longitudine boylam bujur 经度 經度 経度 долгота"
        " | lon long lng evlo",
        f"{_DEGREES} e east dege degreese degreeseast",
    ),
    "latitude": (
        "latitude latitud latitudine enlem lintang 纬度 緯度 широта | lat evla",
        f"{_DEGREES} n north degn degreesn degreesnorth",
    ),
    "depth": (
        "depth focaldepth hypocentraldepth depthofhypocenter profundidad profundidade profondeur"
        " profondita tiefe derinlik kedalaman 深度 震源深度 深さ глубина | dep evdp prof",
        " ".join(f"{unit} in{unit}" for unit in KM_WORDS + METRE_WORDS),
    ),
    "mag": (
        "mag magnitude magnitud magnitudo prefmag preferredmagnitude buyukluk 震级 規模 магнитуда"
        " | m | " + " ".join(f"{scale} mag{scale} magnitude{scale}" for scale in _SCALES.split()),
        "",
    ),
    "type": ("eventtype evtype etype et | type", ""),
    "id": ("eventid evid publicid | id unid", ""),
    "mag_type": ("magtype magnitudetype", ""),
    "status": ("status", ""),
    "preferred": ("preferred ispreferred pref", ""),
    "updated": ("updated", ""),
    "catalog_id": ("catalogid", ""),
}
_RANKED = {
    name + ending: (role, rank)
    for role, (names, endings) in _NAMES.items()
    for rank, group in enumerate(names.split("|"))
    for name in group.split()
    for ending in ["", *endings.split()]
}
_RANK_WITH_REMARK = 3  # "Depth" beats "Depth (relocated)"
_TIME_QUALIFIERS = ("origin", "event", "origen", "of", "de")  # as in origin_second
_BRACKETS = re.compile(r"[(\[].*[)\]]")
# Words by which a column is about one of the quantities, and is not that quantity.
_ABOUT = re.compile(
    r"err.*|unc.*|sigma|std|sd|type|source|author|updated?|created|creation|modif.*|duration"
)


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """A name without case, accents, spaces or punctuation."""
    name = name.replace("º", "°")  # typed for degrees, but otherwise taken for the letter o
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


@lru_cache(maxsize=4096)
def role_of(name: str) -> tuple[str, int]:
    """The role that a name stands for, or "", and its rank among that role's names: 0 is best."""
    if plain(name) in _RANKED:
        return _RANKED[plain(name)]
    if len(name) > 200 or is_side_column(name):
        return "", 0
    bare = _BRACKETS.sub("", unicodedata.normalize("NFKC", name))
    words = words_of(bare)
    core = [word for word in words if not is_zone_word(word) and word not in _TIME_QUALIFIERS]
    if core != words:
        role, rank = _RANKED.get(plain("".join(core)), ("", 0))
        return (role, rank) if role in TIME_ROLES else ("", 0)
    role, rank = _RANKED.get(plain(bare), ("", 0))
    if role in ("longitude", "latitude"):  # here a remark may reverse the sign or change the unit
        return "", 0
    return role, rank + _RANK_WITH_REMARK


def is_side_column(name: str) -> bool:
    """Whether a name speaks of an error, a source or a revision rather than of the event."""
    return "±" in name or any(map(_ABOUT.fullmatch, words_of(name)))
