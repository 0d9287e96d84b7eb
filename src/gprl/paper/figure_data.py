"""The named arrays, maps and numbers from which the paper's figures and claims are made."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa

from gprl.core.grid import Box, Grid
from gprl.core.storage import PathLike, read_arrow, write_table


@dataclass
class FigureData:
    """`facts` is anything that JSON holds. A map is an array with a grid of the same name."""

    facts: dict[str, Any]
    arrays: dict[str, np.ndarray] = field(default_factory=dict)
    grids: dict[str, Grid] = field(default_factory=dict)

    def add_map(self, name: str, grid: Grid, values: np.ndarray, depth: float) -> None:
        """Keep the layer of a per-cell array that is nearest `depth`."""
        self.arrays[name] = values.reshape(grid.shape[0], -1)[grid.layer_number(depth)]
        self.grids[name] = grid.layer(depth)

    def map(self, name: str) -> tuple[Grid, np.ndarray]:
        return self.grids[name], self.arrays[name]

    def save(self, path: PathLike) -> None:
        values = [np.ravel(array).astype(float) for array in self.arrays.values()]
        about = {
            "facts": self.facts,
            "shapes": {name: np.shape(array) for name, array in self.arrays.items()},
            "grids": {name: [grid.box.edges, grid.step] for name, grid in self.grids.items()},
        }
        write_table(
            path, "figure_data", pa.table({"name": list(self.arrays), "values": values}), about
        )


def read_figure_data(path: PathLike) -> FigureData:
    table, about = read_arrow(path, "figure_data")
    arrays = {
        name: values.values.to_numpy().reshape(about["shapes"][name])
        for name, values in zip(table["name"].to_pylist(), table["values"], strict=True)
    }
    grids = {name: Grid(Box(*box), tuple(step)) for name, (box, step) in about["grids"].items()}
    return FigureData(about["facts"], arrays, grids)
