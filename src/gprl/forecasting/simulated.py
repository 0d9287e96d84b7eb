"""A forecast as simulated catalogs: their table, their summary and pyCSEP's file of them."""

import math
import shutil
import time
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from numbers import Integral, Real
from pathlib import Path
from typing import Any, TypedDict

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from gprl.core.errors import InputError, logger, name_of
from gprl.core.machine import require_memory
from gprl.core.sphere import wrapped
from gprl.core.storage import PathLike, atomic
from gprl.forecasting.magnitudes import MagnitudeLaw
from gprl.forecasting.mapped_events import MARGIN
from gprl.forecasting.models.etas.cascade import Births, Cascade
from gprl.forecasting.models.etas.laws import GREATEST_MAGNITUDE

CSEP_COLUMNS = ("lon", "lat", "magnitude", "time_string", "depth", "catalog_id", "event_id")

_MOST_CATALOGS, _MOST_ROWS = 10_000_000, 1e9
_EVENTS_IN_A_BATCH = 300_000
_ROW_BYTES = 100  # in memory, while the batches are joined
_LINE_BYTES, _EMPTY_LINE_BYTES = 69, 14  # in the file, of an event and of an empty catalog
_PAUSE_SECONDS = 10.0  # at least, between lines of progress
_PLACES_IN_A_CELL = 1000


class SimulationSummary(TypedDict, total=False):
    catalog_count: int
    seed: int
    max_magnitude: float
    simulated_mean: float
    events_range_95: list[int]
    chance_above_m5: float | None
    chance_above_m6: float | None
    chance_above_m7: float | None
    warnings: list[str]


@dataclass(frozen=True)
class SimulationSettings:
    count: int
    max_magnitude: float | None = None
    folder: Path | None = None  # where the catalogs will be written, if that is known

    @classmethod
    def checked(
        cls,
        count: Any,
        max_magnitude: Any,
        threshold: float,
        folder: Path | None = None,
    ) -> "SimulationSettings | None":
        """The user's choices, or None if they ask for no catalogs."""
        if count is None:
            if max_magnitude is not None:
                raise InputError("max_magnitude limits simulations; give catalogs (--catalogs) too")
            return None
        is_whole = isinstance(count, Integral) and not isinstance(count, bool)
        if not (is_whole and 1 <= count <= _MOST_CATALOGS):
            raise InputError(
                f"{name_of('catalogs')} is {count!r}; give how many to simulate, from 1 to "
                f"{_MOST_CATALOGS:,}"
            )
        least = round(threshold + 0.1, 4)
        if max_magnitude is not None and not (
            isinstance(max_magnitude, Real) and least <= float(max_magnitude) <= GREATEST_MAGNITUDE
        ):
            cure = f"choose from {least:g} to {GREATEST_MAGNITUDE}"
            raise InputError(f"{name_of('max_magnitude')} is {max_magnitude!r}; {cure}")
        return cls(int(count), None if max_magnitude is None else float(max_magnitude), folder)

    def magnitude_law(
        self, largest: float, lowest: float, b: float, step: float = 0
    ) -> MagnitudeLaw:
        """By default it ends half a unit above the `largest` event so far, from M8 to M9.5."""
        default = min(max(8.0, round(largest + 0.5, 2)), GREATEST_MAGNITUDE)
        highest = self.max_magnitude or default
        return MagnitudeLaw(min(lowest, highest), highest, b, step)


@dataclass(frozen=True)
class Simulation:
    """`count` catalogs from `cascade`, whose period begins at `start`.

    They are not kept: each use draws the same ones again from `seed`, a batch at a time, so that a
    file may be larger than the memory. ETAS has no depths, so they are drawn from `depths_km`.
    """

    cascade: Cascade
    start: np.datetime64
    depths_km: np.ndarray
    count: int
    seed: int

    def __post_init__(self) -> None:
        if (rows := self.count * self.cascade.size_bound) > _MOST_ROWS:
            raise InputError(
                f"{self.count:,} catalogs would take up to {rows:.2g} simulated events; choose "
                "fewer catalogs, a shorter period or a higher threshold"
            )

    def announce(self, expected: float, folder: Path | None) -> None:
        """Say how large the catalogs will be, and refuse them if `folder` has too little room."""
        events, size = self.count * expected, self._file_bytes(expected)
        if folder is not None:
            _require_room(folder, size)
        amount = f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{math.ceil(size / 1e6)} MB"
        logger.info(f"simulating {self.count:,} catalogs: about {events:,.0f} events, or {amount}")

    def batches(self, doing: str = "simulated") -> Iterator[tuple[range, pd.DataFrame, int]]:
        """Each batch's catalog ids, its events in the region, and how many catalogs it stopped."""
        random, started = np.random.default_rng(self.seed), time.monotonic()
        next_report = _PAUSE_SECONDS
        step = math.ceil(_EVENTS_IN_A_BATCH / (1 + self.cascade.size_bound))
        for first in range(0, self.count, step):
            ids = range(first, min(first + step, self.count))
            born, stopped = self.cascade.draw(len(ids), random)
            yield ids, self._events(born._replace(catalog=born.catalog + first), random), stopped
            if (elapsed := time.monotonic() - started) > next_report and ids.stop < self.count:
                next_report = elapsed + max(_PAUSE_SECONDS, elapsed / 5)
                left = timedelta(seconds=round(elapsed * (self.count / ids.stop - 1)))
                logger.info(f"{doing} {ids.stop:,} of {self.count:,} catalogs; {left} left")

    def summary(self, expected: float) -> SimulationSummary:
        """What the catalogs add to the summary of a forecast of `expected` events."""
        counts, largest, stopped = np.zeros(self.count, int), np.full(self.count, -np.inf), 0
        for _, events, stopped_here in self.batches():
            np.add.at(counts, events["catalog_id"].to_numpy(), 1)
            np.maximum.at(largest, events["catalog_id"].to_numpy(), events["mag"].to_numpy())
            stopped += stopped_here
        law = self.cascade.magnitudes
        # The catalogs hold nothing under this, so they cannot give a chance there.
        least = min(self.cascade.past.threshold, round(law.lowest - law.step, 4))

        def chance_above(size: int) -> float | None:
            return float(np.mean(largest > size)) if least <= size else None

        warning = (
            f"the cascade ran away in {stopped:,} of {self.count:,} catalogs, and each was stopped "
            f"at about {self.cascade.most_events:,} events, so the simulated mean is too low"
        )
        return {
            "catalog_count": self.count,
            "seed": self.seed,
            "max_magnitude": law.highest,
            "simulated_mean": float(counts.mean()),
            "events_range_95": np.quantile(counts, [0.025, 0.975], method="inverted_cdf").tolist(),
            "chance_above_m5": chance_above(5),
            "chance_above_m6": chance_above(6),
            "chance_above_m7": chance_above(7),
            "warnings": [warning] if stopped else _disagreement(counts, expected),
        }

    def table(self, mean_events: float) -> pd.DataFrame:
        cure = "write them with save_catalogs, or simulate fewer"
        require_memory(_ROW_BYTES * self.count * mean_events, "the table of catalogs", cure)
        events = pd.concat([events for _, events, _ in self.batches()], ignore_index=True)
        # As a category, an empty catalog still appears in `value_counts`.
        return events.astype({"catalog_id": pd.CategoricalDtype(range(self.count), ordered=True)})

    def write(self, path: PathLike, mean_events: float) -> None:
        """The format has no comments. An empty catalog is a row with only its id."""
        _require_room(Path(path).parent, self._file_bytes(mean_events))
        options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
        with atomic(path) as scratch, scratch.open("wb") as file:
            file.write(f"{','.join(CSEP_COLUMNS)}\n".encode())
            for ids, events, _ in self.batches("wrote"):
                pyarrow.csv.write_csv(_csep_rows(ids, events), file, options)

    def _file_bytes(self, mean_events: float) -> float:
        empty = math.exp(-mean_events)  # about this share of the catalogs
        return self.count * (mean_events * _LINE_BYTES + empty * _EMPTY_LINE_BYTES)

    def _events(self, born: Births, random: np.random.Generator) -> pd.DataFrame:
        mapped = self.cascade.past
        (rows, columns), box, step = mapped.grid.shape[1:], mapped.grid.box, mapped.grid.step
        born = born._replace(column=born.column - MARGIN, row=born.row - MARGIN)
        on_map = (born.column >= 0) & (born.column < columns) & (born.row >= 0) & (born.row < rows)
        born = born.select(on_map)
        born = born.select(
            mapped.in_region[born.row.astype(int) * columns + born.column.astype(int)]
        )
        born = born.select(np.lexsort((born.day, born.catalog)))
        longitude = box.west + _off_the_edges(born.column) * step[0]
        times = self.start + (born.day * 86400e6).astype("timedelta64[us]")
        return pd.DataFrame(
            {
                "catalog_id": born.catalog,
                "time": pd.to_datetime(times, utc=True),
                "longitude": np.round(wrapped(longitude), 5),
                "latitude": np.round(box.south + _off_the_edges(born.row) * step[1], 5),
                "depth": random.choice(self.depths_km, len(times)),
                "mag": self.cascade.magnitudes.as_listed(born.mag),
            }
        )


def _require_room(folder: Path, size: float) -> None:
    nearest = next(filter(Path.exists, (folder, *folder.absolute().parents)))
    if size > (free := shutil.disk_usage(nearest).free):
        raise InputError(
            f"the catalogs would take about {size / 1e9:,.1f} GB, and {nearest} has "
            f"{free / 1e9:,.1f} GB free; lower {name_of('catalogs')}, or write them elsewhere"
        )


def _disagreement(counts: np.ndarray, expected: float) -> list[str]:
    """A warning if the mean of `counts` misses `expected` by far more than chance, and by 5%."""
    error = math.sqrt(max(counts.var(), expected) / len(counts))
    if len(counts) < 100 or abs(counts.mean() - expected) <= max(5 * error, 0.05 * expected):
        return []
    return [
        f"the catalogs hold {counts.mean():.3g} events on average, where the map expects "
        f"{expected:.3g}; the two differ in how many aftershocks leave a small region, so choose a "
        "wider one"
    ]


def _off_the_edges(cells: np.ndarray) -> np.ndarray:
    """Round positions to about 10 m, but never onto a cell's edge, where readers might disagree."""
    return (np.floor(cells * _PLACES_IN_A_CELL) + 0.5) / _PLACES_IN_A_CELL


def _csep_rows(ids: range, events: pd.DataFrame) -> pa.Table:
    owners = events["catalog_id"].to_numpy()
    times = pa.array(events["time"].to_numpy("datetime64[us]")).cast(pa.string())
    marks = [events[name].to_numpy() for name in ("longitude", "latitude", "mag", "depth")]
    in_catalog = np.arange(len(owners)) - np.searchsorted(owners, owners)
    columns = [*marks[:3], pc.replace_substring(times, " ", "T"), marks[3], owners, in_catalog]
    empty = pa.table({"catalog_id": np.setdiff1d(np.arange(ids.start, ids.stop), owners)})
    rows = pa.concat_tables([pa.table(columns, CSEP_COLUMNS), empty], promote_options="default")
    return rows.sort_by("catalog_id")  # a stable sort, which keeps the order of time
