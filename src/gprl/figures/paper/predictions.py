"""Predictions of whole boxes beside observations: Fig. S18, and its kin."""

import textwrap

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gprl.core.months import month_name
from gprl.figures import scales
from gprl.figures.alarms import NOTE_LINES, box_alarm_panel, marks_key
from gprl.figures.experiments import (
    largest_earthquake,
    observed_at_any_depth,
    predicted_at_any_depth,
    prediction_sheet,
)
from gprl.figures.maps import STAR
from gprl.figures.paper.fields import ENERGY_LABEL, VORTICITY_LABEL, values_of
from gprl.figures.sheet import Sheet
from gprl.paper.figure_data import read_figure_data
from gprl.prediction.one_frame import read_prediction


def large_event_fields(*files: str) -> Figure:
    """Fig. S18, in the layer of each month's largest event. A column has one scale."""
    predictions = list(map(read_prediction, files))
    largest = [each.cells.loc[each.cells["observed"].idxmax()] for each in predictions]
    layers = [
        each.cells[each.cells["depth"] == cell["depth"]]
        for each, cell in zip(predictions, largest, strict=True)
    ]
    energy, power, vorticity = (
        [layer[name].to_numpy() for layer in layers] for name in ("energy", "power", "vorticity")
    )
    columns = {
        "energy": scales.positive(energy, scales.ENERGY, ENERGY_LABEL),
        "power": scales.signed(power, "power (per month)"),
        "vorticity": scales.signed(vorticity, VORTICITY_LABEL),
    }
    key = [Line2D([], [], label="the month's largest earthquake", **STAR)]
    grid, rows = predictions[0].frame.grid, len(files)
    sheet = Sheet(grid.box, 3, rows, bar_rows=[rows - 1], key=key)
    for prediction, cell, layer in zip(predictions, largest, layers, strict=True):
        when = f"{month_name(prediction.frame.target)}, {cell['depth']:g} km deep"
        for name, scale in columns.items():
            title = f"{name.capitalize()}, {when}\nbefore the {largest_earthquake(prediction)}"
            axes = sheet.field(title, grid, layer[name].to_numpy(), scale)
            axes.plot(cell["longitude"], cell["latitude"], **STAR)
            if prediction is predictions[-1]:
                sheet.colour_bar(scale)
    return sheet.figure


def rules_side_by_side(*files: str, costs: list[str]) -> Figure:
    """Several rules on one frame."""
    predictions = list(map(read_prediction, files))
    sheet, scale = prediction_sheet(predictions, [predictions[0].frame.grid.box] * (len(files) + 1))
    observed_at_any_depth(sheet, predictions[0], "Observed\nall depths", scale)
    titles = ["Published rule\nTable S2", *(textwrap.fill(f"With {cost}", 23) for cost in costs)]
    for title, prediction in zip(titles, predictions, strict=True):
        predicted_at_any_depth(sheet, prediction, title, scale)
    sheet.colour_bar(scale, len(files) + 1)
    return sheet.figure


def vorticity_settings(published_rule: str) -> Figure:
    data = read_figure_data(published_rule)
    settings = {"paper": "steps in degrees", "consistent": "steps in radians", "none": "exact"}
    grid, own = data.grids["setting paper"], data.facts["setting paper"]
    key = marks_key(len(own["matches"]))[1:]
    sheet = Sheet(grid.box, 3, 2, NOTE_LINES, tallest=2.9, key=key)
    maps = {f"Vorticity,\n{words}": data.map(f"setting {name}") for name, words in settings.items()}
    sheet.fields(maps, scales.signed(values_of(maps), VORTICITY_LABEL))
    observed = np.array([event["observed"] for event in own["matches"]])
    scale = scales.magnitudes([observed], data.facts["threshold"])
    for name, words in settings.items():
        predicted = data.arrays[f"setting {name} predicted"].reshape(-1, grid.size).max(axis=0)
        summary = data.facts[f"setting {name}"]
        box_alarm_panel(sheet, f"Alarms,\n{words}", grid, predicted, summary, scale)
    sheet.colour_bar(scale, 3)
    return sheet.figure
