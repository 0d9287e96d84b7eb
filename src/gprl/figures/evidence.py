"""The figures of the fair tests, each drawn from evidence.csv."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from gprl.core.verdicts import LEAST_TARGETS
from gprl.core.words import counted
from gprl.figures.alarm_test import (
    DECIDED_MARKS,
    OWN_MARKS,
    RIVAL_MARKS,
    UNDECIDED_MARKS,
    interval_rows,
    molchan_panels,
    named_as_mean,
    question_label,
    scoreboard,
)
from gprl.figures.style import figure_key, is_for_phone, panel_grid, panel_title
from gprl.judging.comparisons import by_question
from gprl.judging.rivals import RECENT, SHIFTED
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
    """The large-event test: the lead on each question, in each region and in all together."""
    table = main_rows(read_evidence(evidence_file), design.LARGE_EVENTS)
    table = table[table["variant"] == ""]
    has_enough = table.groupby("region")["targets"].transform("max") >= LEAST_TARGETS
    table = table[has_enough | (table["region"] == ALL_REGIONS)]
    names = [
        f"{_place(row.region)} ({row.targets})"
        for row in table.drop_duplicates("region").itertuples()
    ]
    figure, panels = panel_grid(4, 2, 0.85 + 0.17 * len(names), 0.3, sharex=True, sharey=True)
    for number, (axes, (question, rows)) in enumerate(
        zip(panels, by_question(table).items(), strict=True)
    ):
        interval_rows(axes, rows, 100)
        panel_title(
            axes,
            number,
            question_label(question, rows["rival"].iloc[0], 32 if is_for_phone() else 60),
        )
        axes.set_yticks(range(len(names)), names)
        axes.set_xlabel(named_as_mean("lead", table) + "\n(percentage points)")
    panels[0].set_ylabel("region (large earthquakes)")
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
    figure, (caught, lead) = panel_grid(2, 2, 2.4, 0.5)
    places = np.arange(len(shares))
    caught.plot(places, shares["alarms"], label=named_as_mean("the alarms", rows), **OWN_MARKS)
    shifts = {SHIFTED: -0.1, RECENT: 0.1}
    for name in shifts:
        caught.plot(places, shares[name], **RIVAL_MARKS[name])
    caught.yaxis.set_major_formatter(PercentFormatter(1))
    caught.set(ylim=(0, 1.02), ylabel="earthquakes caught")
    for name, shift in shifts.items():
        own = rows[rows["rival"] == name].sort_values("strength")
        marks = RIVAL_MARKS[name]
        ends = (100 * own[end] for end in ("lead_low", "lead_high"))
        lead.vlines(places + shift, *ends, color=marks["color"], linewidth=0.9)
        lead.plot(places + shift, 100 * own["lead"], linestyle="", **marks)
    lead.axhline(0, color="black", linewidth=0.6)
    lead.set_ylabel("percentage points,\nwith 95% interval")
    targets = counted(shares["targets"].max(), "earthquake")
    titles = (f"How many of {targets} are caught", "The alarms' lead over each rival")
    for number, (axes, title) in enumerate(zip((caught, lead), titles, strict=True)):
        axes.set_xticks(places, map(str, shares.index))
        axes.set_xlabel("planted events before each, on average")
        panel_title(axes, number, title)
    figure_key(figure, {str(line.get_label()): line for line in caught.lines}, 3)
    return figure


def information(evidence_file: str) -> Figure:
    table = main_rows(read_evidence(evidence_file), design.INFORMATION)
    regions = list(table.groupby("region", sort=False))
    figure, panels = panel_grid(
        len(regions), min(len(regions), 4), 1.8, 0.3, sharex=True, sharey=True
    )
    for number, (axes, (region, own)) in enumerate(zip(panels, regions, strict=True)):
        ends = ["lead", "lead_low", "lead_high"]
        interval_rows(axes, own.assign(**np.expm1(own[ends])), 100)
        axes.set_yticks(range(len(own)), own["variant"])
        axes.set_xlabel("gain over ETAS (%)")
        panel_title(axes, number, _place(str(region)))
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
        "a verdict: the 95% interval excludes zero": DECIDED_MARKS,
        "none: it includes zero, data are few, or a fit failed": UNDECIDED_MARKS,
    }
    figure_key(figure, {words: Line2D([], [], **style) for words, style in labels.items()}, 2)
