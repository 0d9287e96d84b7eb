"""A fitted ETAS, which forecasts a month with all the aftershocks born within it."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from gprl.forecasting.gaussians import RANGES_KM, scatter, widen
from gprl.forecasting.mapped_events import MARGIN, MONTH_DAYS, MappedEvents
from gprl.forecasting.models.curves import Curves, trigger_curves
from gprl.forecasting.models.etas.background import declustered_maps
from gprl.forecasting.models.etas.laws import MOST_BRANCHING, Laws, etas_basis
from gprl.forecasting.models.interface import RateModel
from gprl.forecasting.models.search import FitOutcome
from gprl.forecasting.running_sums import running_maps

DECLUSTERING, POINT_PROCESS, TUNING = "declustering", "point process", "whole months"


@dataclass(frozen=True)
class Etas(RateModel):
    """A fit has three passes, and each leaves its laws and its background here.

    1. `first_laws` and `first_background` are fitted with a background of plainly smoothed maps.
       They serve to decluster, which gives better maps.
    2. `laws` and `background` are fitted with those maps, to the exact time of every event.
    3. `forecast_laws` and `forecast_background` are tuned to forecasts of whole months.

    A background is a list of rates, in scored events a month: one for each map of the mixture. The
    first two count untriggered events alone. The tuned one also counts the aftershocks that those
    have within the month.

    `sources` says how many events of each basis magnitude occur for every scored event. They
    trigger aftershocks too, whether or not they are above the threshold. `searches` says how
    the search of each pass ended. If `tuning_failed`, the second pass stands in for the third.
    """

    smallest_magnitude: float
    first_laws: Laws
    first_background: list[float]
    laws: Laws
    background: list[float]
    forecast_laws: Laws
    forecast_background: list[float]
    sources: list[float]
    searches: dict[str, FitOutcome]
    tuning_failed: bool = False

    def untuned(self, tuning_failed: bool = False) -> "Etas":
        """The model that forecasts with the laws and background of the second pass."""
        searches = {name: each for name, each in self.searches.items() if name != TUNING}
        untuned = replace(self, forecast_laws=self.laws, forecast_background=self.background)
        return replace(untuned, searches=searches, tuning_failed=tuning_failed)

    def forecast(self, mapped: MappedEvents) -> np.ndarray:
        return self.forecast_from(mapped, 0)

    def forecast_from(self, mapped: MappedEvents, first: int) -> np.ndarray:
        rates = self.forecast_days(mapped, mapped.month_edges[first:-1], MONTH_DAYS)
        return rates * mapped.month_lengths[first:, None].astype(np.float32)

    def forecast_days(self, mapped: MappedEvents, starts: np.ndarray, days: float) -> np.ndarray:
        """Expected scored events [start, cell] in `days` from each start, given earlier events.

        `starts` are in increasing order, in days on the same clock as `mapped.day`.
        """
        basis = etas_basis(self.smallest_magnitude)
        table, spread = self.forecast_laws.cascade_tables(basis, np.array(self.sources), days)
        years = _years(mapped, starts)
        with_aftershocks = _reshaped if TUNING in self.searches else _with_descendants
        background = with_aftershocks(mapped, self._background(mapped, years[0]), spread)
        rates = (background * days / MONTH_DAYS).astype(np.float32)[years - years[0]]
        tents, memories = basis.tent_matrix(mapped.mag), basis.memories_days
        all_memories = np.ones((len(starts), 1, len(memories)))
        for km, weights in zip(basis.ranges_km, table, strict=True):
            sums = running_maps(mapped, km, tents @ weights, memories, starts, all_memories)
            rates += widen(sums[:, 0], mapped, km)
        return rates

    def untriggered(self, mapped: MappedEvents, start: float, days: float) -> np.ndarray:
        """Expected scored events [cell] in `days` from `start` that no event triggers."""
        maps = self._background(mapped, int(_years(mapped, np.array(start))))[:1]
        if TUNING in self.searches:  # the tuned background counts their aftershocks too
            basis, sources = etas_basis(self.smallest_magnitude), np.array(self.sources)
            _, spread = self.forecast_laws.cascade_tables(basis, sources, days)
            families = _with_descendants(mapped, maps, spread)
            maps = maps * (maps @ mapped.in_region) / (families @ mapped.in_region)
        return maps[0] * days / MONTH_DAYS

    def _background(self, mapped: MappedEvents, first_year: int) -> np.ndarray:
        """Scored events a month, as [year, cell]."""
        fit = self.first_laws, self.first_background
        maps = mapped.once(
            ("declustered maps", repr(fit), first_year),
            lambda: declustered_maps(mapped, *fit, first_year),
        )
        return maps @ self.forecast_background

    def describe(self, training: MappedEvents, days: float = MONTH_DAYS) -> dict[str, Any]:
        """`days` is the length of the forecasts. Branching ratios span the training months."""
        basis, sources = etas_basis(self.smallest_magnitude), np.array(self.sources)
        fits = {"laws": self.laws, "forecast_laws": self.forecast_laws}
        ratios = {
            fit: laws.branching_ratio(basis, sources, training.month_edges[-1])
            for fit, laws in fits.items()
        }
        warnings = [text for name, each in self.searches.items() for text in each.warnings(name)]
        if self.tuning_failed:
            warnings.append(f"no tuning to {TUNING} was found, so this is the fit of etas_ml")
        if (within := self.forecast_laws.branching_ratio(basis, sources, days)) > MOST_BRANCHING:
            warnings.append(
                f"the cascade runs away, with {within:.2f} direct aftershocks an event within the "
                f"forecast period; the forecast holds that to {MOST_BRANCHING}"
            )
        return {
            **asdict(self),
            "branching_ratios": ratios,
            "branching_ratio": ratios["forecast_laws"],
            "warnings": warnings,
            "curves": {fit: _curves(laws, training) for fit, laws in fits.items()},
        }


def _years(mapped: MappedEvents, days: np.ndarray) -> np.ndarray:
    return (np.searchsorted(mapped.month_edges, days, side="right") - 1) // 12


def _curves(laws: Laws, training: MappedEvents) -> Curves:
    """Curves for the report. That of age sums over the next month; that of distance is an M4's."""
    month = np.geomspace(1e-6, MONTH_DAYS, 400)
    return trigger_curves(
        training,
        np.linspace(training.mag.min(), training.mag.max(), 9),
        by_magnitude=lambda magnitude: np.exp(laws.alpha * magnitude),
        by_age=lambda days: np.trapezoid((days[:, None] + month + laws.c_days) ** -laws.p, month),
        by_distance=lambda km: (1 + (km / laws.width_km) ** 2) ** -(1 + laws.q),
    )


def _with_descendants(mapped: MappedEvents, maps: np.ndarray, spread: np.ndarray) -> np.ndarray:
    """Background events [year, cell], and all the aftershocks that they have within the period."""
    maps, descendants = maps.astype(np.float32), spread.copy()
    descendants[0] -= 1  # `spread` counts the background event itself in the narrowest range
    return maps + np.tensordot(descendants, [scatter(maps, mapped, km) for km in RANGES_KM], 1)


def _reshaped(mapped: MappedEvents, maps: np.ndarray, spread: np.ndarray) -> np.ndarray:
    """A tuned background [year, cell], with the wide tails that its aftershocks have.

    It was fitted to all of a month's events, cell by cell. So it already holds the aftershocks'
    number, and their spread over the nearest few km.
    """
    layers = maps.reshape(-1, *mapped.grid.shape[1:]).astype(np.float32)
    padded = np.pad(layers, [(0, 0), (MARGIN, MARGIN), (MARGIN, MARGIN)])
    total = np.tensordot(spread, [widen(padded, mapped, km) for km in RANGES_KM], 1)
    return total * (maps @ mapped.in_region / (total @ mapped.in_region))[:, None]
