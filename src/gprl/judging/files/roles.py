"""What each column of a table of predictions stands for, and which others deserve a warning."""

import re
from collections.abc import Mapping, Sequence
from itertools import product

from gprl.catalog.files.column_names import plain, role_of
from gprl.catalog.files.preview import is_filled
from gprl.catalog.files.zones import is_zone_word, words_of

_OF_TIME = ("month", "year", "day", "date", "time", "start", "end")
_OF_BOTH = (*_OF_TIME, "longitude", "latitude", "simulation")
STARTS = {"start", "month", "date", "time"}  # any of these says when a row begins
CELL_EDGES = ("west", "east", "south", "north")
ALARM_ROLES = (*_OF_BOTH, "radius", "alarm", "mag", "depth")
SCORE_ROLES = (*_OF_BOTH, "score", *CELL_EDGES, "depth", "mag_low", "mag_high", "mask")
CSEP_HEADER = "lon_0 lon_1 lat_0 lat_1 depth_0 depth_1 mag_0 mag_1 rate flag"

YES_OR_NO = {
    **dict.fromkeys(("1", "1.0", "1,0", "true", "t", "yes", "y", "on"), True),
    **dict.fromkeys(("0", "0.0", "0,0", "false", "f", "no", "n", "off"), False),
}


def _joined(*parts: str) -> str:
    """Every name that takes one word from each part. A `-` stands for no word."""
    return " ".join("".join(each).replace("-", "") for each in product(*map(str.split, parts)))


def _edge(axis: str, numbered: str, end: str) -> str:
    return f"{_joined(axis, f'{numbered} {end}')} {_joined(end, axis)}"


_FORECAST = "target forecast prediction predicted valid"
_OF_AN_ALARM = f"- {_FORECAST} alarm alert window period tip"
_LON, _LAT, _MAG = "lon long longitude", "lat latitude", "mag magnitude"
# Names before a "|" beat those after it. A catalog's own names for these roles come last.
_NAMES = {
    "month": _joined(_FORECAST, "month") + " | month | yearmonth yyyymm",
    "date": _joined(_FORECAST, "date day time") + " alarmdate alertdate",
    "start": _joined(_OF_AN_ALARM, "start begin from", "- date time month day datetime")
    + f" {_joined('date time month t', 'start begin from')} | t0 tmin since onset",
    "end": _joined(_OF_AN_ALARM, "end stop to until", "- date time month day datetime")
    + f" {_joined('date time month t', 'end stop to until')} | t1 tmax expires expiry expirydate",
    "longitude": f"| {_joined('center centre cell', _LON)} {_joined(_LON, 'center centre')}",
    "latitude": f"| {_joined('center centre cell', _LAT)} {_joined(_LAT, 'center centre')}",
    "radius": _joined(
        "- alarm circle search", "radius", "- in", "- km m mi miles deg degree degrees"
    )
    + " rkm radkm",
    "alarm": _joined("- is has in", "alarm alert alarmed")
    + " alarmflag | warning tip active | prediction predicted pred forecast",
    "mag": _joined("predicted pred expected forecast", f"{_MAG} m mw")
    + f" {_joined(f'{_MAG} m', 'pred predicted')} | predicted",
    "score": "score alarmscore riskscore | probability prob p proba likelihood"
    " | rate rates rateperday expectedrate expectedevents expected lambda | forecast risk value",
    "west": _edge(_LON, "0", "min") + " west",
    "east": _edge(_LON, "1", "max") + " east",
    "south": _edge(_LAT, "0", "min") + " south",
    "north": _edge(_LAT, "1", "max") + " north",
    "depth": _edge("depth", "0", "min"),
    "mag_low": _edge(_MAG, "0", "min"),
    "mag_high": _edge(_MAG, "1", "max"),
    "mask": "flag mask",
    "simulation": "catalogid simulation simulationid simid realization realisation",
}
_RANKS = {
    role: {name: rank for rank, group in enumerate(names.split("|")) for name in group.split()}
    for role, names in _NAMES.items()
}
_RANKS["longitude"]["longitude"] = _RANKS["latitude"]["latitude"] = 0
_CATALOG_RANK = 10
# These name a month only if no other column gives the time: `target` is often a label.
_LAST_RESORTS = ("target", "epoch", "period")

_MAY_MATTER = re.compile(
    r"(start|begin|end|until|expir|valid|issue|date|time|day|week|month|year|duration|horizon"
    r"|window|lead|radi|dist|prob|score|rate|confid|level|alarm|alert|mag|model|method|status"
    r"|threshold|lon|lat|polygon|geometry|wkt).*"
)
_HARMLESS = re.compile(
    r"ids?|no|nr|number|index|row|unnamed|notes?|comments?|remarks?|names?|colou?rs?|places?"
    r"|regions?|authors?|sources?|description|depths?"
)


def claims(names: Sequence[str], roles: Sequence[str]) -> dict[str, list[int]]:
    """For each of `roles` that some column names, the columns with the best claim to it."""
    ranks: dict[str, dict[int, int]] = {}
    for at, name in enumerate(names):
        if len(name) > 200:
            continue
        bare = re.sub(r"[(\[].*", "", name) if "radius" not in name.lower() else name
        zoneless = "".join(word for word in words_of(bare) if not is_zone_word(word))
        as_in_catalogs, rank = role_of(name)
        for role in roles:
            own = _RANKS.get(role, {})
            spellings = [plain(name)] if role in ("longitude", "latitude") else [plain(bare)]
            spellings += [zoneless] * (role in _OF_TIME and not re.search(r"\d$", bare))
            if known := [own[each] for each in spellings if each in own]:
                ranks.setdefault(role, {})[at] = known[0]
            elif role == as_in_catalogs:
                is_place = role in ("longitude", "latitude")
                ranks.setdefault(role, {})[at] = rank + (0 if is_place else _CATALOG_RANK)
    if "month" in roles and not STARTS & set(ranks):
        resorts = [at for at, name in enumerate(names) if plain(name) in _LAST_RESORTS]
        ranks |= {"month": dict.fromkeys(resorts, 0)} if resorts else {}
    return {
        role: [at for at, rank in own.items() if rank == min(own.values())]
        for role, own in ranks.items()
    }


def without_rival_times(found: Mapping[str, int], names: Sequence[str]) -> dict[str, int]:
    """Of several columns that could say when a row holds, keep those that do."""
    has = set(found)
    if "start" in has and ("end" in has or not has & {"month", "date", "time"}):
        kept = {"start", "end"}
    elif "month" in has and not ("date" in has and _names_a_forecast(names[found["date"]])):
        kept = {"month", "year", "day", "end"}
    elif "start" in has and plain(names[found["start"]]) != "from":
        kept = {"start"}
    else:
        kept = {"date", "time", "end"}
    return {role: at for role, at in found.items() if role in kept or role not in _OF_TIME}


def is_yes_or_no(values: Sequence[str]) -> bool:
    """Whether most of the cells that are filled say yes or no."""
    answers = [cell.strip().lower() in YES_OR_NO for cell in values if is_filled(cell)]
    return 2 * sum(answers) > len(answers)


def may_matter(name: str, values: Sequence[str]) -> bool:
    """Whether a column that was not read could change what the rows mean."""
    words, filled = words_of(name), [cell for cell in values if is_filled(cell)]
    if not filled or not words or any(map(_HARMLESS.fullmatch, words)):
        return False
    has_numbers = all(re.match(r"\W*\d", cell) for cell in filled)
    return any(map(_MAY_MATTER.fullmatch, words)) or has_numbers or is_yes_or_no(filled)


def _names_a_forecast(name: str) -> bool:
    return plain(name).startswith(tuple(_FORECAST.split()))
