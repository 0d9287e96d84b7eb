"""Forecasters of known worth, for calibration.py and the tests.

Each takes a Scene and a random generator. It yields each month's alarms as rows of longitude,
latitude and magnitude, or it returns maps of scores. Only the precursors know the future.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cached_property, partial

import numpy as np

from gprl.catalog.model import Catalog, event_epochs
from gprl.core.sphere import KM_PER_DEGREE
from gprl.epochs.select import select_events
from gprl.judging.score_maps import ScoreMaps
from gprl.judging.settings import NEAR_KM
from gprl.judging.trial import Trial

Random = np.random.Generator
Monthly = Iterator[np.ndarray]

_COLUMNS = ["longitude", "latitude", "mag"]
_USUAL_SQUARE_DEGREES = 110  # those of California
_PRECURSOR_KM, _PRECURSOR_MAGNITUDE_ERROR = 15, 0.2
_MOST_SCORES_ON_AN_AXIS = 110


class Knows(Enum):
    NOTHING = "nothing"
    PLACE = "place only"
    CLUSTERING = "clustering"
    FUTURE = "a precursor"


@dataclass(frozen=True)
class Scene:
    """A box, some months and a threshold, with the earthquakes that forecasters may use."""

    catalog: Catalog
    trial: Trial

    @cached_property
    def scale(self) -> int:
        """A larger box gets so many times more alarms, so that they still catch something."""
        width, height, _ = self.trial.box.extent
        return max(1, round(width * height / _USUAL_SQUARE_DEGREES))

    @cached_property
    def history(self) -> tuple[np.ndarray, np.ndarray]:
        """The epochs of the box's earthquakes, and the earthquakes in the form of alarms."""
        span = range(self.catalog.info.first_epoch, self.trial.months.stop)
        events = select_events(self.catalog.events, self.trial.box, span)
        return event_epochs(events), events[_COLUMNS].to_numpy()

    def events(self, first: float, stop: int) -> np.ndarray:
        epochs, events = self.history
        return events[slice(*epochs.searchsorted([first, stop]))]

    @cached_property
    def past(self) -> np.ndarray:
        return self.events(-np.inf, self.trial.months.start)


def _anywhere(scene: Scene, random: Random, count: int) -> np.ndarray:
    """They reach past the box's edges, so that every point of it is as likely to be covered."""
    box, margin = scene.trial.box, NEAR_KM / KM_PER_DEGREE
    south, north = np.radians([box.south - margin, box.north + margin])
    margin /= min(np.cos([south, north]))
    latitude = np.degrees(np.arcsin(random.uniform(np.sin(south), np.sin(north), count)))
    longitude = random.uniform(box.west - margin, box.east + margin, count)
    return np.transpose([longitude, latitude, np.full(count, np.nan)])


def _past_epicentres(scene: Scene, random: Random, count: int) -> np.ndarray:
    return scene.past[random.integers(len(scene.past), size=count)]


def _drawn(
    draw: Callable[[Scene, Random, int], np.ndarray],
    scene: Scene,
    random: Random,
    counts: tuple[int, int] = (10, 10),
    held_months: int = 1,
) -> Monthly:
    """Their number runs from the first of `counts` to the last."""
    months = len(scene.trial.months)
    numbers = np.rint(scene.scale * np.linspace(*counts, months)).astype(int)[::held_months]
    draws = np.split(draw(scene, random, numbers.sum()), numbers.cumsum()[:-1])
    return (draws[month // held_months] for month in range(months))


def _densest_cells(scene: Scene, random: Random) -> Monthly:
    cells, counts = np.unique(np.floor(2 * scene.past[:, :2]), axis=0, return_counts=True)
    best = (cells[np.argsort(-counts)[: _some(scene, random)]] + 0.5) / 2
    yield from [np.c_[best, np.full(len(best), np.nan)]] * len(scene.trial.months)


def _switched(scene: Scene, random: Random) -> Monthly:
    alarms = _past_epicentres(scene, random, 10 * scene.scale)
    return (alarms if random.random() < 0.3 else alarms[:0] for _ in scene.trial.months)


def _old_epicentres(scene: Scene, random: Random) -> Monthly:
    epochs, events = scene.history
    is_chosen = random.random(len(events)) < 10 * scene.scale / len(scene.past)
    epochs, events = epochs[is_chosen], events[is_chosen]
    return (events[epochs < month - 24] for month in scene.trial.months)


def _largest_lately(months: int, scene: Scene, random: Random) -> Monthly:
    count = _some(scene, random)
    for month in scene.trial.months:
        events = scene.events(month - months, month)
        yield events[np.argsort(-events[:, 2], kind="stable")[:count]]


def _precursor(share: float, scene: Scene, random: Random) -> Monthly:
    """Five past epicentres, and an alarm near this share of the targets, of about their size."""
    targets = scene.trial.targets[random.random(len(scene.trial.targets)) < share]
    x, y, size = targets[_COLUMNS].to_numpy().T
    angle, degrees = random.uniform(0, 2 * np.pi, len(x)), _PRECURSOR_KM / KM_PER_DEGREE
    planted = np.c_[
        x + degrees * np.cos(angle) / np.cos(np.radians(y)),
        y + degrees * np.sin(angle),
        random.normal(size, _PRECURSOR_MAGNITUDE_ERROR),
    ]
    epochs, sizes = targets["epoch"].to_numpy(), scene.trial.targets["mag"].to_numpy()
    for month in scene.trial.months:
        background = _past_epicentres(scene, random, 5 * scene.scale)
        background[:, 2] = sizes[random.integers(len(sizes), size=len(background))]
        yield np.concatenate([background, planted[epochs == month]])


def _count(is_renewed: bool, scene: Scene, _: Random) -> ScoreMaps:
    """Of all earlier earthquakes in each cell, with no smoothing."""
    box, months = scene.trial.box, scene.trial.months
    columns, rows = (min(round(10 * side), _MOST_SCORES_ON_AN_AXIS) for side in box.extent[:2])
    starts = np.array(months if is_renewed else months[:1], float)
    x, y = np.linspace(0, 1, columns + 1), np.linspace(0, 1, rows + 1)
    epochs, events = scene.history
    east, north = (box.unwrap(events[:, 0]) - box.west), events[:, 1] - box.south
    column = (east / box.extent[0] * columns).astype(int).clip(0, columns - 1)
    row = (north / box.extent[1] * rows).astype(int).clip(0, rows - 1)
    maps = [
        np.unique((row * columns + column)[epochs < each], return_counts=True) for each in starts
    ]
    cells, counts = map(list, zip(*maps, strict=True))
    return ScoreMaps(box, x, y, starts, np.r_[starts[1:], months.stop], cells, counts)


def _some(scene: Scene, random: Random) -> int:
    """How many alarms a forecaster raises that would otherwise always be the same."""
    return int(random.integers(3, 13)) * scene.scale


@dataclass(frozen=True)
class Forecaster:
    """`level_with` names the rivals over which its true lead is zero."""

    knows: Knows
    forecast: Callable[[Scene, Random], Monthly | ScoreMaps]
    level_with: tuple[str, ...] = ()
    has_sizes: bool = False


_noise, _past = partial(_drawn, _anywhere), partial(_drawn, _past_epicentres)
FORECASTERS = {
    "Noise, new each month": Forecaster(Knows.NOTHING, _noise, ("random", "shifted")),
    "Noise, held for a year": Forecaster(
        Knows.NOTHING, partial(_noise, held_months=12), ("random", "shifted")
    ),
    "Noise, tripling": Forecaster(Knows.NOTHING, partial(_noise, counts=(5, 15)), ("random",)),
    "Densest past cells": Forecaster(Knows.PLACE, _densest_cells),
    "Past epicentres, new each month": Forecaster(Knows.PLACE, _past, ("shifted",), has_sizes=True),
    "Past epicentres, held for a year": Forecaster(
        Knows.PLACE, partial(_past, held_months=12), ("shifted",)
    ),
    "Past epicentres, tripling": Forecaster(Knows.PLACE, partial(_past, counts=(5, 15))),
    "Past epicentres, dwindling": Forecaster(Knows.PLACE, partial(_past, counts=(15, 5))),
    "Epicentres over two years old": Forecaster(Knows.PLACE, _old_epicentres),
    "A fixed map, in random months": Forecaster(Knows.PLACE, _switched, ("shifted",)),
    "A frozen count, as scores": Forecaster(Knows.PLACE, partial(_count, False)),
    "Last month's largest": Forecaster(Knows.CLUSTERING, partial(_largest_lately, 1)),
    "Last year's largest": Forecaster(Knows.CLUSTERING, partial(_largest_lately, 12)),
    "A renewed count, as scores": Forecaster(Knows.CLUSTERING, partial(_count, True)),
    "A precursor to 10%": Forecaster(Knows.FUTURE, partial(_precursor, 0.1)),
    "A precursor to 25%": Forecaster(Knows.FUTURE, partial(_precursor, 0.25), has_sizes=True),
}
