"""Catalogs simulated event by event from the ETAS laws, with none of the package's kernels."""

import numpy as np
import pandas as pd

from gprl.core.months import epoch_start, parse_epoch
from gprl.forecasting.mapped_events import MappedEvents
from gprl.forecasting.models.etas.laws import Laws
from gprl.forecasting.settings import map_grid

START = parse_epoch("2000-01")
LAWS = Laws(productivity=0.06, alpha=1.4, c_days=0.02, p=1.15, width_km=4.0, gamma=0.5, q=1.0)
COLUMNS = ["day", "longitude", "latitude", "mag"]


def magnitudes(rng, size):
    """Gutenberg-Richter with b = 1, from 3.5 to 7."""
    return 3.5 - np.log10(1 - rng.random(size) * (1 - 10**-3.5))


def descendants(rng, parents, first_day, last_day, laws=LAWS):
    """Rows of COLUMNS: all generations born between the two days."""
    born = []
    while len(parents):
        day, longitude, latitude, mag = parents.T
        early = (np.maximum(first_day - day, 0) + laws.c_days) ** (1 - laws.p)
        late = (last_day - day + laws.c_days) ** (1 - laws.p)
        mean = laws.productivity * np.exp(laws.alpha * (mag - 4)) * (early - late) / (laws.p - 1)
        of = np.repeat(np.arange(len(day)), rng.poisson(mean))
        delay = rng.uniform(late[of], early[of]) ** (1 / (1 - laws.p)) - laws.c_days
        width = laws.width_km * np.exp(laws.gamma * (mag[of] - 4))
        degrees = width * np.sqrt(rng.random(len(of)) ** (-1 / laws.q) - 1) / 111.2
        angle = rng.uniform(0, 2 * np.pi, len(of))
        east = degrees * np.cos(angle) / np.cos(np.radians(latitude[of]))
        north = degrees * np.sin(angle)
        parents = np.c_[
            day[of] + delay, longitude[of] + east, latitude[of] + north, magnitudes(rng, len(of))
        ]
        born.append(parents)
    return np.concatenate(born)


def background(rng, box, months, per_month):
    size = rng.poisson(months * per_month)
    day = rng.uniform(0, months * 30.4375, size)
    return np.c_[
        day, rng.uniform(*box[:2], size), rng.uniform(*box[2:], size), magnitudes(rng, size)
    ]


def as_events(rows):
    table = pd.DataFrame(rows, columns=COLUMNS).sort_values("day", ignore_index=True)
    time = epoch_start(START) + (table.pop("day").to_numpy() * 86400e6).astype("timedelta64[us]")
    longitude = (table["longitude"] + 180) % 360 - 180
    return table.assign(time=pd.to_datetime(time, utc=True), depth=8.0, longitude=longitude)


def simulate(seed, box, months, per_month):
    rng = np.random.default_rng(seed)
    first = background(rng, box, months, per_month)
    return as_events(np.r_[first, descendants(rng, first, 0, months * 30.4375)])


def as_mapped(events, box, months):
    return MappedEvents.build(events, map_grid(box), 3.49, range(START, START + months))
