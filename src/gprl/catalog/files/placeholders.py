"""Numbers that some catalogs write for "no magnitude", told from real ones by their neighbours."""

from collections.abc import Sequence

import numpy as np

from gprl.catalog.options import setting
from gprl.core.errors import InputError
from gprl.core.words import counted

# These mean "no magnitude" where no other lies near them, as one would in a mine's catalog.
_PLACEHOLDERS = (-1, -2, -3, -4, -5, -6, -7, -8, 9.99)
LARGEST_ON_RECORD = 9.6
_USUAL_MARK = 9.9
_GIANT, _LEAST_REPEATS = 9, 3


def placeholders_among(magnitudes: np.ndarray) -> list[float]:
    """The values that stand for no measurement. NaN is passed over."""
    found: list[float] = []
    for value in _PLACEHOLDERS:
        if (is_value := magnitudes == value).any():
            is_apart = not (np.abs(magnitudes[~is_value] - value) < 2).any()
            if is_apart and (value <= -5 or not is_value.all()):
                found.append(value)
                magnitudes = np.where(is_value, np.nan, magnitudes)
    return [*found, 0] if _zero_means_unmeasured(magnitudes) else found


def suspect_among(magnitudes: np.ndarray) -> float | None:
    """The largest value, if it is the usual mark, or a giant size that several rows share."""
    largest = float(magnitudes.max(initial=0))
    is_largest = magnitudes == largest
    is_apart = magnitudes[~is_largest].max(initial=0) < largest - 0.5
    is_unreal = largest > LARGEST_ON_RECORD or (largest >= _GIANT and is_apart)
    is_repeated = is_unreal and is_largest.sum() >= _LEAST_REPEATS
    return largest if largest >= _USUAL_MARK or is_repeated else None


def refuse_suspects(magnitudes: np.ndarray, named: Sequence[float]) -> None:
    """`named` are the placeholders that the user has given so far."""
    if (suspect := suspect_among(magnitudes)) is not None:
        rows = counted(int((magnitudes == suspect).sum()), "row")
        raise InputError(
            f"the catalog has {rows} of M{suspect:g}, which looks like a mark for no magnitude; to "
            f"leave such rows out, set {setting('placeholder_magnitudes', [*named, suspect])}, or "
            "if the size is real, give that setting no value"
        )


def _zero_means_unmeasured(magnitudes: np.ndarray) -> bool:
    """Where M0.0 is really measured, the magnitudes just beside it are about as common."""
    size = np.abs(magnitudes)
    zeros = np.count_nonzero(size == 0)
    if not zeros or len(size) == 1:
        return False
    beside, within_one = (np.count_nonzero(size <= limit) - zeros for limit in (0.3, 1))
    return bool(not within_one or (zeros >= 10 and zeros > 2 * beside))
