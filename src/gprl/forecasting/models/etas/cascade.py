"""Random continuations of a catalog, drawn from a fitted ETAS one generation at a time.

The laws are drawn in the form in which they were fitted: as sums of exponentials in time, and of
Gaussians in space. `Etas.forecast_days` sums the same, so it gives the mean of many draws.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gprl.forecasting.magnitudes import MagnitudeLaw
from gprl.forecasting.mapped_events import MARGIN, MappedEvents
from gprl.forecasting.models.etas.laws import MEMORIES_DAYS, etas_basis, memory_integrals
from gprl.forecasting.models.etas.model import Etas
from gprl.forecasting.running_sums import fade

# A catalog is stopped at this many events, or at 100 times its mean size if that is more.
MOST_EVENTS = 100_000

# Events under the threshold trigger too, and may be a thousand times as many as those above it.
# To save time they are thinned to this many for each one above, and made more productive to match.
_MOST_SMALL_EVENTS = 3.0


class Births(NamedTuple):
    """Simulated events: `day` counts from the start, and the place is as in `MappedEvents`."""

    catalog: np.ndarray
    day: np.ndarray
    column: np.ndarray
    row: np.ndarray
    mag: np.ndarray

    def select(self, chosen: np.ndarray) -> "Births":
        return Births(*(values[chosen] for values in self))


@dataclass(frozen=True)
class _SmallEvents:
    """The stand-ins for events under the threshold.

    There are `number` of them for each event above it, each with this `productivity`. Magnitudes
    are drawn from `magnitudes` by `chances`, and only set how far their aftershocks spread.
    """

    number: float
    productivity: float
    magnitudes: np.ndarray
    chances: np.ndarray


class Cascade:
    """What may follow in `days` from the day `start` of `mapped`.

    `level` multiplies the first generation, and with it the mean of all.
    """

    def __init__(
        self,
        etas: Etas,
        mapped: MappedEvents,
        start: float,
        days: float,
        magnitudes: MagnitudeLaw,
        level: float = 1.0,
    ) -> None:
        laws, self.basis = etas.forecast_laws, etas_basis(etas.smallest_magnitude)
        self.in_space = laws.in_space(self.basis.magnitudes)
        self.past, self.days, self.magnitudes = mapped.select(mapped.day < start), days, magnitudes

        # Simulated events must be as productive, on average, as those of the fitted catalog, since
        # the analytic forecast assumes that. So productivity stops growing at the fit's largest
        # magnitude, and is then scaled to that average.
        sources = np.array(etas.sources)
        self.largest_fitted = self.basis.magnitudes[np.flatnonzero(sources)[-1]]
        productivity = self.in_space.sum(axis=0) @ sources
        self.small = self._small_events(productivity)
        unscaled = magnitudes.mean(
            lambda mag: self._productivity(np.minimum(mag, self.largest_fitted))
        )
        self.productivity_scale = (
            productivity - self.small.number * self.small.productivity
        ) / unscaled

        # The Omori law is a sum of decaying exponentials. This is each one's integral over `days`.
        self.by_memory = laws.in_time() * memory_integrals(days)
        faded = fade(start - self.past.day, MEMORIES_DAYS) * self.by_memory
        of_all_sizes = level * (1 + self.small.number)
        self.from_past = of_all_sizes * self._productivity(self.past.mag)[:, None] * faded
        self.from_background = of_all_sizes * etas.untriggered(mapped, start, days)

        self.damping = laws.damping(self.basis, sources, days)
        branching = laws.branching_ratio(self.basis, sources, days) / self.damping
        # An upper bound on a catalog's mean number of events, small and outside ones included.
        self.size_bound = float(self.from_past.sum() + self.from_background.sum()) / (1 - branching)
        self.most_events = max(MOST_EVENTS, math.ceil(100 * self.size_bound))

    def draw(self, count: int, random: np.random.Generator) -> tuple[Births, int]:
        """The events above the threshold in `count` catalogs, and how many had to be stopped.

        Events outside the map are among them, as their aftershocks may fall inside.
        """
        born = _joined([self._untriggered(count, random), self._from_past(count, random)])
        sizes, stopped, generations = np.zeros(count), np.full(count, False), []
        while True:
            is_small = random.random(len(born.day)) * (1 + self.small.number) > 1
            born = born._replace(mag=self._magnitudes(is_small, random))
            generations.append(born.select(~is_small))
            if not len(born.day):
                return _joined(generations), int(stopped.sum())

            born = born._replace(mag=np.minimum(born.mag, self.largest_fitted))
            scaled = self.productivity_scale * self._productivity(born.mag)
            mean = np.where(is_small, self.small.productivity, scaled) / self.damping
            children = random.poisson(mean * (1 + self.small.number) * self.by_memory.sum())

            # A catalog that would overflow keeps a random part of this generation, and no later.
            children[stopped[born.catalog]] = 0
            sizes += np.bincount(born.catalog, minlength=count)
            room = np.maximum(self.most_events - sizes, 0)
            wanted = np.bincount(born.catalog, children, count)
            if (full := wanted > room).any():
                stopped |= full
                kept = np.minimum(room / np.maximum(wanted, 1), 1)
                children = random.binomial(children, kept[born.catalog])

            parents = born.select(np.repeat(np.arange(len(children)), children))
            memories = _choose(self.by_memory, len(parents.day), random)
            born = self._aftershocks(parents, memories, random)

    def _untriggered(self, count: int, random: np.random.Generator) -> Births:
        catalog = _owners(self.from_background.sum(), count, random)
        cell = _choose(self.from_background, len(catalog), random)
        row, column = np.unravel_index(cell, self.past.grid.shape[1:])
        day, east, north = random.random((3, len(catalog)))
        unknown = np.full(len(catalog), np.nan)
        return Births(
            catalog, day * self.days, MARGIN + column + east, MARGIN + row + north, unknown
        )

    def _from_past(self, count: int, random: np.random.Generator) -> Births:
        """The direct aftershocks of past events.

        An exponential decay has the same shape from any moment on, so delays count from the start.
        """
        catalog = _owners(self.from_past.sum(), count, random)
        chosen = _choose(self.from_past.ravel(), len(catalog), random)
        event, memories = np.unravel_index(chosen, self.from_past.shape)
        past = self.past.select(event)
        parents = Births(catalog, np.zeros(len(catalog)), past.column, past.row, past.mag)
        return self._aftershocks(parents, memories, random)

    def _aftershocks(
        self, parents: Births, memories: np.ndarray, random: np.random.Generator
    ) -> Births:
        """One aftershock of each parent, if it is within the period. Its magnitude comes later."""
        memory, share = MEMORIES_DAYS[memories], random.random(len(memories))
        # The inverse of the cumulative distribution of an exponential that is cut off at `days`.
        day = parents.day - memory * np.log1p(share * np.expm1(-self.days / memory))
        east, north = self._ranges_km(parents.mag, random) * random.normal(size=(2, len(day)))
        east /= self.past.cell_width_km(parents.row)
        north /= self.past.cell_height_km
        moved = parents._replace(day=day, column=parents.column + east, row=parents.row + north)
        return moved.select(day < self.days)

    def _magnitudes(self, is_small: np.ndarray, random: np.random.Generator) -> np.ndarray:
        mag = self.magnitudes.at(random.random(len(is_small)))
        mag[is_small] = self.small.magnitudes[_choose(self.small.chances, is_small.sum(), random)]
        return mag

    def _productivity(self, mag: np.ndarray) -> np.ndarray:
        return self.basis.interpolate(self.in_space.sum(axis=0), mag)

    def _ranges_km(self, mag: np.ndarray, random: np.random.Generator) -> np.ndarray:
        """For each parent's magnitude, the range of the Gaussian that places its aftershock."""
        share = random.random(len(mag)) * self._productivity(mag)
        rung = np.zeros(len(mag), int)
        for up_to_here in self.in_space.cumsum(axis=0)[:-1]:
            rung += share > self.basis.interpolate(up_to_here, mag)
        return self.basis.ranges_km[rung]

    def _small_events(self, productivity: float) -> _SmallEvents:
        """`productivity` is that of all the events that occur for each one above the threshold."""
        past = self.past.select(self.past.cell >= 0)
        magnitudes, counts = np.unique(past.mag[~past.is_scored], return_counts=True)
        shares = counts * self._productivity(magnitudes) / self._productivity(past.mag).sum()
        number = min(counts.sum() / past.is_scored.sum(), _MOST_SMALL_EVENTS)
        each = productivity * shares.sum() / number if number else 0.0
        return _SmallEvents(number, each, magnitudes, shares)


def _owners(mean: float, count: int, random: np.random.Generator) -> np.ndarray:
    """The catalog of each event, when each of `count` catalogs has a Poisson number of them."""
    return np.repeat(np.arange(count), random.poisson(mean, count))


def _choose(weights: np.ndarray, size: int, random: np.random.Generator) -> np.ndarray:
    """`size` positions in `weights`, each drawn in proportion to its weight."""
    if not size:
        return np.zeros(0, int)
    return random.choice(len(weights), size, p=weights / weights.sum())


def _joined(parts: list[Births]) -> Births:
    return Births(*map(np.concatenate, zip(*parts, strict=True)))
