"""The package's coasts and borders, cut to a box."""

import gzip
import json
import math
from functools import cache

import numpy as np

from gprl.core.grid import Box
from gprl.core.storage import PACKAGE


@cache
def _lines() -> dict[str, list[np.ndarray]]:
    layers = json.loads(gzip.decompress((PACKAGE / "data/basemap.json.gz").read_bytes()))
    return {name: [np.array(line) for line in lines] for name, lines in layers.items()}


@cache
def lines_in(box: Box, layer: str) -> list[np.ndarray]:
    """The stretches of line near the box, so that a PDF does not carry the whole world."""
    stretches = []
    for line in _lines()[layer]:
        rows = (line[:, 1] > box.south - 6) & (line[:, 1] < box.north + 6)
        if rows.any():
            x = box.unwrap(line[:, 0])
            near = np.flatnonzero(rows & (x > box.west - 30) & (x < box.east + 30))
            breaks = np.flatnonzero((np.diff(near) > 1) | (np.abs(np.diff(x[near])) > 180)) + 1
            stretches += [
                np.c_[x[run], line[run, 1]] for run in np.split(near, breaks) if len(run) > 1
            ]
    return stretches


def map_aspect(box: Box) -> float:
    """Height over width on the ground, at the box's middle latitude."""
    return box.extent[1] / (box.extent[0] * math.cos(math.radians((box.south + box.north) / 2)))
