"""The published rule taken apart: each field at the paper's two depths, and each link's part."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import ndimage

from gprl.evaluation.prediction import evaluate, match_alarms
from gprl.evaluation.study import Study
from gprl.grid import Grid
from gprl.index.model import Index
from gprl.rule.cost import nearest_alarms
from gprl.rule.energy import linked_indexes
from gprl.rule.links import exponential
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.settings import COMPONENTS

DEPTHS_KM = (2.5, 12.5)
# What counts as a visible peak of the observed map: the floor of the paper's Fig. S2.
PEAK_MAGNITUDE = 3.0


def anatomy(rule: Rule, south: Index, north: Index, events: pd.DataFrame) -> Study:
    study = Study(
        {
            "catalog": asdict(north.catalog),
            "pairs": rule.index.pairs,
            "links": rule.index_links.tolist(),
            "threshold": rule.cost.threshold,
            "normalisation": north.settings.normalisation,
            "boxes": {"south": south.frame.grid.box.edges, "north": north.frame.grid.box.edges},
        }
    )
    _add_layers(study, rule, north, events)
    _add_vorticity_settings(study, rule, south, events)

    x = study.arrays["x"] = np.unique(np.r_[np.geomspace(1e-12, 1, 400), np.linspace(0, 1, 201)])
    study.arrays["links"] = np.array([exponential(x, link)[0] for link in rule.index_links])
    both = np.hstack([south.value, north.value])
    study.facts["index_low"], study.facts["index_high"] = (
        both.min(axis=1).tolist(),
        both.max(axis=1).tolist(),
    )
    energy = sum(
        np.array([link.value.sum() for link in linked_indexes(rule, each)])
        for each in (south, north)
    )
    study.facts["energy_shares"] = (energy / np.sum(energy)).tolist()
    edges = study.arrays["index edges"] = np.geomspace(1e-12, 1, 49)
    study.arrays["index shares"] = np.array(
        [np.histogram(row, edges)[0] / len(row) for row in both]
    )
    return study


def _add_layers(study: Study, rule: Rule, index: Index, events: pd.DataFrame) -> None:
    grid, quantities = index.frame.grid, apply_rule(rule, index)
    cells = evaluate([rule], index, events).cells
    fields = {
        name: cells[name].to_numpy()
        for name in ("observed", "predicted", "energy", "power", "vorticity")
    }
    for name, keys, rows in (
        ("index", range(len(index.value)), index.value),
        ("gradient", "xyz", quantities.energy.gradient),
        ("rate gradient", "xyz", quantities.energy.rate_gradient),
        ("vorticity", COMPONENTS, quantities.vorticity_vector),
    ):
        fields |= {f"{name} {key}": row for key, row in zip(keys, rows, strict=True)}
    for depth in DEPTHS_KM:
        for name, values in fields.items():
            study.add_map(f"{name} {depth}", grid, values, depth)
        layer = grid.layer(depth)
        in_layer = cells[cells["depth"] == grid.axes[2][grid.layer_number(depth)]].reset_index(
            drop=True
        )
        study.facts[f"layer {depth}"] = _layer_facts(in_layer, layer, rule.cost.threshold)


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
    return {
        "matches": match_alarms(cells, layer, threshold),
        "observed_peaks": [float(observed[cell]) for cell in peaks],
        "peak_km_to_alarm": [km for alarm, km in nearest if alarm >= 0],
        "alarm_cells": int(alarmed.sum()),
        "alarm_patches": patches(alarmed)[1],
    }


def _add_vorticity_settings(study: Study, rule: Rule, index: Index, events: pd.DataFrame) -> None:
    grid = index.frame.grid
    for setting in ("paper", "consistent", "none"):
        prediction = evaluate(
            [replace(rule, shape=replace(rule.shape, vorticity=setting))], index, events
        )
        study.facts[f"setting {setting}"] = prediction.summary
        study.add_map(
            f"setting {setting}", grid, prediction.cells["vorticity"].to_numpy(), DEPTHS_KM[0]
        )
        study.arrays[f"setting {setting} predicted"] = prediction.cells["predicted"].to_numpy()
