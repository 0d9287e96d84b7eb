"""Which rows their type or status marks as no earthquake."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.numbers import MISSING

# All patterns are for labels without case, spaces or punctuation.
# The types of QuakeML and SeisComP, then the codes of SCEDC, NCEDC, PNSN and the ISC.
NOT_AN_EARTHQUAKE = re.compile(
    r"blast|quarry|explosion|nuclear|sonic|collapse|burst|slide|avalanche|debris|icequake|meteor"
    r"|thunder|crash|eruption|acoustic|atmospheric|roadcut|shot|(?<!earth)tremor|lahar"
    r"|detonation|artillery|rocket|aircraft|calving|pyroclastic|rockfall|frostquake|artificial"
    r"|^(other|surface)(event)?$|calibration|subnettrigger"
    r"|^(qb|ex|px|nt|sn|sh|bc|ls|rs|rb|su|av|df|th|pc|ve|ce|st|ot|[ks][hmnrx])$"
)
# SeisComP's marks for a solution whose place is not to be trusted.
POORLY_LOCATED = re.compile(r"^(notlocatable|outsideofnetworkinterest)$")
DELETED = re.compile(r"^(deleted|notexisting|duplicate)$")
NO_SCALE = re.compile(r"^(n|none|unk|unknown)$")
MOMENT_SCALE = re.compile(r"^(mw[a-z]*|w)$")
YES = re.compile(r"^(true|t|yes|y|1|10|x)$")  # 10 is 1.0 without its point

_KNOWN_TO_STAY = re.compile(
    r"earthquake|tectonic|induced|triggered|reservoirloading|fluid(injection|extraction)"
    r"|anthropogenic|lowfrequency|longperiod|(main|fore|after)shock"
    r"|^(notreported|notset|unknown|eq|le|re|ts|uk|vt|lp|[dfks]e|[ks]i)$"
)
_SCALE = re.compile(r"m[a-z]{0,4}|[bdlsw]")  # a column named `type` often holds these


def has_label(cells: Cells, role: str, pattern: re.Pattern[str]) -> np.ndarray:
    """Which rows match a pattern in a column of labels that the file may lack."""
    if role not in cells.table:
        return np.zeros(len(cells.table), dtype=bool)
    codes, labels = pd.factorize(cells.table[role])
    return np.array([bool(pattern.search(plain(label))) for label in labels], dtype=bool)[codes]


def has_type_among(cells: Cells, names: Sequence[str]) -> np.ndarray:
    """Which rows have one of the types that the user names."""
    exactly = "|".join(f"^{plain(str(name))}$" for name in names)
    return has_label(cells, "type", re.compile(exactly or "(?!)"))


def unknown_types(cells: Cells, kept: np.ndarray) -> dict[str, int]:
    """The types among the kept rows that are not known to be earthquakes, with their counts."""
    if "type" not in cells.table:
        return {}
    counts = cells.table["type"][kept].str.strip().value_counts()
    return {
        label: int(count)
        for label, count in counts.items()
        if not re.fullmatch(MISSING, label)
        and not _KNOWN_TO_STAY.search(plain(label))
        and not _SCALE.fullmatch(plain(label))
    }
