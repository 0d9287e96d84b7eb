"""A dot for each rule: what it catches, against what chance would."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from gprl.core.verdicts import LEAST_TARGETS
from gprl.core.words import counted, listed
from gprl.figures.style import BLUE, GREY, VERMILION, figure_key, panel_grid, panel_title
from gprl.judging.comparisons import FOLLOWERS, OTHERS, of_group
from gprl.judging.rivals import RECENT_BY_SEISMICITY, RIVAL_NAMES, SEISMICITY
from gprl.judging.settings import NEAR_KM
from gprl.studies.evidence.design import WORLD
from gprl.studies.evidence.table import each_rule, pooled_rows, read_evidence, rows_of

_GROUPS = {FOLLOWERS: "that followed a large one", OTHERS: "that followed none"}
_RULE: dict[str, Any] = {"marker": "o", "markersize": 3.5, "color": GREY, "alpha": 0.7, "mew": 0}
_MEAN: dict[str, Any] = {"marker": "D", "markersize": 5, "color": VERMILION, "mec": "white"}
_LEVEL: dict[str, Any] = {"color": BLUE, "linestyle": "--", "linewidth": 1.2}
_RIVAL: dict[str, Any] = {"marker": "s", "markersize": 7, "color": BLUE, "fillstyle": "none"}


def dots(evidence_file: str, experiment: str) -> Figure:
    """All targets, and then the followers and the others side by side."""
    table = rows_of(read_evidence(evidence_file), experiment)
    pooled, alone = pooled_rows(table), each_rule(table)
    threshold = pooled["threshold"].iloc[0]
    title = f"All {counted(pooled['targets'].iloc[0], 'earthquake')} above M{threshold:g}"
    parts = {title: (pooled, alone)}
    for group, words in _GROUPS.items():
        own = of_group(pooled, group)
        parts[f"The {own['targets'].iloc[0]:,} {words}"] = own, of_group(alone, group)
    shares = pd.concat(
        rows[name] / rows["targets"]
        for mean, rules in parts.values()
        for rows in (rules, mean[mean["rival"].isin(["recent", RECENT_BY_SEISMICITY])])
        for name in ("hits", "rival_hits")
    )
    top = min(1.03, 1.1 * max(0.05, shares.fillna(0).max()))

    figure, panels = panel_grid(3, 3, 2.75, 0.6, sharey=True)
    for number, (axes, (title, rows)) in enumerate(zip(panels, parts.items(), strict=True)):
        lead = _panel(axes, *rows, top)
        panel_title(axes, number, f"{title}\n{lead}")
    marks = {str(line.get_label()): line for line in panels[0].lines}
    figure_key(figure, marks, 2, f"The Glass-Box Physics Rule Learner {_where(pooled, alone)}")
    return figure


def _where(pooled: pd.DataFrame, alone: pd.DataFrame) -> str:
    first = pooled.iloc[0]
    if first["experiment"] == WORLD:
        return "worldwide"
    regions = listed(list(alone["region"].unique()))
    return f"in {regions}, {first['first_month']} to {first['last_month']}"


def _panel(axes: Axes, pooled: pd.DataFrame, alone: pd.DataFrame, top: float) -> str:
    """Returns the mean's lead over chance, in words."""
    chance, recent = (
        pooled[pooled["rival"] == name].iloc[0] for name in (SEISMICITY, RECENT_BY_SEISMICITY)
    )
    axes.plot([0, 1], [0, 1], color="black", linewidth=0.6, label="no skill: what chance catches")
    axes.set(xlim=(-0.02 * top, top), ylim=(-0.02 * top, top))
    axes.tick_params(labelleft=True)
    axes.set(
        xlabel="share of past earthquakes\nin the zone under alarm",
        ylabel=f"caught within {NEAR_KM} km",
    )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(PercentFormatter(1, decimals=0))
        axis.get_major_locator().set_params(nbins=5, steps=[1, 2, 5, 10])  # type: ignore[call-arg]
    if not (targets := chance["targets"]):
        return "nothing to catch"
    same_area = pooled.loc[pooled["rival"] == "recent", "rival_hits"].item() / targets
    each = alone["rival_hits"] / alone["targets"], alone["hits"] / alone["targets"]
    x, rules = chance["rival_hits"] / targets, counted(chance["rules"], "rule")
    # That rival's zone has another share, so it gets a level beside the mean, and no point.
    level = [x - 0.08 * top, x + 0.08 * top], [same_area] * 2
    axes.plot(*level, label="a recent map of equal area", **_LEVEL)
    for point, label, style in (
        (each, f"each of {rules}", _RULE),
        (
            (x, recent["rival_hits"] / targets),
            RIVAL_NAMES[RECENT_BY_SEISMICITY],
            _RIVAL,
        ),
        (
            (x, chance["hits"] / targets),
            "the rules' mean, with the 95% interval of its lead",
            _MEAN,
        ),
    ):
        axes.plot(*point, linestyle="", label=label, **style)
    axes.vlines(x, x + chance["lead_low"], x + chance["lead_high"], color=VERMILION, linewidth=0.9)
    if targets < LEAST_TARGETS:
        return "too few for a verdict"
    lead, low, high = (100 * chance[name] for name in ("lead", "lead_low", "lead_high"))
    return f"lead {lead:+z.1f} points ({low:+z.1f} to {high:+z.1f})"
