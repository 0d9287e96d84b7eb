"""A dot for each rule: what it catches, against what its own earlier zones do."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from gprl.core.verdicts import LEAST_TARGETS
from gprl.core.words import counted, listed
from gprl.figures.style import BLUE, GREY, VERMILION, figure_key, panel_grid, panel_title
from gprl.judging.comparisons import FOLLOWERS, OTHERS, against, of_group
from gprl.judging.rivals import RECENT, SHIFTED
from gprl.judging.settings import NEAR_KM
from gprl.studies.evidence.design import WORLD
from gprl.studies.evidence.table import each_rule, pooled_rows, read_evidence, rows_of

_GROUPS = {FOLLOWERS: "likely aftershocks", OTHERS: "others"}
_RULE: dict[str, Any] = {"marker": "o", "markersize": 3.5, "color": GREY, "alpha": 0.7, "mew": 0}
_MEAN: dict[str, Any] = {"marker": "D", "markersize": 5, "color": VERMILION, "mec": "white"}
_RECENT: dict[str, Any] = {"color": BLUE, "linestyle": "--", "linewidth": 1}


def dots(evidence_file: str, experiment: str) -> Figure:
    """All targets that have earlier zones, and then the followers and the others among them."""
    table = rows_of(read_evidence(evidence_file), experiment)
    pooled, alone = pooled_rows(table), each_rule(table, SHIFTED)
    threshold, targets = pooled["threshold"].iloc[0], against(pooled, SHIFTED)["targets"]
    parts = {f"{counted(targets, 'earthquake')} above M{threshold:g}": (pooled, alone)}
    for group, words in _GROUPS.items():
        own = of_group(pooled, group)
        # A panel would be empty, or the same as the first.
        if 0 < (count := against(own, SHIFTED)["targets"]) < targets:
            parts[f"The {count:,} {words}"] = own, of_group(alone, group)
    shares = pd.concat(
        rows[name] / rows["targets"]
        for mean, rules in parts.values()
        for rows in (rules, mean[mean["rival"] == RECENT])
        for name in ("hits", "rival_hits")
    )
    top = 1.07 * max(0.05, shares.fillna(0).max())

    figure, panels = panel_grid(len(parts), len(parts), 2.75, 0.6, sharey=True)
    for number, (axes, (title, rows)) in enumerate(zip(panels, parts.items(), strict=True)):
        lead = _panel(axes, *rows, top)
        panel_title(axes, number, f"{title}\n{lead}")
        axes.set_box_aspect(1 if len(panels) == 1 else None)
    marks = {str(line.get_label()): line for line in panels[0].lines}
    figure_key(figure, marks, 2, f"Does it know when? The rules {_where(pooled, alone)}")
    return figure


def _where(pooled: pd.DataFrame, alone: pd.DataFrame) -> str:
    first = pooled.iloc[0]
    if first["experiment"] == WORLD:
        return "worldwide, after the test's first year"
    regions = listed(list(alone["region"].unique()))
    return f"in {regions}, {first['first_month']} to {first['last_month']}, less the first year"


def _panel(axes: Axes, pooled: pd.DataFrame, alone: pd.DataFrame, top: float) -> str:
    """Returns the mean's lead over the earlier zones, in words."""
    mean, recent = against(pooled, SHIFTED), against(pooled, RECENT)
    axes.plot([0, top], [0, top], color="black", linewidth=0.6, label="no skill at timing")
    axes.set(xlim=(-0.02 * top, top), ylim=(-0.02 * top, top))
    axes.tick_params(labelleft=True)
    axes.set(
        xlabel="caught by its own zones\nof a year earlier", ylabel=f"caught within {NEAR_KM} km"
    )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(PercentFormatter(1, decimals=0))
        axis.get_major_locator().set_params(nbins=6, steps=[1, 2, 5, 10])  # type: ignore[call-arg]
    if not (targets := mean["targets"]):
        return "nothing to catch"
    x = mean["rival_hits"] / targets
    each = (alone[name] / alone["targets"] for name in ("rival_hits", "hits"))
    axes.plot(*each, linestyle="", label=f"each of {counted(mean['rules'], 'rule')}", **_RULE)
    label = "their mean, with the 95% interval of its lead"
    axes.plot(x, mean["hits"] / targets, linestyle="", label=label, **_MEAN)
    label = "what a map of recent earthquakes catches, on average"
    axes.axhline(recent["rival_hits"] / recent["targets"], label=label, **_RECENT)
    axes.vlines(x, x + mean["lead_low"], x + mean["lead_high"], color=VERMILION, linewidth=0.9)
    if mean["sequences"] < LEAST_TARGETS:
        return "too few for a verdict"
    lead, low, high = (100 * each for each in (mean["lead"], mean["lead_low"], mean["lead_high"]))
    # An end that is nearly zero keeps its sign, on which the verdict rests.
    ends = (f"{end:+z.{2 if 0 < abs(end) < 0.05 else 1}f}" for end in (low, high))
    return f"lead {lead:+z.1f} points ({' to '.join(ends)})"
