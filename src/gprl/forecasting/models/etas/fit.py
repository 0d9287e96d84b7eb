"""Fitting ETAS by maximum likelihood (Ogata 1998), and then tuning it to whole months.

1. The laws are fitted by the likelihood of the point process, continuous in time.
2. Events are declustered with that fit. The background becomes a fitted mixture of smoothed maps,
   renewed yearly, and the laws are fitted again. This is `etas_ml`.
3. The laws and the mixture are tuned to the likelihood of whole months. This is `etas`. A cell's
   count n above 3 is first cut to sqrt(3n), so that a few great sequences do not decide the fit.
   The rate rule is fitted in the same way, which keeps the comparison fair.
"""

from collections.abc import Callable
from dataclasses import astuple, fields
from typing import cast

import numpy as np

from gprl.core.errors import logger
from gprl.forecasting.mapped_events import MONTH_DAYS, MappedEvents, tempered
from gprl.forecasting.models import fit_model
from gprl.forecasting.models.etas.background import declustered_maps, plain_maps
from gprl.forecasting.models.etas.laws import Laws, etas_basis
from gprl.forecasting.models.etas.model import DECLUSTERING, POINT_PROCESS, TUNING, Etas
from gprl.forecasting.models.etas.trigger_sums import TriggerSums, trigger_sums
from gprl.forecasting.models.search import FitOutcome, search
from gprl.forecasting.running_sums import without_tiny

_LOWEST = Laws(1e-7, 0.05, 1e-3, 0.5, 0.2, 0.01, 0.15)
_HIGHEST = Laws(0.5, 3.0, 3.0, 2.5, 60.0, 1.5, 3.0)

# Precisions (1 / variance) of a Gaussian prior on each log-parameter. _LOOSE only keeps a fit to a
# handful of events sane. _TIED keeps the laws tuned to months near the maximum-likelihood laws.
_LOOSE, _TIED = 1.0, 3.0


def fit_etas(mapped: MappedEvents, seed: int = 0) -> Etas:
    """Fit, decluster, fit again on the declustered background, then tune to whole months."""
    smallest = float(mapped.mag.min())
    basis = etas_basis(smallest)
    logger.info(
        "  etas 1/4: summing what preceded each of %d scored events", mapped.fitted_events.sum()
    )
    at_instants, at_openings = trigger_sums(mapped, basis)
    fitted = mapped.select(mapped.fitted_events)
    place = (fitted.month // 12, fitted.cell)
    duration = mapped.month_lengths[mapped.fitted_months].sum()

    def point_process(maps: np.ndarray) -> tuple[Laws, list[float], FitOutcome]:
        background = maps[place] / MONTH_DAYS
        return _maximise(
            at_instants,
            lambda laws: laws.intensity_table(basis),
            background,
            duration,
            Laws(),
            _LOOSE,
        )

    logger.info("  etas 2/4: declustering")
    first_laws, first_background, first_search = point_process(plain_maps(mapped))
    maps = declustered_maps(mapped, first_laws, first_background)
    logger.info("  etas 3/4: fitting the point process")
    laws, background, second_search = point_process(maps)
    logger.info("  etas 4/4: tuning to whole months")
    sources = basis.tent_matrix(mapped.mag[mapped.cell >= 0]).sum(axis=0) / mapped.is_scored.sum()
    counts = mapped.counts[fitted.month, fitted.cell]
    tuned_laws, tuned_background, third_search = _maximise(
        at_openings,
        lambda laws: laws.cascade_tables(basis, sources)[0],
        maps[place] * mapped.month_lengths[fitted.month, None],
        duration,
        laws,
        _TIED,
        tempered(counts) / counts,
    )
    etas = Etas(
        smallest,
        *(first_laws, first_background),
        *(laws, background),
        *(tuned_laws, tuned_background),
        sources.tolist(),
        {DECLUSTERING: first_search, POINT_PROCESS: second_search, TUNING: third_search},
    )
    return etas if third_search.converged else etas.untuned(tuning_failed=True)


def fit_untuned_etas(mapped: MappedEvents, seed: int = 0) -> Etas:
    """Plain maximum-likelihood ETAS: the fit of `fit_etas`, without its tuning to whole months."""
    return cast(Etas, fit_model("etas", mapped, seed)).untuned()


def _maximise(
    sums: TriggerSums,
    table_of: Callable[[Laws], np.ndarray],
    background: np.ndarray,
    duration: float,
    start: Laws,
    precision: float,
    emphasis: np.ndarray | None = None,
) -> tuple[Laws, list[float], FitOutcome]:
    """The laws and background rates of greatest likelihood.

    The log-likelihood is the sum of ln(rate) at the events, less the rate's integral over the
    region and `duration`. `background` is each map's rate at each event, [event, map], and
    `emphasis` weighs the events. The search runs over logarithms, which keeps all values positive.
    """
    centre, (count, maps) = np.log(astuple(start)), background.shape
    size, step = len(centre), 1e-6
    emphasis = np.ones(count) if emphasis is None else emphasis / emphasis.mean()

    def table(logs: np.ndarray) -> np.ndarray:
        return table_of(Laws(*np.exp(logs))).ravel()

    def cost(logs: np.ndarray) -> tuple[float, np.ndarray]:
        weights, rates, away = table(logs[:size]), np.exp(logs[size:]), logs[:size] - centre
        intensity = sums.at_events @ without_tiny(weights) + background @ rates
        value = weights @ sums.total + duration * rates.sum() - emphasis @ np.log(intensity)
        # Chain rule: `pull` is the exact gradient by table entry; `slopes` are finite differences.
        pull = sums.total - (emphasis / intensity).astype(np.float32) @ sums.at_events
        slopes = np.array([table(logs[:size] + shift) - weights for shift in step * np.eye(size)])
        by_law = slopes @ pull / step + precision * away
        by_rate = rates * (duration - (emphasis / intensity) @ background)
        return (value + precision * away @ away / 2) / count, np.r_[by_law, by_rate] / count

    # Start with half of the events in the background, shared evenly among its maps.
    even = np.log(count / duration / maps / 2)
    bounds = [*np.log([astuple(_LOWEST), astuple(_HIGHEST)]).T, *[(even - 6, even + 5)] * maps]
    first = np.r_[centre, np.full(maps, even)]
    # Only the laws are checked for ending at a bound: a map that is not needed ends at one too.
    logs, outcome = search(cost, first, bounds, [law.name for law in fields(Laws)])
    best = np.exp(logs).tolist()
    return Laws(*best[:size]), best[size:], outcome
