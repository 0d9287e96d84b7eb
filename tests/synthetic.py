"""Small made-up catalogs."""

import numpy as np
import pandas as pd

from gprl.catalog.model import event_epochs, make_catalog, with_info
from gprl.core.months import epoch_start


def catalog_of(epoch, longitude, latitude, depth, mag, first, last):
    time = np.array([epoch_start(each) for each in epoch]) + np.timedelta64(36, "h")
    events = pd.DataFrame(
        {
            "time": pd.to_datetime(time, utc=True).as_unit("us"),
            "longitude": (np.asarray(longitude, float) + 180) % 360 - 180,
            "latitude": np.asarray(latitude, float),
            "depth": np.asarray(depth, float),
            "mag": np.asarray(mag, float),
        }
    )
    catalog = make_catalog(events, "synthetic", first_epoch=first, last_epoch=last)
    return with_info(catalog, cut_off_day=None)  # its months are whole, though all fall on day 2


def far_apart(count):
    """Times of targets that each form a sequence of their own. For none, the mark of no target."""
    times = pd.date_range("1990-01-01", periods=count, freq="400D", tz="UTC", unit="us")
    return times if count else [None]


def clustered_catalog(box, first, last, count=600, seed=0, smallest=1.0):
    """Events round a few centres, some of them outside the box, with a b-value of 1."""
    rng = np.random.default_rng(seed)
    low, high = np.array(box[::2], float), np.array(box[1::2], float)
    centres = rng.uniform(low, high, (6, 3))
    place = centres[rng.integers(6, size=count)] + rng.normal(0, 0.06, (count, 3)) * (high - low)
    mag = np.round(smallest + rng.exponential(1 / np.log(10), count), 2)
    return catalog_of(rng.integers(first, last + 1, count), *place.T, mag, first, last)


def aftershock_catalog(box, first, last, count=300, seed=0):
    """Clustered in space and in time: each of `count` events has a burst in the months after it."""
    rng = np.random.default_rng(seed)
    parents = clustered_catalog(box, first, last, count, seed, smallest=4.0).events
    events = parents.loc[parents.index.repeat(1 + rng.poisson(3, count))]
    is_child = events.index.duplicated()
    epoch = event_epochs(events) + is_child * (rng.pareto(1.2, len(events)).clip(0, 99).astype(int))
    shifts = is_child * rng.normal(0, 0.1, (2, len(events)))
    place = events[["longitude", "latitude"]].to_numpy().T + shifts
    mag = np.round(4 + rng.exponential(1 / np.log(10), len(events)), 2)
    columns = (epoch, *place, events["depth"].to_numpy(), mag)
    return catalog_of(*(column[epoch <= last] for column in columns), first, last)
