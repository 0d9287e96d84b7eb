"""A real catalog with a made-up precursor before each large earthquake."""

import numpy as np
import pandas as pd

from gprl.catalog.model import COLUMNS, Catalog, make_catalog, with_info
from gprl.core.geodesy import sine_and_cosine
from gprl.core.grid import Box
from gprl.core.months import epoch_start
from gprl.core.sphere import KM_PER_DEGREE, wrapped
from gprl.judging.targets import find_targets

# A planted event lies within 3 km of its target along each axis, which is about 5 km in all.
REACH_KM = 3
MAGNITUDES = (3.5, 4.0)  # just large enough for these catalogs to hold


def plant_precursors(
    catalog: Catalog, box: Box, threshold: float, strength: float, seed: int
) -> Catalog:
    """Add a Poisson number of events, with mean `strength`, in the month before each target."""
    months = range(catalog.info.first_epoch + 1, catalog.info.last_epoch + 1)
    targets = find_targets(catalog.events, box, months, threshold)
    return plant_before(catalog, targets, box, strength, seed, MAGNITUDES)


def plant_before(
    catalog: Catalog,
    targets: pd.DataFrame,
    box: Box,
    strength: float,
    seed: int,
    magnitudes: tuple[float, float],
) -> Catalog:
    """The same for these targets, with magnitudes in this range and depths within the box."""
    info, random = catalog.info, np.random.default_rng([seed, round(1000 * strength)])
    near = targets.loc[targets.index.repeat(random.poisson(strength, len(targets)))]
    east, north, down = random.uniform(-REACH_KM, REACH_KM, (3, len(near)))
    starts = np.array([epoch_start(epoch - 1) for epoch in near["epoch"]], "datetime64[us]")
    seconds = random.integers(28 * 86400, size=len(near)).astype("timedelta64[s]")
    cosine = sine_and_cosine(near["latitude"].to_numpy())[1]
    planted = near.assign(
        time=pd.to_datetime(starts + seconds, utc=True),
        longitude=wrapped(near["longitude"] + east / KM_PER_DEGREE / cosine).round(4),
        latitude=(near["latitude"] + north / KM_PER_DEGREE).round(4),
        depth=(near["depth"] + down).clip(box.top, box.bottom - 0.01).round(2),
        mag=random.uniform(*magnitudes, len(near)).round(2),
    )
    events = pd.concat([catalog.events[COLUMNS], planted[COLUMNS]], ignore_index=True)
    name = f"{info.name} with PLANTED events"
    whole = make_catalog(events, name, first_epoch=info.first_epoch, last_epoch=info.last_epoch)
    return with_info(whole, cut_off_day=info.cut_off_day)
