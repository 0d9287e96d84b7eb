"""The maps of any experiment: what was observed beside what its rule predicted."""

import math
from pathlib import Path

from matplotlib.figure import Figure

from gprl.core.months import month_name
from gprl.evaluation.prediction import Prediction, read_prediction
from gprl.figures.alarms import (
    NOTE_LINES,
    box_alarm_panel,
    column_maximum,
    observed_panel,
)
from gprl.figures.maps import Sheet

_VERBS = {"training": "Fitted", "test": "Predicted", "hindsight": "In hindsight"}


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
        observed_and_predicted(sheet, prediction, f"Observed, {region}", _VERBS[role])
    return sheet.figure


def observed_and_predicted(
    sheet: Sheet, prediction: Prediction, observed: str, predicted: str
) -> None:
    month = month_name(prediction.frame.target)
    observed_at_any_depth(sheet, prediction, f"{observed}\n{month}")
    box_alarm_panel(
        sheet,
        f"{predicted}\n{month}",
        prediction.frame.grid,
        prediction.cells["predicted"],
        prediction.summary,
    )


def observed_at_any_depth(sheet: Sheet, prediction: Prediction, title: str) -> None:
    grid = prediction.frame.grid
    observed_panel(
        sheet,
        title,
        grid,
        column_maximum(grid, prediction.cells["observed"]),
        prediction.summary["matches"],
    )


def prediction_maps(prediction: Prediction) -> Figure:
    """One prediction on its own."""
    sheet = Sheet(prediction.frame.grid.box, 2, note_lines=NOTE_LINES, width=5.5, tallest=3.8)
    observed_and_predicted(sheet, prediction, "Observed", "Predicted")
    return sheet.figure
