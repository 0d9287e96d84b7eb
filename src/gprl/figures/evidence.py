"""The figures of the fair tests, each drawn from evidence.csv."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from gprl.core.words import counted
from gprl.figures.alarm_test import (
    DECIDED_MARKS,
    OWN_MARKS,
    RIVAL_MARKS,
    UNDECIDED_MARKS,
    interval_rows,
    molchan_panels,
    named_as_mean,
    scoreboard,
)
from gprl.figures.style import new_figure, panel_title
from gprl.judging.rivals import RANDOM, RIVAL_NAMES, RIVALS
from gprl.studies.evidence import design
from gprl.studies.evidence.design import ALL_REGIONS
from gprl.studies.evidence.table import (
    CONTROLS,
    main_rows,
    pooled_rows,
    precursors_found,
    read_evidence,
    rows_of,
)


def finding(evidence_file: str, experiment: str) -> Figure:
    """A test on large earthquakes, over all its regions."""
    return scoreboard(pooled_rows(rows_of(read_evidence(evidence_file), experiment)), "the method")


def own_scoreboard(evidence_file: str, experiment: str) -> Figure:
    return scoreboard(main_rows(read_evidence(evidence_file), experiment, CONTROLS), "the alarms")


def leads(evidence_file: str) -> Figure:
    """The large-event test: the lead over each rival, in each region and in all together."""
    table = main_rows(read_evidence(evidence_file), design.LARGE_EVENTS)
    table = table[table["variant"] == ""]
    regions = table.drop_duplicates("region")
    rivals, columns = (RANDOM, *RIVALS), 3
    lines = -(-len(rivals) // columns)
    figure = new_figure(0.6 + lines * (0.5 + 0.17 * len(regions)))
    grid = figure.subplots(lines, columns, sharex=True, sharey=True, squeeze=False)
    for number, (axes, rival) in enumerate(zip(grid.flat, rivals, strict=False)):
        interval_rows(axes, table[table["rival"] == rival], 100)
        panel_title(axes, number, textwrap.fill(f"Against {RIVAL_NAMES[rival]}", 30))
    names = [f"{_place(row.region)} ({row.targets})" for row in regions.itertuples()]
    for axes in grid[:, 0]:
        axes.set_yticks(range(len(names)), names)
        axes.set_ylabel("region (large earthquakes)")
    for axes in grid[-1]:
        axes.set_xlabel(named_as_mean("lead", table) + "\n(percentage points)")
    for axes in grid.flat[len(rivals) :]:
        axes.set_axis_off()
    _interval_key(figure)
    return figure


def large_event_molchan(evidence_file: str) -> Figure:
    table = _of(read_evidence(evidence_file), design.LARGE_EVENTS, "")
    return molchan_panels(
        {_place(str(name)): own for name, own in table.groupby("region", sort=False)}
    )


def published_rule_molchan(evidence_file: str) -> Figure:
    table = read_evidence(evidence_file)
    panels = {
        f"{_place(region, 'Both boxes')},\n{words}": own[own["region"] == region]
        for months, words in (
            (design.AFTER_TRAINING, "after 2019-07"),
            (design.EVERY_MONTH, "any month"),
        )
        for own in [_of(table, design.PUBLISHED_RULE, months)]
        for region in own["region"].unique()
    }
    return molchan_panels(panels)


def control_molchan(evidence_file: str) -> Figure:
    table = read_evidence(evidence_file)
    table = table[table["study"] == CONTROLS]
    return molchan_panels({str(name): own for name, own in table.groupby("experiment", sort=False)})


def planted(evidence_file: str) -> Figure:
    table = read_evidence(evidence_file)
    shares, rows = precursors_found(table), main_rows(table, design.PLANTED)
    figure = new_figure(2.9)
    caught, lead = figure.subplots(1, 2)
    places = np.arange(len(shares))
    caught.plot(places, shares["alarms"], label=named_as_mean("the alarms", rows), **OWN_MARKS)
    for name, marks in RIVAL_MARKS.items():
        caught.plot(places, shares[name], **marks)
    caught.yaxis.set_major_formatter(PercentFormatter(1))
    caught.set(ylim=(0, 1.02), ylabel="earthquakes caught")
    for shift, name in zip(np.linspace(-0.25, 0.25, len(RIVALS)), RIVALS, strict=True):
        own = rows[rows["rival"] == name].sort_values("strength")
        marks = RIVAL_MARKS[name]
        ends = (100 * own[end] for end in ("lead_low", "lead_high"))
        lead.vlines(places + shift, *ends, color=marks["color"], linewidth=0.9)
        lead.plot(places + shift, 100 * own["lead"], linestyle="", **marks)
    lead.axhline(0, color="black", linewidth=0.6)
    lead.set_ylabel("lead in percentage points, with 95% interval")
    targets = counted(shares["targets"].max(), "earthquake")
    titles = (f"How many of {targets} are caught", "The alarms' lead over each rival")
    for number, (axes, title) in enumerate(zip((caught, lead), titles, strict=True)):
        axes.set_xticks(places, map(str, shares.index))
        axes.set_xlabel("mean number of planted events before each earthquake")
        panel_title(axes, number, title)
    figure.legend(handles=caught.lines, loc="outside upper center", ncols=3)
    return figure


def information(evidence_file: str) -> Figure:
    table = main_rows(read_evidence(evidence_file), design.INFORMATION)
    regions = list(table.groupby("region", sort=False))
    columns = min(len(regions), 4)
    rows = -(-len(regions) // columns)
    figure = new_figure(0.5 + 1.7 * rows)
    grid = figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False)
    for number, (axes, (region, own)) in enumerate(zip(grid.flat, regions, strict=False)):
        ends = ["lead", "lead_low", "lead_high"]
        interval_rows(axes, own.assign(**np.expm1(own[ends])), 100)
        axes.set_yticks(range(len(own)), own["variant"])
        panel_title(axes, number, _place(str(region)))
    for axes in grid.flat[len(regions) :]:
        axes.set_axis_off()
    for axes in grid[-1]:
        axes.set_xlabel("gain in probability\nover ETAS (%)")
    _interval_key(figure)
    return figure


def _of(table: pd.DataFrame, experiment: str, variant: str) -> pd.DataFrame:
    """One variant's rows at every radius."""
    own = rows_of(table, experiment)
    return own[own["variant"] == variant]


def _place(region: str, pooled: str = "All regions") -> str:
    return pooled if region == ALL_REGIONS else region.title()


def _interval_key(figure: Figure) -> None:
    labels = {
        "better or worse: the 95% interval excludes zero": DECIDED_MARKS,
        "no verdict: it includes zero, data are too few, or a fit failed": UNDECIDED_MARKS,
    }
    marks = [Line2D([], [], **style) for style in labels.values()]
    figure.legend(marks, labels, loc="outside upper center", ncols=2)
