"""The maps of any experiment: what was observed beside what its rule predicted."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from gprl.core.grid import Box
from gprl.core.months import month_label, month_name
from gprl.core.words import counted
from gprl.figures import scales
from gprl.figures.alarms import (
    NOTE_LINES,
    box_alarm_panel,
    column_maximum,
    marks_key,
    observed_panel,
)
from gprl.figures.scales import Scale
from gprl.figures.sheet import Sheet
from gprl.figures.style import WIDTH
from gprl.paper.earthquakes import earthquake_name
from gprl.prediction.one_frame import FramePrediction, read_prediction

_VERBS = {"training": "Fitted", "test": "Predicted", "hindsight": "In hindsight"}


def experiment_maps(*files: str, roles: list[str]) -> Figure:
    """Observed and predicted on each frame: side by side for two boxes, or else a row each."""
    predictions = list(map(read_prediction, files))
    boxes = [each.frame.grid.box for each in predictions for _ in range(2)]
    columns, rows = (len(boxes), 1) if len(set(boxes)) > 1 else (2, len(files))
    sheet, scale = prediction_sheet(
        predictions, boxes[:columns], rows, tallest=4.2 / min(rows, 1.6)
    )
    for file, prediction, role in zip(files, predictions, roles, strict=True):
        region = Path(file).stem.rpartition("_")[0]
        region = region if len(region) <= 8 else region[:7] + "…"
        observed_and_predicted(sheet, prediction, f"Observed, {region}", _VERBS[role], scale)
    sheet.colour_bar(scale, columns)
    return sheet.figure


def prediction_sheet(
    predictions: Sequence[FramePrediction], boxes: list[Box], rows: int = 1, tallest: float = 4.6
) -> tuple[Sheet, Scale]:
    """A sheet with the key of the marks, and the one scale of magnitudes for all its panels."""
    key = marks_key(max(len(each.summary["matches"]) for each in predictions))
    width = max(WIDTH, 1.75 * len(boxes))  # a user's many boxes may not fit a page
    sheet = Sheet(
        boxes, len(boxes), rows, NOTE_LINES, width, tallest=tallest, bar_rows=[rows - 1], key=key
    )
    observed = [each.cells["observed"].fillna(0).to_numpy() for each in predictions]
    return sheet, scales.magnitudes(observed, predictions[0].summary["cost_settings"]["threshold"])


def observed_and_predicted(
    sheet: Sheet, prediction: FramePrediction, observed: str, predicted: str, scale: Scale
) -> None:
    month = month_name(prediction.frame.target)
    if prediction.is_observed:
        observed_at_any_depth(sheet, prediction, f"{observed}\n{month}", scale)
    else:
        sheet.leave_gap()
    predicted_at_any_depth(sheet, prediction, f"{predicted}\n{month}", scale)


def observed_at_any_depth(
    sheet: Sheet, prediction: FramePrediction, title: str, scale: Scale
) -> None:
    grid, matches = prediction.frame.grid, prediction.summary["matches"]
    observed = column_maximum(grid, prediction.cells["observed"])
    observed_panel(sheet, title, grid, observed, matches, scale)
    name, threshold = (
        largest_earthquake(prediction),
        prediction.summary["cost_settings"]["threshold"],
    )
    largest = f"\nlargest: {name}" if matches and name not in title else ""
    sheet.note(f"{counted(len(matches), 'cell')} above M{threshold:g}{largest}")


def predicted_at_any_depth(
    sheet: Sheet, prediction: FramePrediction, title: str, scale: Scale
) -> None:
    predicted = prediction.cells["predicted"]
    box_alarm_panel(sheet, title, prediction.frame.grid, predicted, prediction.summary, scale)


def largest_earthquake(prediction: FramePrediction) -> str:
    cell = prediction.cells.loc[prediction.cells["observed"].idxmax()]
    point = (float(cell[key]) for key in ("longitude", "latitude", "observed"))
    return earthquake_name(month_label(prediction.frame.target), *point)
