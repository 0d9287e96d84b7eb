"""Predictions beside observations: Figs. 3 to 5 and S18, and their kin."""

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gprl.core.grid import Box
from gprl.core.months import month_name
from gprl.evaluation.prediction import read_prediction
from gprl.figures.alarms import (
    NOTE_LINES,
    alarm_panel,
    box_alarm_panel,
    observed_panel,
)
from gprl.figures.experiments import observed_and_predicted, observed_at_any_depth
from gprl.figures.maps import Sheet
from gprl.figures.paper.fields import LABELS, at_depth
from gprl.figures.style import BLUE, VERMILION
from gprl.paper.figure_data import read_figure_data

_LINKED = {
    "power": ("Power, linked", r"$\mathcal{L}_P$ (no unit)"),
    "vorticity": ("Vorticity, linked", r"$\mathcal{L}_\omega$ (no unit)"),
}


def feasibility(
    published_rule: str, depth: float, linked: list[str], regions: bool = False
) -> Figure:
    """Figs. 3 and 4."""
    data = read_figure_data(published_rule)
    grid, observed = data.map(f"observed {depth}")
    layer = data.facts[f"layer {depth}"]
    boxes = [grid.box] * (3 + len(linked)) + [Box(-126, -114, 28, 51, 0, 1)] * regions
    sheet = Sheet(boxes, len(boxes), note_lines=NOTE_LINES - 1, width=9.6, tallest=4.2)
    observed_panel(sheet, f"Observed\n{at_depth(grid)}", grid, observed, layer["matches"])
    note = f"alarm cells in layer: {layer['alarm_cells']}"
    predicted = data.arrays[f"predicted {depth}"]
    alarm_panel(
        sheet,
        f"Predicted\n{at_depth(grid)}",
        grid,
        predicted,
        data.facts["threshold"],
        layer["matches"],
        note,
    )
    title, label, scale = LABELS["energy"]
    sheet.field(f"{title}\n{at_depth(grid)}", *data.map(f"energy {depth}"), label, scale)
    for name in linked:
        (title, label), at_rest = _LINKED[name], data.facts["linked_at_zero"][name]
        values = data.map(f"linked {name} {depth}")
        sheet.field(f"{title}\n{at_depth(grid)}", *values, label, "signed", centre=at_rest)
    if regions:
        axes = sheet.panel("Regions\n")
        for name, role, colour, line in (
            ("south", "training", BLUE, "-"),
            ("north", "test", VERMILION, "--"),
        ):
            box = Box(*data.facts["boxes"][name])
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


def large_events(*files: str, costs: list[str]) -> Figure:
    """Fig. 5. The files are the 1992 fit and the 2010 test, for each of two experiments."""
    predictions = list(map(read_prediction, files))
    sheet = Sheet(predictions[0].frame.grid.box, 4, 2, NOTE_LINES - 1, width=8.6)
    for number, prediction in enumerate(predictions):
        verb = "Predicted" if number % 2 else "Fitted"
        observed_and_predicted(sheet, prediction, "Observed", f"{verb}, {costs[number // 2]}")
    return sheet.figure


def large_event_fields(*files: str, costs: list[str]) -> Figure:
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
            when = f"{month_name(prediction.frame.target)}, {costs[number // 2]}"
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


def rules_side_by_side(*files: str, costs: list[str]) -> Figure:
    """Several rules on one frame."""
    predictions = list(map(read_prediction, files))
    grid = predictions[0].frame.grid
    sheet = Sheet(grid.box, len(files) + 1, note_lines=NOTE_LINES)
    observed_at_any_depth(sheet, predictions[0], "Observed\nall depths")
    titles = ["Published rule\nTable S2", *(f"Retrained\n{cost}" for cost in costs)]
    for title, prediction in zip(titles, predictions, strict=True):
        box_alarm_panel(sheet, title, grid, prediction.cells["predicted"], prediction.summary)
    return sheet.figure


def vorticity_settings(published_rule: str) -> Figure:
    data = read_figure_data(published_rule)
    settings = {"paper": "steps in degrees", "consistent": "steps in radians", "none": "exact curl"}
    grid = data.grids["setting paper"]
    sheet = Sheet(grid.box, 6, note_lines=NOTE_LINES, width=10.4)
    top = max(float(abs(data.arrays[f"setting {name}"]).max()) for name in settings)
    for name, meaning in settings.items():
        sheet.field(
            f"Vorticity: {name}\n{meaning}",
            *data.map(f"setting {name}"),
            *LABELS["vorticity"][1:],
            top,
        )
    for name, meaning in settings.items():
        predicted = data.arrays[f"setting {name} predicted"].reshape(-1, grid.size).max(axis=0)
        box_alarm_panel(
            sheet, f"Alarms: {name}\n{meaning}", grid, predicted, data.facts[f"setting {name}"]
        )
    return sheet.figure
