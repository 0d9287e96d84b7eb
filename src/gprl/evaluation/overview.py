"""The fields with which the paper introduces the index and the energy.

Months, ranges and depths are those of its captions. What they omit comes from `settings`.
"""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from gprl.catalog.model import Catalog, event_times
from gprl.epochs.select import select_events
from gprl.evaluation.study import Study
from gprl.grid import Box, Grid
from gprl.index.compute import compute_index, local_index, spatial_index
from gprl.index.settings import IndexSettings
from gprl.months import epoch_start
from gprl.rule.energy import released_energy
from gprl.rule.files import load_rule
from gprl.rule.links import exponential
from gprl.rule.model import Rule
from gprl.rule.settings import COMPONENTS, RuleShape

_DEPTH_KM = 12.5


def overview(catalog: Catalog, settings: Mapping[str, Any]) -> Study:
    """Figs. 2 and S2 to S5."""
    box, base = Box(*settings["box"]), IndexSettings.from_mapping(settings["index"])
    study = Study({"catalog": asdict(catalog.info), "box": box.edges, "settings": settings})
    for epoch in range(10465, 10477):
        month = select_events(catalog.events, box, range(epoch, epoch + 1))
        days = (event_times(month) - epoch_start(epoch)) / np.timedelta64(1, "D")
        study.arrays[f"local {epoch}"] = np.array([days, local_index(month)])
        if epoch in (10470, 10474):
            place = [box.unwrap(month["longitude"]), month["latitude"], month["depth"]]
            study.arrays[f"events {epoch}"] = np.array([*place, month["mag"]])

    epoch, layer = settings["spatial_index_month"], Grid(box, base.step).layer(_DEPTH_KM)
    month = select_events(catalog.events, box, range(epoch, epoch + 1))
    for km in (25, 50, 100):
        study.add_map(f"spatial {km}", layer, spatial_index(month, layer, km), _DEPTH_KM)

    # The caption's "12 epochs from 10462 to 10472" are 11 of history and then a target.
    raw = replace(
        base, spatial_km=(75,), temporal_epochs=(12,), history_epochs=11, normalisation="none"
    )
    bounded = replace(raw, normalisation="upper_bound")
    for name, target, wide in (
        ("quiet", 10473, raw),
        ("active", 10476, raw),
        ("normalised", 10476, bounded),
    ):
        value = compute_index(catalog, wide.frame(box, target), wide, _DEPTH_KM).value[0]
        study.add_map(name, layer, value, _DEPTH_KM)
        study.facts[f"{name}_peak"] = float(value.max())
    return study


def example(catalog: Catalog, settings: Mapping[str, Any]) -> Study:
    """Figs. S7, S8 and S12."""
    box, base = Box(*settings["box"]), IndexSettings.from_mapping(settings["index"])
    study = Study({"catalog": asdict(catalog.info), "settings": settings})
    x = study.arrays["x"] = np.linspace(0, 1, 401)
    for a, b in [(a, 1) for a in (0.5, 1, 2, 3)] + [(1, b) for b in (0.1, 0.5, 2, 10)]:
        study.arrays[f"link {a:g} {b:g}"] = exponential(x, np.array([a, b]))[0]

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
        study.add_map(f"{combination} {depth}", index.frame.grid, energy.value, depth)
    for axis, values in zip(
        COMPONENTS, index.frame.grid.geodetic_gradient(energy.gradient), strict=True
    ):
        study.add_map(f"gradient {axis}", index.frame.grid, values, _DEPTH_KM)
    return study


STUDIES = {"overview": overview, "example": example}
