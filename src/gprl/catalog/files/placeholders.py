"""Numbers that some catalogs write for "no magnitude", told from real ones by their neighbours."""

import numpy as np

# These mean "no magnitude" where no other lies near them, as one would in a mine's catalog.
_PLACEHOLDERS = (-1, -2, -3, -4, -5, -6, -7, -8, 9.99)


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


def _zero_means_unmeasured(magnitudes: np.ndarray) -> bool:
    """Where M0.0 is really measured, the magnitudes just beside it are about as common."""
    size = np.abs(magnitudes)
    zeros = np.count_nonzero(size == 0)
    if not zeros or len(size) == 1:
        return False
    beside, within_one = (np.count_nonzero(size <= limit) - zeros for limit in (0.3, 1))
    return bool(not within_one or (zeros >= 10 and zeros > 2 * beside))
