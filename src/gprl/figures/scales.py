"""Each quantity's colours and scale. They follow from its values alone, by fixed rules.

The colour maps suit the colour-blind. All but SIGNED change steadily in lightness, for grey print.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Colormap, LinearSegmentedColormap, LogNorm, Normalize, SymLogNorm

INDEX, ENERGY, RATE, MAGNITUDE = (
    colormaps[name] for name in ("YlGnBu", "YlOrBr", "BuPu", "viridis_r")
)
ALARM = LinearSegmentedColormap.from_list("alarm", ["#a5d8f3", "#8c6bb1", "#3b0a45"])
# For what has a sign. It is white at zero, so that faults and names show where nothing happens.
SIGNED = LinearSegmentedColormap.from_list(
    "signed", ["#0b3a75", "#74a9d8", "#ffffff", "#f4b266", "#b8480a"]
)
DECADES, SIGNED_DECADES = 6, 4  # of a logarithmic scale, down from the greatest value
_PEAKED = 0.02  # a field whose mean is under this share of its peak


@dataclass(frozen=True)
class Scale:
    """With `ticks` None, a colour bar chooses its own."""

    colours: Colormap
    norm: Normalize
    label: str
    ticks: list[float] | None = None
    extend: str = "neither"


def linear(fields: Iterable[np.ndarray], colours: Colormap, label: str) -> Scale:
    return Scale(colours, Normalize(0, _greatest(fields)), label)


def logarithmic(
    fields: Iterable[np.ndarray], colours: Colormap, label: str, decades: int = DECADES
) -> Scale:
    top = _greatest(fields)
    ticks = [10.0 ** (math.floor(math.log10(top)) - down * decades // 3) for down in (2, 1, 0)]
    return Scale(colours, LogNorm(top / 10**decades, top), label, ticks, "min")


def positive(fields: Sequence[np.ndarray], colours: Colormap, label: str) -> Scale:
    """Linear, unless that would leave most of the map blank."""
    is_peaked = _mean_size(fields) < _PEAKED * _greatest(fields)
    return (logarithmic if is_peaked else linear)(fields, colours, label)


def signed(fields: Sequence[np.ndarray], label: str) -> Scale:
    """Linear up to the values' mean size, and logarithmic beyond it."""
    top = _greatest(fields)
    knee = max(_mean_size(fields), top / 10**SIGNED_DECADES)
    norm = SymLogNorm(knee, linscale=0.7, vmin=-top, vmax=top)
    tick = 10.0 ** math.floor(math.log10(top))
    return Scale(SIGNED, norm, label, [-tick, 0, tick])


def round_a_value(values: np.ndarray, centre: float, label: str) -> Scale:
    reach = _greatest([values - centre])
    return Scale(SIGNED, Normalize(centre - reach, centre + reach), label)


def magnitudes(observed: Iterable[np.ndarray], threshold: float) -> Scale:
    """One scale for observed and predicted magnitudes. A prediction may run past its end."""
    top = math.ceil(max(_greatest(observed), threshold) + 0.5)
    return Scale(MAGNITUDE, Normalize(0, top), "magnitude", extend="max")


def alarm_magnitudes(observed: Scale, threshold: float) -> Scale:
    """No alarm is under the threshold, so this scale starts there, and shows their differences."""
    norm = Normalize(threshold, observed.norm.vmax)
    return Scale(ALARM, norm, "predicted magnitude of an alarm", extend="max")


def _mean_size(fields: Iterable[np.ndarray]) -> float:
    return float(np.mean([np.abs(np.where(np.isfinite(each), each, 0)).mean() for each in fields]))


def _greatest(fields: Iterable[np.ndarray]) -> float:
    return max(float(np.abs(each[np.isfinite(each)]).max(initial=0)) for each in fields) or 1.0
