"""What each column of a table of predictions stands for, and which are in doubt."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise, product

from gprl.catalog.files.column_names import is_side_column, plain, role_of
from gprl.catalog.files.preview import is_filled
from gprl.catalog.files.zones import is_zone_word, words_of

STARTS = ("month", "start", "date", "time", "issued")  # any of these says when a row begins
LENGTHS = ("end", "duration", "days")
OF_TIME = (*STARTS, "year", "day", *LENGTHS)
PLACE, CELL_EDGES = ("longitude", "latitude"), ("west", "east", "south", "north")
_OF_BOTH = (*OF_TIME, *PLACE, "simulation", "depth")
ALARM_ROLES = (*_OF_BOTH, "radius", "alarm", "mag")
SCORE_ROLES = (*_OF_BOTH, "score", *CELL_EDGES, "tile", "bottom", "mag_low", "mag_high", "mask")

YES_OR_NO = {
    **dict.fromkeys(("1", "1.0", "1,0", "true", "t", "yes", "y", "on"), True),
    **dict.fromkeys(("0", "0.0", "0,0", "false", "f", "no", "n", "off"), False),
}


def _joined(*parts: str) -> str:
    """Every name that takes one word from each part. A `-` stands for no word."""
    return " ".join("".join(each).replace("-", "") for each in product(*map(str.split, parts)))


def _either_way(one: str, other: str) -> str:
    return f"{_joined(one, other)} {_joined(other, one)}"


_PREDICTED = "predicted pred forecast expected"
_OF_AN_ALARM = "- target forecast prediction predicted valid alarm alert window period tip"
_WHEN, _MAG = "- date time month day datetime", "mag magnitude"
_AXES = {"longitude": "lon long longitude", "latitude": "lat latitude"}
# Names before a "|" beat those after it. A catalog's own names for these roles come last.
_NAMES = {
    "month": _joined("target forecast prediction predicted valid", "month")
    + " | month | yearmonth yyyymm",
    "date": _joined("forecast prediction predicted alarm alert", "date day time"),
    "issued": _either_way("issue issued", f"{_WHEN} at on") + " dateofissue",
    "start": _joined(_OF_AN_ALARM, "start begin from", _WHEN)
    + f" {_joined('date time month t', 'start begin from')}"
    + f" {_joined('target valid', 'date day time')} | t0 tmin since onset",
    "end": _joined(_OF_AN_ALARM, "end stop to until", _WHEN)
    + f" {_joined('date time month t', 'end stop to until')} | t1 tmax expires expiry expirydate",
    "duration": _joined(_OF_AN_ALARM, "duration", "- in", "- h hours d days weeks months years"),
    "days": _joined("- n valid validfor alarm window", "days"),
    **{
        role: _either_way(f"center centre cell {_PREDICTED}", names)
        for role, names in _AXES.items()
    },
    "radius": _joined(
        "- alarm circle search", "radius", "- in", "- km m mi miles deg degree degrees"
    )
    + " rkm radkm",
    "alarm": _joined("- is has in", "alarm alert alarmed")
    + " alarmflag warning tip active prediction predicted pred forecast",
    "mag": _either_way(_PREDICTED, f"{_MAG} m mw") + " | predicted",
    "score": "score alarmscore riskscore probability prob p proba likelihood rate rates rateperday"
    " expectedrate expectedevents expected lambda forecast risk value",
    "west": _either_way(_AXES["longitude"], "0 min") + " west",
    "east": _either_way(_AXES["longitude"], "1 max") + " east",
    "south": _either_way(_AXES["latitude"], "0 min") + " south",
    "north": _either_way(_AXES["latitude"], "1 max") + " north",
    "tile": "tile quadkey",
    "depth": _either_way("depth", "0 min"),
    "bottom": _either_way("depth", "1 max"),
    "mag_low": _either_way(_MAG, "0 min"),
    "mag_high": _either_way(_MAG, "1 max"),
    "mask": "flag mask inregion",
    "simulation": "catalogid simulation simulationid simid realization realisation",
}
_RANKS = {
    role: {name: rank for rank, group in enumerate(names.split("|")) for name in group.split()}
    for role, names in _NAMES.items()
}
_CATALOG_RANK = 10
# These name a month only if no other column gives the time: `target` is often a label.
_LAST_RESORTS = ("target", "epoch", "period")

# Names, as words with blanks between, that are not sure enough to be read, or to be passed over.
_HINTS = {
    "longitude": r".*\b(lon|lng|longitude|long$|(true|pred|obs)lon)\b.*",
    "latitude": r".*\b(lat|latitude|(true|pred|obs)lat)\b.*",
    "end": r"(.* )?(end|ends|until|expir\w*|deadline)( .*)?",
    "duration": r"(\w+ )?(horizon|window|length|validity|hours|weeks|months|years)( \w+)?",
    "radius": r"(\w+ )?(r|radi(us|i)|dist|distance|range|buffer|reach)( km| m| miles| deg)?",
}
_MAY_MATTER = re.compile(
    r"(start|begin|valid|date|time|day|week|month|year|lead|radi|diam|dist|prob|score|rate|confid"
    r"|level|alarm|alert|mag|model|method|status|threshold|polygon|geometry|wkt).*"
)
_HARMLESS = re.compile(
    r"ids?|no|nr|number|index|row|unnamed|notes?|comments?|remarks?|names?|colou?rs?|places?"
    r"|regions?|authors?|sources?|description|depths?"
)


def claims(names: Sequence[str], roles: Collection[str]) -> dict[str, list[int]]:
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
            spellings = [plain(name)] if role in PLACE else [plain(bare)]
            spellings += [zoneless] * (role in OF_TIME and not re.search(r"\d$", bare))
            if known := [own[each] for each in spellings if each in own]:
                ranks.setdefault(role, {})[at] = known[0]
            elif role == as_in_catalogs:
                ranks.setdefault(role, {})[at] = 0 if role in PLACE else rank + _CATALOG_RANK
    if "month" in roles and not ranks.keys() & STARTS:
        resorts = [at for at, name in enumerate(names) if plain(name) in _LAST_RESORTS]
        ranks |= {"month": dict.fromkeys(resorts, 0)} if resorts else {}
    return {
        role: [at for at, rank in own.items() if rank == min(own.values())]
        for role, own in ranks.items()
    }


def magnitude_bins(names: Sequence[str]) -> dict[float, int]:
    """The columns that are named by rising magnitudes, as floatCSEP's are, by those magnitudes."""
    matches = (re.fullmatch(r"(?i)\s*(?:m|mag)?_?(\d\d?(?:[.,]\d+)?)\s*", name) for name in names)
    bins = [(float(each[1].replace(",", ".")), at) for at, each in enumerate(matches) if each]
    are_bins = all(low < high < 12 for (low, _), (high, _) in pairwise(bins))
    return dict(bins) if are_bins else {}


def is_yes_or_no(values: Sequence[str]) -> bool:
    """Whether most of the cells that are filled say yes or no."""
    answers = [cell.strip().lower() in YES_OR_NO for cell in values if is_filled(cell)]
    return 2 * sum(answers) > len(answers)


def hinted_role(name: str, values: Sequence[str]) -> str:
    """The role that a column which was not read may have after all, or ""."""
    words = words_of(name)
    if not _is_telling(words, values) or (is_side_column(name) and "duration" not in words):
        return ""
    if claims([name], ["score"]):
        return "score"
    if hinted := [role for role, hint in _HINTS.items() if re.fullmatch(hint, " ".join(words))]:
        return hinted[0]
    says_no = any(YES_OR_NO.get(cell.strip().lower()) is False for cell in values)
    is_outcome = not {"observed", "actual", "true", "truth", "hit"}.isdisjoint(words)
    return "alarm" if says_no and is_yes_or_no(values) and not is_outcome else ""


def may_matter(name: str, values: Sequence[str]) -> bool:
    """Whether a column with no likely role is worth a warning."""
    words, filled = words_of(name), filter(is_filled, values)
    has_numbers = all(re.match(r"\W*\d", cell) for cell in filled)
    return _is_telling(words, values) and (has_numbers or any(map(_MAY_MATTER.fullmatch, words)))


def _is_telling(words: Sequence[str], values: Sequence[str]) -> bool:
    return bool(words) and any(map(is_filled, values)) and not any(map(_HARMLESS.fullmatch, words))
