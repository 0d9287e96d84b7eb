"""Earthquakes that a catalog lists twice, under two ids, as when two agencies' lists are joined.

Aftershocks form close pairs too, but about as many that are one minute further apart. So pairs are
merged only where they far outnumber those. Twins that have only dates are not found.
"""

import numpy as np
import pandas as pd

from gprl.catalog.model import event_times
from gprl.core.geodesy import geocentric

ALIKE_MAGNITUDES = 0.7  # two agencies' sizes for one earthquake differ by no more

# Seconds, km and magnitudes. Tight twins are taken first, so that looser real doublets stay.
_LIMITS = np.array([(2, 15, 0.3), (5, 40, 0.5), (16, 100, ALIKE_MAGNITUDES)])
_CONTROL_SECONDS, _TIMES_CHANCE = 60, 3
_LEAST_TWINS, _LEAST_IN_A_SMALL_CATALOG = 10, 3
_MOST_NEIGHBOURS = 6  # of each event, in order of time
_MOST_ROUNDS = 3  # each halves the records of an earthquake


def second_records(rows: pd.DataFrame) -> pd.Index:
    """The rows to drop. Of two twins, a `preferred` one stays, else that of the first `file`.

    In one file, the earlier stays.
    """
    rows = rows.sort_values("time", kind="stable")
    dropped = rows.index[:0]
    for _ in range(_MOST_ROUNDS):
        earlier, later = _twins(rows)
        if not len(earlier):
            break
        rank = np.where(rows["preferred"], -1, rows["file"])
        seconds = rows.index[np.where(rank[later] < rank[earlier], earlier, later)]
        rows, dropped = rows.drop(seconds), dropped.append(seconds)
    return dropped


def _twins(rows: pd.DataFrame) -> np.ndarray:
    """[earlier and later, pair], as positions. The closest pairs come first, and share no row."""
    close, controls = (_pairs(rows, delay) for delay in (0, _CONTROL_SECONDS))
    is_free = np.full(len(rows), True)
    twins: list[np.ndarray] = []

    def still_open(pairs: pd.DataFrame, level: int) -> pd.DataFrame:
        is_open = is_free[pairs["earlier"]] & is_free[pairs["later"]]
        return pairs[is_open & (pairs["level"] <= level)]

    for level in range(len(_LIMITS)):
        # Two lists may be in two files, or overlap for a year, or share only their large events.
        for group in ("across_files", "year", "size", "whole"):
            few = max(is_free.sum() / 4, _LEAST_IN_A_SMALL_CATALOG - len(twins))
            least = 1 if group == "across_files" else min(_LEAST_TWINS, few)
            found = _beyond_chance(
                still_open(close, level), still_open(controls, level), group, least
            )
            for pair in found.sort_values("distance")[["earlier", "later"]].to_numpy():
                if is_free[pair].all():
                    is_free[pair] = False
                    twins.append(pair)
    return np.array(twins, int).reshape(-1, 2).T


def _beyond_chance(
    close: pd.DataFrame, controls: pd.DataFrame, group: str, least: float
) -> pd.DataFrame:
    """The `close` pairs of the groups that have far more of them. A pair with NaN is in none."""
    counts, by_chance = (pairs.groupby(group)["earlier"].nunique() for pairs in (close, controls))
    needed = least + _TIMES_CHANCE * by_chance.reindex(counts.index, fill_value=0)
    return close[close[group].isin(counts.index[counts >= needed])]


def _pairs(rows: pd.DataFrame, delay: int) -> pd.DataFrame:
    """Events of like place and size, of which the later follows just over `delay` seconds after."""
    times = event_times(rows)
    seconds, positions = times.astype(np.int64) / 1e6, np.arange(len(rows))
    longitude, latitude, mag, file = (
        rows[key].to_numpy() for key in ("longitude", "latitude", "mag", "file")
    )
    first = np.maximum(np.searchsorted(seconds, seconds + delay), positions + 1)
    stop = np.searchsorted(seconds, seconds + delay + _LIMITS[-1, 0], side="right")
    by_step = [positions[first + step < stop] for step in range(_MOST_NEIGHBOURS)]
    earlier = np.concatenate(by_step)
    later = np.concatenate([first[each] + step for step, each in enumerate(by_step)])
    here, there = (geocentric(longitude[at], latitude[at], 0) for at in (earlier, later))
    apart = np.c_[
        seconds[later] - seconds[earlier] - delay,
        np.linalg.norm(here - there, axis=1),
        np.abs(mag[earlier] - mag[later]),
    ].round(6)
    pairs = pd.DataFrame(
        {
            "earlier": earlier,
            "later": later,
            "level": (apart[:, None] > _LIMITS).any(axis=2).sum(axis=1),
            "distance": np.linalg.norm(apart / _LIMITS[-1], axis=1),
            "across_files": np.where(file[earlier] != file[later], 1, np.nan),
            "year": times[earlier].astype("M8[Y]").astype(int),
            "size": np.floor(np.minimum(mag[earlier], mag[later])),
            "whole": 1,
        }
    )
    # Two events on the full hour probably have no known time of day.
    is_timed = (seconds[earlier] % 3600 != 0) | (seconds[later] % 3600 != 0)
    return pairs[is_timed & (pairs["level"] < len(_LIMITS))]
