"""Changed rules against a study's own: a user's variants, and the test of small earthquakes."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gprl.core.words import counted
from gprl.figures.alarm_test import DECIDED_MARKS, UNDECIDED_MARKS, interval_rows
from gprl.figures.style import BLUE, VERMILION, figure_key, panel_grid, panel_title
from gprl.judging.comparisons import against
from gprl.judging.rivals import RECENT, RIVAL_NAMES
from gprl.studies.evidence import small_events
from gprl.studies.evidence.table import gains_from_small_events, read_evidence, rows_by_cut


def comparison(table: pd.DataFrame) -> Figure:
    """`table` is comparison.csv."""
    first, names = table.iloc[0], ["the study", *table["variant"]]
    caught = np.r_[first["study_mean_caught"], table["mean_caught"]]
    recent = caught - np.r_[first["study_mean_lead"], table["mean_lead"]]
    differences = table.rename(
        columns={"difference": "lead", "low": "lead_low", "high": "lead_high"}
    )
    names = _with_areas(names, np.r_[first["study_mean_area_share"], table["mean_area_share"]])
    title = f"Did a variant help? {_test_of(first)}"
    return _catches_and_gains(names, caught, recent, differences, title)


def of_small_events(evidence_file: str) -> Figure:
    table = read_evidence(evidence_file)
    cuts, gains = rows_by_cut(table), gains_from_small_events(table)
    names = list(reversed(cuts))
    rows = pd.DataFrame(against(cuts[name], RECENT) for name in names)
    caught, recent = (rows[name] / rows["targets"] for name in ("hits", "rival_hits"))
    title = f"Do small earthquakes help? {_test_of(rows.iloc[0])} above M{small_events.THRESHOLD}"
    labels = _with_areas(names, rows["area_share"])
    return _catches_and_gains(labels, caught, recent, gains.loc[names[1:]], title)


def _with_areas(names: list[str], shares: np.ndarray) -> list[str]:
    return [f"{name}\n{share:.1%} of the map" for name, share in zip(names, shares, strict=True)]


def _test_of(row: pd.Series) -> str:
    return (
        f"{counted(row['rules'], 'rule')} in each row, on {counted(row['targets'], 'earthquake')}"
    )


def _catches_and_gains(
    names: list[str], caught: np.ndarray, recent: np.ndarray, gains: pd.DataFrame, title: str
) -> Figure:
    """The first name is of the rules that the others are compared with, and has no gain."""
    figure, (bars, leads) = panel_grid(2, 2, 0.95 + 0.36 * len(names), 0.55, sharey=True)
    heights = np.arange(len(names)) - 1
    marks: dict[str, object] = {}
    for label, shares, shift, colour in (
        ("the rules, on average", caught, -0.19, VERMILION),
        (f"{RIVAL_NAMES[RECENT]}, given the rules' area", recent, 0.19, BLUE),
    ):
        marks[label] = drawn = bars.barh(heights + shift, 100 * shares, 0.38, color=colour)
        bars.bar_label(drawn, fmt="{:.0f}%", padding=3)
    bars.set(xlabel="% of the earthquakes", xlim=(0, 1.15 * max(bars.get_xlim()[1], 1)))
    interval_rows(leads, gains, 100)
    leads.set_xlabel("percentage points from the top row,\nwith 95% interval")
    bars.set_yticks(heights, names)
    bars.set_ylim(heights[-1] + 0.6, heights[0] - 0.6)
    for axes in (bars, leads):
        axes.tick_params(left=False)
    panel_title(bars, 0, "Caught")
    panel_title(leads, 1, "Change in the rules' lead over that map")
    marks["a difference is shown"] = Line2D([], [], **DECIDED_MARKS)
    marks["undecided"] = Line2D([], [], **UNDECIDED_MARKS)
    figure_key(figure, marks, 2, title)
    return figure
