"""The fields with which the paper introduces the index and the energy.

Months, ranges and depths are those of its captions. What they omit comes from `settings`.
"""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from gprl.catalog.model import Catalog, event_times
from gprl.core.grid import Box, Grid
from gprl.core.months import epoch_start
from gprl.epochs.select import select_events
from gprl.index.compute import compute_index, local_index, spatial_index
from gprl.index.settings import IndexSettings
from gprl.paper.figure_data import FigureData
from gprl.paper.setup import (
    ACTIVE_HISTORY,
    ACTIVE_MONTH,
    DEEP_KM,
    QUIET_HISTORY,
    QUIET_MONTH,
    YEAR_OF_EVENTS,
)
from gprl.rule.energy import released_energy
from gprl.rule.files import load_rule
from gprl.rule.links import exponential
from gprl.rule.model import Rule
from gprl.rule.settings import RuleShape
from gprl.rule.vorticity import COMPONENTS


def overview(catalog: Catalog, settings: Mapping[str, Any]) -> FigureData:
    """Figs. 2 and S2 to S5."""
    box, base = Box(*settings["box"]), IndexSettings.from_mapping(settings["index"])
    data = FigureData({"catalog": asdict(catalog.info), "box": box.edges, "settings": settings})
    for epoch in YEAR_OF_EVENTS:
        month = select_events(catalog.events, box, range(epoch, epoch + 1))
        days = (event_times(month) - epoch_start(epoch)) / np.timedelta64(1, "D")
        data.arrays[f"local {epoch}"] = np.array([days, local_index(month)])
        if epoch in (QUIET_MONTH, ACTIVE_MONTH):
            place = [box.unwrap(month["longitude"]), month["latitude"], month["depth"]]
            data.arrays[f"events {epoch}"] = np.array([*place, month["mag"]])

    epoch, layer = settings["spatial_index_month"], Grid(box, base.step).layer(DEEP_KM)
    month = select_events(catalog.events, box, range(epoch, epoch + 1))
    for km in (25, 50, 100):
        data.add_map(f"spatial {km}", layer, spatial_index(month, layer, km), DEEP_KM)

    raw = replace(
        base,
        spatial_km=(75,),
        temporal_epochs=(12,),
        history_epochs=len(QUIET_HISTORY),
        normalisation="none",
    )
    bounded = replace(raw, normalisation="upper_bound")
    for name, target, wide in (
        ("quiet", QUIET_HISTORY.stop, raw),
        ("active", ACTIVE_HISTORY.stop, raw),
        ("normalised", ACTIVE_HISTORY.stop, bounded),
    ):
        value = compute_index(catalog, wide.frame(box, target), wide, DEEP_KM).value[0]
        data.add_map(name, layer, value, DEEP_KM)
        data.facts[f"{name}_peak"] = float(value.max())
    return data


def example(catalog: Catalog, settings: Mapping[str, Any]) -> FigureData:
    """Figs. S7, S8 and S12."""
    box, base = Box(*settings["box"]), IndexSettings.from_mapping(settings["index"])
    data = FigureData({"catalog": asdict(catalog.info), "settings": settings})
    x = data.arrays["x"] = np.linspace(0, 1, 401)
    for a, b in [(a, 1) for a in (0.5, 1, 2, 3)] + [(1, b) for b in (0.1, 0.5, 2, 10)]:
        data.arrays[f"link {a:g} {b:g}"] = exponential(x, np.array([a, b]))[0]

    parameters = np.r_[np.tile(settings["example_link"], 4), load_rule().factor_links.ravel()]
    ranges = replace(base, spatial_km=(12.5, 25), temporal_epochs=(6, 12))
    coarse = replace(ranges, step=(0.2, 0.2, 5))
    for combination, wide, depth in (
        ("sum", ranges, 7.5),
        ("sum", ranges, 12.5),
        ("product", coarse, 12.5),
    ):
        index = compute_index(catalog, wide.frame(box, settings["example_target"]), wide, depth)
        energy = released_energy(Rule(parameters, RuleShape(combination=combination), wide), index)
        data.add_map(f"{combination} {depth}", index.frame.grid, energy.value, depth)
    for axis, values in zip(
        COMPONENTS, index.frame.grid.geodetic_gradient(energy.gradient), strict=True
    ):
        data.add_map(f"gradient {axis}", index.frame.grid, values, DEEP_KM)
    return data


ILLUSTRATIONS = {"overview": overview, "example": example}
