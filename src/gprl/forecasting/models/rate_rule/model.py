"""A fitted rate rule: its forecast, and its formula in print."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from gprl.forecasting.development_regions import regions_seen
from gprl.forecasting.mapped_events import MappedEvents
from gprl.forecasting.models.curves import Curves, trigger_curves
from gprl.forecasting.models.interface import RateModel
from gprl.forecasting.models.rate_rule.formula import BEND, INDEXES, UNIT, Formula
from gprl.forecasting.models.rate_rule.indexes import (
    MEMORIES_DAYS,
    RANGES_KM,
    index_maps,
    regional_rates,
    smoothed_indexes,
)
from gprl.forecasting.models.rate_rule.marks import MARKS, by_size, marks
from gprl.forecasting.models.search import FitOutcome
from gprl.forecasting.smoothing import NEIGHBOURS

_NAMES = [*(f"I{n + 1}" for n in range(INDEXES)), *(f"S{n}" for n in NEIGHBOURS)]


@dataclass(frozen=True)
class RateRule(RateModel):
    """`str(rule)` prints every number. `formula` already holds the region's `shifts`."""

    formula: Formula
    level: float
    shifts: dict[str, float]
    search: FitOutcome

    def forecast(self, mapped: MappedEvents) -> np.ndarray:
        return self.forecast_from(mapped, 0)

    def forecast_from(self, mapped: MappedEvents, first: int) -> np.ndarray:
        weights, cells = marks(mapped), np.arange(mapped.grid.size)
        regional = regional_rates(mapped, weights)
        rates = np.empty((mapped.months - first, len(cells)), np.float32)
        for month, maps in enumerate(index_maps(mapped, weights, self.formula.links, first), first):
            indexes = np.c_[maps.T, smoothed_indexes(mapped, regional, month, cells)]
            rates[month - first] = self.formula.rate(indexes) * mapped.month_lengths[month]
        return self.level * rates

    def describe(self, training: MappedEvents) -> dict[str, Any]:
        # The pooled rule was learned without the first region that overlaps, but with any others.
        seen = regions_seen(training.grid.box, training.first_epoch + training.months)[1:]
        unclean = [f"not clean: the links were learned on these months in {name}" for name in seen]
        return {
            "numbers": {name: part.tolist() for name, part in vars(self.formula).items()},
            "level": self.level,
            "shifts": self.shifts,
            "searches": {"local numbers": asdict(self.search)},
            "warnings": self.search.warnings("local numbers") + unclean,
            "formula": str(self),
            "curves": {_NAMES[index]: self._curves(training, index) for index in range(INDEXES)},
        }

    def _curves(self, training: MappedEvents, index: int) -> Curves:
        """One index's links as curves, for an isolated event in a catalog cut at the threshold."""
        k, f, g = (link[index] for link in self.formula.links)
        return trigger_curves(
            training,
            np.linspace(training.threshold, training.mag.max(), 20),
            lambda magnitude: f[:-3].sum() + by_size(magnitude - training.threshold) @ f[-3:],
            lambda days: np.exp(-days[:, None] / MEMORIES_DAYS) / MEMORIES_DAYS @ g,
            lambda km: np.exp(-0.5 * (km[:, None] / RANGES_KM) ** 2) / RANGES_KM**2 @ k[:-1],
        )

    def __str__(self) -> str:
        amplitudes = UNIT * np.exp(self.formula.log_amplitudes)
        terms = [
            f"{amplitude:.2e} " + " ".join(map("{}^{:+.2f}".format, _NAMES, exponents))
            for amplitude, exponents in zip(amplitudes, self.formula.exponents, strict=True)
        ]
        k, f, g = self.formula.links
        return "\n".join(
            [
                f"rate = {self.level:.3g} u / sqrt(1 + u / {BEND:g}), in events per cell and month",
                "u    = " + "\n     + ".join(terms),
                "",
                "I = sum over past events of f(event) g(age) k(distance)",
                "S = the smoothed map of cells with any event (by 1 or 4 neighbours), times",
                "    the region's long-run rate of large/area",
                f"Both are in units of {UNIT:g} events per cell and month.",
                "",
                "k mixes Gaussians of these ranges in km, and an even spread over the region:",
                *_table([*(f"{km:g}" for km in RANGES_KM), "region"], k),
                "g mixes exp(-age / T), each over its integral so far in months, for T in days:",
                *_table((f"{days:g}" for days in MEMORIES_DAYS), g),
                "f mixes these marks:",
                *_table(MARKS, f),
                "m is the magnitude less the threshold, up to 4. A large event has m > 0.",
                *(f"  {name:<11}{meaning}" for name, meaning in MARKS.items()),
                "The first three are scaled to the recent total of large events alone.",
            ]
        )


def _table(knots: Iterable[str], weights: np.ndarray) -> list[str]:
    rows = zip(_NAMES, weights, strict=False)
    lines = [f"  {name}" + "".join(f"{weight:11.2g}" for weight in row) for name, row in rows]
    return ["    " + "".join(f"{knot:>11}" for knot in knots), *lines, ""]
