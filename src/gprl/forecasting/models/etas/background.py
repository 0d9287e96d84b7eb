"""The background of ETAS: maps of where earthquakes arise untriggered. A fit mixes them."""

import numpy as np

from gprl.forecasting.mapped_events import MappedEvents
from gprl.forecasting.models.etas.decluster import background_chances
from gprl.forecasting.models.etas.laws import Laws
from gprl.forecasting.smoothing import NEIGHBOURS, active_cell_maps, smoothed_maps

_NEGLIGIBLE_WEIGHT = 0.02


def plain_maps(mapped: MappedEvents) -> np.ndarray:
    """[year, cell, map]: a uniform map, then `active_cell_maps`. These need no declustering."""
    active = active_cell_maps(mapped)
    uniform = np.broadcast_to(mapped.area_shares[:, None], (*active.shape[:2], 1))
    return np.concatenate([uniform, active], axis=-1)


def declustered_maps(
    mapped: MappedEvents, laws: Laws, background: list[float], first_year: int = 0
) -> np.ndarray:
    """`plain_maps`, then maps in which each event counts by its chance of being background.

    These come in three sets: of events above the threshold, above one unit under it, and of all.
    """
    plain = plain_maps(mapped)
    # Each year's map uses earlier years only, so the last year's events are not needed.
    known = mapped.select(slice(mapped.during(12 * (len(plain) - 1)).start))
    weights = background_chances(known, laws, plain @ background)
    maps, before = [plain[first_year:]], None
    for below in (0, 1, np.inf):
        chosen = (known.mag > known.threshold - below) & (weights > _NEGLIGIBLE_WEIGHT)
        if before is None or (chosen != before).any():
            smoothed = smoothed_maps(known.select(chosen), weights[chosen], NEIGHBOURS, first_year)
        maps.append(smoothed)
        before = chosen
    return np.concatenate(maps, axis=-1)
