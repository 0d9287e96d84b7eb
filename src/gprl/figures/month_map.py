"""One month's map for `gprl predict`: one rule's alarms, or how many rules alarm at each place."""

import textwrap
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gprl.core.months import month_name
from gprl.core.words import counted
from gprl.epochs.frame import Frame
from gprl.figures import scales
from gprl.figures.alarms import NOTE_LINES, draw_alarms, marks_key
from gprl.figures.experiments import observed_and_predicted, predicted_at_any_depth
from gprl.figures.maps import STAR
from gprl.figures.sheet import Sheet
from gprl.figures.style import FOOTER, VERMILION
from gprl.prediction.one_frame import FramePrediction
from gprl.studies.alarm_counts import AlarmCounts

_NOTICE_INCHES = 0.72


def one_rule(prediction: FramePrediction, record: str) -> Figure:
    frame, summary = prediction.frame, prediction.summary
    threshold, panels = summary["cost_settings"]["threshold"], 1 + prediction.is_observed
    key = marks_key(len(summary["matches"])) if prediction.is_observed else []
    sheet = Sheet(
        frame.grid.box, panels, 1, NOTE_LINES, tallest=3.8, key=key, room_below=_NOTICE_INCHES
    )
    scale = scales.magnitudes([prediction.cells["observed"].fillna(0).to_numpy()], threshold)
    if prediction.is_observed:
        observed_and_predicted(sheet, prediction, "Observed", "Predicted", scale)
    else:
        title = f"Alarms for {month_name(frame.target)}\ncells predicted above M{threshold:g}"
        predicted_at_any_depth(sheet, prediction, title, scale)
    sheet.colour_bar(scale, panels)
    return _with_notice(sheet.figure, record)


def several_rules(result: AlarmCounts, record: str) -> Figure:
    summary, counts = result.summary, result.cells["rules"].to_numpy()
    frame, rules, observed = (
        Frame.from_description(summary["frame"]),
        summary["rules"],
        summary["observed"],
    )
    above = f"above M{summary['threshold']:g}"
    key = [Line2D([], [], label=f"observed {above}", **STAR)] if observed else []
    sheet = Sheet(frame.grid.box, 1, 1, 2, tallest=4.4, key=key, room_below=_NOTICE_INCHES)
    axes = sheet.panel(f"{month_name(frame.target)}: how many of {rules} rules\npredict {above}")
    # The colours change fastest among the low counts, which are the usual ones.
    colours = ListedColormap(colormaps["magma_r"](0.12 + 0.83 * np.linspace(0, 1, rules) ** 0.6))
    steps = BoundaryNorm(np.arange(colours.N + 1) + 0.5, colours.N)
    scale = scales.Scale(colours, steps, f"rules that alarm there, of {rules}")
    draw_alarms(axes, frame.grid, counts, 0, scale)
    for event in observed or []:
        axes.plot(frame.grid.box.unwrap(event["longitude"]), event["latitude"], **STAR)
    if not counts.any():
        sheet.banner(axes, "no alarm")
    places = [each["places"] for each in summary["each_rule"]]
    sheet.note(
        f"Each rule alarms in {min(places):,} to {counted(max(places), 'cell')} of the map.\n"
        f"Cells in which all {rules} agree: {(counts == rules).sum():,}."
    )
    sheet.colour_bar(scale)
    return _with_notice(sheet.figure, record)


def _with_notice(figure: Figure, record: str) -> Figure:
    place: dict[str, Any] = {"transform": figure.dpi_scale_trans, "va": "top"}
    top, letters = FOOTER + _NOTICE_INCHES - 0.05, int(17 * figure.get_size_inches()[0])
    warning = "This map is not an earthquake warning."
    figure.text(0.08, top, warning, color=VERMILION, weight="bold", size=9, **place)
    figure.text(0.08, top - 0.18, textwrap.fill(record, letters), **place)
    return figure
