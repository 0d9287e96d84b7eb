"""Predictions beside observations: Figs. 3 to 5, S18, and the maps of any experiment."""

import math
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gprl.evaluation.prediction import Prediction, read_prediction
from gprl.evaluation.study import read_study
from gprl.figures.alarms import (
    NOTE_LINES,
    alarm_panel,
    box_alarm_panel,
    column_maximum,
    observed_panel,
)
from gprl.figures.fields import LABELS, at_depth
from gprl.figures.maps import Sheet
from gprl.figures.style import BLUE, VERMILION
from gprl.grid import Box
from gprl.months import month_name

_VERBS = {"training": "Fitted", "test": "Predicted", "hindsight": "In hindsight"}
_COSTS = ("printed cost", "alarm penalty")


def feasibility(anatomy: str, depth: float, fields: list[str], regions: bool = False) -> Figure:
    """Figs. 3 and 4."""
    study = read_study(anatomy)
    grid, observed = study.map(f"observed {depth}")
    layer = study.facts[f"layer {depth}"]
    boxes = [grid.box] * (2 + len(fields)) + [Box(-126, -114, 28, 51, 0, 1)] * regions
    sheet = Sheet(boxes, len(boxes), note_lines=NOTE_LINES - 1, width=9.6, tallest=4.2)
    observed_panel(sheet, f"Observed\n{at_depth(grid)}", grid, observed, layer["matches"])
    note = f"alarm cells in layer: {layer['alarm_cells']}"
    predicted = study.arrays[f"predicted {depth}"]
    alarm_panel(
        sheet,
        f"Predicted\n{at_depth(grid)}",
        grid,
        predicted,
        study.facts["threshold"],
        layer["matches"],
        note,
    )
    for name in fields:
        title, label, scale = LABELS[name]
        sheet.field(f"{title}\n{at_depth(grid)}", *study.map(f"{name} {depth}"), label, scale)
    if regions:
        axes = sheet.panel("Regions\n")
        for name, role, colour, line in (
            ("south", "training", BLUE, "-"),
            ("north", "test", VERMILION, "--"),
        ):
            box = Box(*study.facts["boxes"][name])
            axes.add_patch(
                Rectangle(
                    (box.west, box.south),
                    *box.extent[:2],
                    fill=False,
                    color=colour,
                    linestyle=line,
                    linewidth=1.2,
                    zorder=3,
                    label=f"{name} box: {role}",
                )
            )
        axes.legend(loc="upper left", bbox_to_anchor=(0, -0.05))
    return sheet.figure


def large_events(*files: str) -> Figure:
    """Fig. 5. The files are the 1992 fit and the 2010 test, for each of the two costs."""
    predictions = list(map(read_prediction, files))
    sheet = Sheet(predictions[0].frame.grid.box, 4, 2, NOTE_LINES - 1, width=8.6)
    for number, prediction in enumerate(predictions):
        verb = "Predicted" if number % 2 else "Fitted"
        _pair(sheet, prediction, "Observed", f"{verb}, {_COSTS[number // 2]}")
    return sheet.figure


def large_event_fields(*files: str) -> Figure:
    """Fig. S18, in the layer of each month's largest event."""
    predictions = list(map(read_prediction, files))
    sheet = Sheet(predictions[0].frame.grid.box, 3, len(files), width=6.4)
    for number, prediction in enumerate(predictions):
        grid, cells = prediction.frame.grid, prediction.cells
        largest = cells.loc[cells["observed"].idxmax()]
        layer = cells[cells["depth"] == largest["depth"]]
        for name in ("energy", "power", "vorticity"):
            title, label, scale = LABELS[name]
            title += f" at {largest['depth']:g} km"
            when = f"{month_name(prediction.frame.target)}, {_COSTS[number // 2]}"
            axes = sheet.field(f"{title}\n{when}", grid, layer[name].to_numpy(), label, scale)
            axes.plot(
                largest["longitude"],
                largest["latitude"],
                "*",
                color="black",
                fillstyle="none",
                markersize=9,
                markeredgewidth=0.6,
            )
    return sheet.figure


def rules_side_by_side(*files: str) -> Figure:
    """Several rules on one frame."""
    predictions = list(map(read_prediction, files))
    grid = predictions[0].frame.grid
    sheet = Sheet(grid.box, len(files) + 1, note_lines=NOTE_LINES)
    _observed(sheet, predictions[0], "Observed\nall depths")
    titles = ["Published rule\nTable S2", *(f"Retrained\n{cost}" for cost in _COSTS)]
    for title, prediction in zip(titles, predictions, strict=True):
        box_alarm_panel(sheet, title, grid, prediction.cells["predicted"], prediction.summary)
    return sheet.figure


def vorticity_settings(anatomy: str) -> Figure:
    study = read_study(anatomy)
    settings = {"paper": "steps in degrees", "consistent": "steps in radians", "none": "exact curl"}
    grid = study.grids["setting paper"]
    sheet = Sheet(grid.box, 6, note_lines=NOTE_LINES, width=10.4)
    top = max(float(abs(study.arrays[f"setting {name}"]).max()) for name in settings)
    for name, meaning in settings.items():
        sheet.field(
            f"Vorticity: {name}\n{meaning}",
            *study.map(f"setting {name}"),
            *LABELS["vorticity"][1:],
            top,
        )
    for name, meaning in settings.items():
        predicted = study.arrays[f"setting {name} predicted"].reshape(-1, grid.size).max(axis=0)
        box_alarm_panel(
            sheet, f"Alarms: {name}\n{meaning}", grid, predicted, study.facts[f"setting {name}"]
        )
    return sheet.figure


def experiment_maps(*files: str, roles: list[str]) -> Figure:
    """Observed and predicted on each frame."""
    predictions = list(map(read_prediction, files))
    boxes = [each.frame.grid.box for each in predictions for _ in range(2)]
    rows = math.ceil(len(files) / 2) if len(set(boxes)) == 1 else 1
    columns = len(boxes) if rows == 1 else 4
    sheet = Sheet(boxes[:columns], columns, rows, NOTE_LINES, max(5.5, 2.1 * columns), tallest=3.8)
    for file, prediction, role in zip(files, predictions, roles, strict=True):
        region = Path(file).stem.rpartition("_")[0]
        region = region if len(region) <= 12 else region[:11] + "…"
        _pair(sheet, prediction, f"Observed, {region}", _VERBS[role])
    return sheet.figure


def _pair(sheet: Sheet, prediction: Prediction, observed: str, predicted: str) -> None:
    month = month_name(prediction.frame.target)
    _observed(sheet, prediction, f"{observed}\n{month}")
    box_alarm_panel(
        sheet,
        f"{predicted}\n{month}",
        prediction.frame.grid,
        prediction.cells["predicted"],
        prediction.summary,
    )


def _observed(sheet: Sheet, prediction: Prediction, title: str) -> None:
    grid = prediction.frame.grid
    observed_panel(
        sheet,
        title,
        grid,
        column_maximum(grid, prediction.cells["observed"]),
        prediction.summary["matches"],
    )
