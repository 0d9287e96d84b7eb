"""A computed index, and its Parquet file."""

from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from gprl.catalog.info import CatalogInfo
from gprl.core.storage import PathLike, read_arrow, write_table
from gprl.epochs.frame import Frame
from gprl.index.settings import AUTO, IndexSettings

# The rows of `Index.fields`. A rate is the backward difference over one epoch.
ROWS = ("value", "dx", "dy", "dz", "rate", "rate_dx", "rate_dy", "rate_dz")


@dataclass(frozen=True)
class Index:
    """The spatio-temporal index at the month before the frame's target.

    `fields` is [(L, T) pair, row of ROWS, cell]. Gradients are geocentric, per km.
    """

    fields: np.ndarray
    frame: Frame
    settings: IndexSettings
    catalog: CatalogInfo
    events_used: int
    events_per_epoch: float  # that of the settings, or what their `auto` stood for

    @property
    def stated_settings(self) -> IndexSettings:
        return replace(self.settings, events_per_epoch=self.events_per_epoch)

    def for_rule(self, own: IndexSettings) -> "Index":
        """An index that was scaled by `auto`, at the scale that a rule has among its `own`."""
        wanted = self.settings.for_rule(own).events_per_epoch
        is_scaled = self.settings.normalisation == "upper_bound"
        if wanted in (AUTO, self.events_per_epoch) or not is_scaled:
            return self
        fields = self.fields * (self.events_per_epoch / float(wanted))
        return replace(self, fields=fields, events_per_epoch=float(wanted))

    @property
    def value(self) -> np.ndarray:
        """[pair, cell]"""
        return self.fields[:, 0]

    @cached_property
    def relative(self) -> np.ndarray:
        """`fields` divided by the value, and zero where that is zero.

        Links act on these ratios, which stay moderate where the index itself is 1e-200.
        """
        value = self.fields[:, :1]
        return np.divide(self.fields, value, out=np.zeros_like(self.fields), where=value > 0)

    @cached_property
    def prepared(self) -> dict[str, Any]:
        """What a later stage has made of this index and may use again. It goes with the index."""
        return {}

    def describe(self) -> dict[str, Any]:
        return {
            "catalog": asdict(self.catalog),
            "frame": self.frame.describe(),
            "index": asdict(self.settings),
            "events_per_epoch": self.events_per_epoch,
            "events_used": self.events_used,
        }


def write_index(path: PathLike, index: Index) -> None:
    names = [f"L{km:g}_T{epochs:g}_{row}" for km, epochs in index.settings.pairs for row in ROWS]
    columns = list(index.fields.reshape(len(names), -1))
    write_table(path, "index", pa.table(columns, names=names), index.describe())


def read_index(path: PathLike) -> Index:
    table, about = read_arrow(path, "index")
    return Index(
        np.array([column.to_numpy() for column in table.columns]).reshape(
            -1, len(ROWS), len(table)
        ),
        Frame.from_description(about["frame"]),
        IndexSettings.from_mapping(about["index"]),
        CatalogInfo(**about["catalog"]),
        about["events_used"],
        about["events_per_epoch"],
    )
