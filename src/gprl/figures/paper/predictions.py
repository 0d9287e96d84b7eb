"""Predictions of whole boxes beside observations: Figs. 5 and S18, and their kin."""

import textwrap
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gprl.core.grid import Box
from gprl.core.months import month_name
from gprl.core.sphere import KM_PER_DEGREE
from gprl.core.words import magnitude_text
from gprl.figures import scales
from gprl.figures.alarms import NOTE_LINES, box_alarm_panel, column_maximum, mark_events, marks_key
from gprl.figures.experiments import (
    largest_earthquake,
    observed_at_any_depth,
    predicted_at_any_depth,
    prediction_sheet,
)
from gprl.figures.maps import STAR, show_layer
from gprl.figures.paper.fields import ENERGY_LABEL, VORTICITY_LABEL, values_of
from gprl.figures.scales import Scale
from gprl.figures.sheet import Sheet
from gprl.paper.figure_data import read_figure_data
from gprl.prediction.one_frame import FramePrediction, read_prediction

_LEAST_DEGREES = 0.5  # from the middle of a close-up to its edge


def large_events(*files: str, costs: list[str]) -> Figure:
    """Fig. 5. The files are the 1992 fit and the 2010 test, for each of two experiments."""
    predictions = list(map(read_prediction, files))
    boxes = [predictions[0].frame.grid.box] * 3 + [_round_largest(predictions[2])]
    sheet, scale = prediction_sheet(predictions, boxes, rows=2)
    of_alarms = scales.alarm_magnitudes(scale, predictions[0].summary["cost_settings"]["threshold"])
    for row, verb in enumerate(("Fitted", "Predicted")):
        first, last = predictions[row::2]
        title = f"{month_name(first.frame.target)}\n{largest_earthquake(first)}"
        observed_at_any_depth(sheet, first, title, scale)
        if row:
            sheet.colour_bar(replace(scale, label="observed magnitude"))
        for prediction, cost in zip((first, last), costs, strict=True):
            title = f"{verb}, with the\n{cost.partition(' (')[0]}"
            predicted_at_any_depth(sheet, prediction, title, of_alarms)
        _close_up(sheet, last, f"Close-up of {'CG'[row]}\n", of_alarms)
    sheet.colour_bar(of_alarms, 3)
    return sheet.figure


def _round_largest(prediction: FramePrediction) -> Box:
    """A square round the month's largest earthquake, which holds its nearest alarm."""
    cell = prediction.cells.loc[prediction.cells["observed"].idxmax()]
    alarm = next((match["alarm"] for match in prediction.summary["matches"]), None)
    x, y = cell["longitude"], cell["latitude"]
    up = max(_LEAST_DEGREES, 1.3 * alarm["km"] / KM_PER_DEGREE if alarm else 0)
    across = up / np.cos(np.radians(y))
    return Box(x - across, x + across, y - up, y + up, 0, 1)


def _close_up(sheet: Sheet, prediction: FramePrediction, title: str, scale: Scale) -> None:
    grid, summary = prediction.frame.grid, prediction.summary
    axes = sheet.panel(title, _round_largest(prediction))
    predicted = column_maximum(grid, prediction.cells["predicted"])
    is_alarm = predicted > summary["cost_settings"]["threshold"]
    show_layer(axes, grid, np.where(is_alarm, predicted, np.nan), scale.norm, scale.colours)
    mark_events(axes, summary["matches"][:1], linked=True, size=7)
    if summary["matches"] and (alarm := summary["matches"][0]["alarm"]):
        sheet.note(f"nearest alarm:\n{magnitude_text(alarm['predicted'])}")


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
