"""The published rule taken apart: each field at the paper's two depths, and each link's part."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import ndimage

from gprl.core.grid import Grid
from gprl.index.model import Index
from gprl.judging.past_maps import PastMaps
from gprl.judging.targets import places_of
from gprl.paper.claims.claim import RADII_KM
from gprl.paper.figure_data import FigureData
from gprl.paper.setup import DEEP_KM, SHALLOW_KM
from gprl.prediction.one_frame import predict_frame
from gprl.rule.cost import nearest_alarms
from gprl.rule.energy import linked_indexes
from gprl.rule.links import exponential, sigmoid, spline_value
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.quantities import vorticity_vector
from gprl.rule.vorticity import COMPONENTS

# What counts as a visible peak of the observed map: the floor of the paper's Fig. S2.
PEAK_MAGNITUDE = 3.0


def trace_published_rule(
    rule: Rule, south: Index, north: Index, events: pd.DataFrame
) -> FigureData:
    data = FigureData(
        {
            "catalog": asdict(north.catalog),
            "pairs": rule.index.pairs,
            "links": rule.index_links.tolist(),
            "threshold": rule.cost.threshold,
            "normalisation": north.settings.normalisation,
            "boxes": {"south": south.frame.grid.box.edges, "north": north.frame.grid.box.edges},
        }
    )
    _add_layers(data, rule, north, events)
    _add_vorticity_settings(data, rule, south, events)
    _add_links(data, rule, south, north)
    return data


def _add_links(data: FigureData, rule: Rule, south: Index, north: Index) -> None:
    """Each link's curve, the range of the index that it meets, and its share of the energy."""
    x = data.arrays["x"] = np.unique(np.r_[np.geomspace(1e-12, 1, 400), np.linspace(0, 1, 201)])
    data.arrays["links"] = np.array([exponential(x, link)[0] for link in rule.index_links])
    both = np.hstack([south.value, north.value])
    data.facts["index_low"], data.facts["index_high"] = (
        both.min(axis=1).tolist(),
        both.max(axis=1).tolist(),
    )
    energy = sum(
        np.array([link.value.sum() for link in linked_indexes(rule, each)])
        for each in (south, north)
    )
    data.facts["energy_shares"] = (energy / np.sum(energy)).tolist()
    edges = data.arrays["index edges"] = np.geomspace(1e-12, 1, 49)
    data.arrays["index shares"] = np.array([np.histogram(row, edges)[0] / len(row) for row in both])


def _add_layers(data: FigureData, rule: Rule, index: Index, events: pd.DataFrame) -> None:
    grid, steps = index.frame.grid, apply_rule(rule, index)
    cells = predict_frame([rule], index, events).cells
    fields = {
        name: cells[name].to_numpy()
        for name in ("observed", "predicted", "energy", "power", "vorticity")
    }
    for name, keys, rows in (
        ("linked", steps.linked, steps.linked.values()),
        ("index", range(len(index.value)), index.value),
        ("gradient", "xyz", steps.energy.gradient),
        ("rate gradient", "xyz", steps.energy.rate_gradient),
        ("vorticity", COMPONENTS, vorticity_vector(steps.energy, grid, rule.shape)),
    ):
        fields |= {f"{name} {key}": row for key, row in zip(keys, rows, strict=True)}
    data.facts["linked_at_zero"] = {
        name: float(spline_value(sigmoid(np.zeros(1)), parameters)[0])
        for name, parameters in zip(rule.shape.factors, rule.factor_links, strict=True)
        if name != "energy"
    }
    target = index.frame.target
    maps = PastMaps(events, grid.box, range(index.catalog.first_epoch, target))
    for depth in (SHALLOW_KM, DEEP_KM):
        for name, values in fields.items():
            data.add_map(f"{name} {depth}", grid, values, depth)
        layer = grid.layer(depth)
        in_layer = cells[cells["depth"] == grid.axes[2][grid.layer_number(depth)]].reset_index(
            drop=True
        )
        alarms = places_of(in_layer[in_layer["predicted"] > rule.cost.threshold])
        chance = [(km, maps.seismicity_near(alarms, km, target)) for km in RADII_KM]
        facts = _layer_facts(in_layer, layer, rule.cost.threshold)
        data.facts[f"layer {depth}"] = facts | {"chance": chance}


def _layer_facts(cells: pd.DataFrame, layer: Grid, threshold: float) -> dict[str, Any]:
    """A patch is a set of cells that touch by a side or a corner."""
    observed, alarmed = cells["observed"].to_numpy(), cells["predicted"].to_numpy() > threshold

    def patches(mask: np.ndarray) -> tuple[np.ndarray, int]:
        labels, count = ndimage.label(mask.reshape(layer.shape[1:]), np.ones((3, 3)))
        return labels.ravel(), count

    labels, count = patches(observed >= PEAK_MAGNITUDE)
    peaks = sorted(
        (np.where(labels == n + 1, observed, 0).argmax() for n in range(count)),
        key=lambda c: -observed[c],
    )
    nearest = nearest_alarms(layer, np.array(peaks, int), np.flatnonzero(alarmed))

    def place(cell: int) -> dict[str, Any]:
        return {axis: float(cells[axis][cell]) for axis in ("longitude", "latitude")}

    def alarm_at(cell: int, km: float) -> dict[str, Any] | None:
        return place(cell) | {"km": km} if cell >= 0 else None

    return {
        "peaks": [
            place(int(cell)) | {"observed": float(observed[cell]), "alarm": alarm_at(*found)}
            for cell, found in zip(peaks, nearest, strict=True)
        ],
        "observed_peaks": [float(observed[cell]) for cell in peaks],
        "peak_km_to_alarm": [km for alarm, km in nearest if alarm >= 0],
        "alarm_cells": int(alarmed.sum()),
        "alarm_patches": patches(alarmed)[1],
    }


def _add_vorticity_settings(
    data: FigureData, rule: Rule, index: Index, events: pd.DataFrame
) -> None:
    grid = index.frame.grid
    for setting in ("paper", "consistent", "none"):
        prediction = predict_frame(
            [replace(rule, shape=replace(rule.shape, vorticity=setting))], index, events
        )
        data.facts[f"setting {setting}"] = prediction.summary
        data.add_map(
            f"setting {setting}", grid, prediction.cells["vorticity"].to_numpy(), SHALLOW_KM
        )
        data.arrays[f"setting {setting} predicted"] = prediction.cells["predicted"].to_numpy()
