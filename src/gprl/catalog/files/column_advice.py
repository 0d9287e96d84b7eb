"""Refusals about columns, which show the candidates in full and the setting that picks one."""

import re
from collections.abc import Collection, Sequence

from gprl.catalog.files.cells import shorten
from gprl.catalog.files.column_names import is_side_column, plain, role_of
from gprl.catalog.files.preview import Preview
from gprl.catalog.files.zones import words_of
from gprl.catalog.options import NO_COLUMN, columns_setting, setting
from gprl.core.errors import InputError

_LONGEST_NAME, _MOST_COLUMNS = 200, 150
# For each role: a word of its columns' names, or else a whole name; and the range of its values.
_LIKENESS = {
    "longitude": (r"(lng|long?)(it\w*|deg|dd|[ew])?", "x", -360, 360),
    "latitude": (r"lat(it\w*|deg|dd|[ns])?", "y", -90, 90),
    "depth": (r"(dep|dpth|depth\w*|prof|prof[ou]nd\w*)(k?m)?", "[zh](k?m)?", -100, 800_000),
    "mag": (r"mag(n|nit\w*|m?[bdlsw])?|m[bcdlsw][a-z]?", "x?m[hjnv]?", -10, 10),
}
_PREFIX = "(?:ev|event|eq|epi|hypo?|orig|origin|pref|geo|[cdegnoqswxy])?"  # as in `evlat`
_COUNT = re.compile(r"nsta?|n?obs|count|num.*|stations?|res.*|diff.*")  # as in `magNst`
# Text in another code page, read as cp1252 or UTF-8: stray symbols, or a run of accented letters.
_GARBLED = re.compile(r"[\ufffd\u0192\u2020\u2021\u2030¡-©«-¯¶»-¿]|[À-ÿ]{3}")


def no_such_column(preview: Preview, name: str) -> InputError:
    return InputError(
        f"{preview.path} has no column {name!r}, which {setting('columns')} names; "
        f"its columns are {list_columns(preview)}{encoding_hint(preview.names)}"
    )


def missing(preview: Preview, roles: Sequence[str], taken: Collection[int]) -> InputError:
    """For roles that no column has. `taken` holds the columns that have another."""
    guesses = {}
    for role in roles:
        likely = [at for at in _lookalikes(preview, role) if at not in taken]
        guesses[role] = reference(preview, _fullest(preview, role, likely)) if likely else "NAME"
    what = " or ".join("magnitude" if role == "mag" else role for role in roles)
    cure = f"name or number {'it' if len(roles) == 1 else 'them'}, as in {columns_setting(guesses)}"
    if "time" in roles:
        cure += ", or name its parts, from year to second"
    if "depth" in roles:
        cure += f", or give all events one depth with {setting('fixed_depth_km')}"
    return InputError(
        f"{preview.path} has no {what} column among {list_columns(preview)}; "
        f"{cure}{encoding_hint(preview.names)}"
    )


def rivals(preview: Preview, role: str, positions: Sequence[int]) -> InputError:
    """For a role to which several columns have an equal claim."""
    positions = sorted({*positions, *_lookalikes(preview, role)})
    listed = " or ".join(_shown(preview.names[at]) for at in positions)
    best = _fullest(preview, role, positions)
    counts = {_count_filled(preview, role, at) for at in positions}
    why = ", which has the most values" if len(counts) > 1 else ""
    return InputError(
        f"{preview.path}: {listed} could be the {role} column; choose one, as in "
        f"{columns_setting({role: reference(preview, best)})}{why}"
    )


def maybe_part_of_time(preview: Preview, role: str, at: int) -> InputError:
    """For a column that its name does not explain, and whose values would fit into the time."""
    examples = ", ".join(shorten(value) for value in preview.values(at)[:3])
    what = {"time": "time of day", "date": "date"}.get(role, f"{role}s")
    return InputError(
        f"{preview.path}: {_shown(preview.names[at]) or f'column {at + 1}'} ({examples}) looks "
        f"like the {what} of the origin time; if it is, set "
        f"{columns_setting({role: reference(preview, at)})}, and if not, {role}={NO_COLUMN}"
    )


def list_columns(preview: Preview) -> str:
    """Every column with its position, its name and its first value."""
    first = next((row for row in preview.rows if len(row) >= len(preview.names)), None)
    listed = []
    for at, name in enumerate(preview.names[:_MOST_COLUMNS]):
        value = shorten(first[at], 30) if first else ""
        both = f"{_shown(name)} ({value})" if _shown(name) and value else _shown(name) or value
        listed.append(f"{at + 1}: {both}")
    return ", ".join(listed) + (" ..." if len(preview.names) > _MOST_COLUMNS else "")


def encoding_hint(names: Sequence[str]) -> str:
    if not any(map(_GARBLED.search, names)):
        return ""
    return (
        f"; but the header looks garbled, so first set {setting('encoding')} to the file's code "
        "page, such as big5, gb18030, cp932, cp949 or cp1251"
    )


def _shown(name: str) -> str:
    return "".join(c if c.isprintable() else " " for c in name.strip()[:_LONGEST_NAME])


def reference(preview: Preview, at: int) -> str:
    """What `columns` takes for a column: its name, or its position if the name would not do."""
    name = preview.names[at].strip()
    is_unique = [other.strip() for other in preview.names].count(name) == 1
    is_typable = name == _shown(name) and "=" not in name and not _GARBLED.search(name)
    return name if name and is_unique and is_typable else str(at + 1)


def _lookalikes(preview: Preview, role: str) -> list[int]:
    """The columns whose names hint at a role, and whose values would fit it."""
    if role not in _LIKENESS:
        return []
    word, whole_name, low, high = _LIKENESS[role]
    return [
        at
        for at, name in enumerate(preview.names)
        if re.fullmatch(whole_name, plain(name))
        or any(re.fullmatch(f"{_PREFIX}(?:{word})", each) for each in words_of(name))
        if not any(map(_COUNT.fullmatch, words_of(name)))
        and role_of(name)[0] in ("", role)
        and not is_side_column(name)
        and len(numbers := preview.numbers(at, role))
        and low <= numbers.min() <= numbers.max() <= high
    ]


def _count_filled(preview: Preview, role: str, at: int) -> int:
    return int((preview.numbers(at, role) != 0).sum()) if role == "mag" else 0


def _fullest(preview: Preview, role: str, positions: Sequence[int]) -> int:
    return max(positions, key=lambda at: _count_filled(preview, role, at))
