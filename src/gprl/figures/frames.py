"""A run of epoch frames: each month's rule beside one trained once, and the naive forecasts."""

import numpy as np
import pandas as pd
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from gprl.figures.style import BLUE, GREEN, GREY, ORANGE, VERMILION, new_figure, panel_title

_FORECASTS = {
    "monthly": ("trained every month", VERMILION),
    "trained_once": ("trained once", BLUE),
    "last_month": ("repeat last month", GREEN),
    "everywhere": ("alarm everywhere", ORANGE),
    "never": ("never alarm", GREY),
}


def comparison(months: pd.DataFrame, summary: pd.DataFrame) -> Figure:
    """A row for each experiment: costs over time, then its lead over each rival by two scores."""
    experiments = months["experiment"].unique()
    figure = new_figure(0.35 + 2.1 * len(experiments))
    panels = figure.subplots(len(experiments), 3, squeeze=False, width_ratios=(1.9, 1, 1))
    for row, (experiment, (in_time, *leads)) in enumerate(zip(experiments, panels, strict=True)):
        for forecast, (label, colour) in _FORECASTS.items():
            own = months[(months["experiment"] == experiment) & (months["forecast"] == forecast)]
            time, mean = (
                np.array(own["month"], "datetime64[M]"),
                own["cost"].rolling(12, min_periods=1).mean(),
            )
            in_time.plot(
                time, mean, color=colour, label=label, marker="." if len(own) == 1 else None
            )
        in_time.set(ylabel="printed cost, mean of 12 months", ylim=(0, None))
        in_time.xaxis.set_major_locator(AutoDateLocator(minticks=2, maxticks=6))
        in_time.xaxis.set_major_formatter(ConciseDateFormatter(in_time.xaxis.get_major_locator()))
        panel_title(in_time, 3 * row, f"{experiment.replace('_', ' ')}")
        rivals = summary[(summary["experiment"] == experiment) & (summary["forecast"] != "monthly")]
        for column, (axes, score) in enumerate(
            zip(leads, ("cost", "objective"), strict=True), start=1
        ):
            for height, rival in enumerate(rivals.to_dict("records")):
                colour = _FORECASTS[rival["forecast"]][1]
                axes.plot(
                    [rival[f"{score}_lead_{end}"] for end in ("low", "high")],
                    [height] * 2,
                    color=colour,
                )
                axes.plot(rival[f"{score}_lead"], height, "o", color=colour, markersize=4)
            axes.axvline(0, color="black", linewidth=0.6, zorder=0)
            axes.set_yticks(
                range(len(rivals)), [_FORECASTS[name][0] for name in rivals["forecast"]]
            )
            axes.tick_params(labelleft=column == 1)
            axes.set(ylim=(len(rivals) - 0.5, -0.5), xlabel="monthly rule's lead\n(95% interval)")
            panel_title(
                axes, 3 * row + column, "Printed cost" if score == "cost" else "With the penalty"
            )
    figure.legend(handles=panels[0, 0].lines, loc="outside upper center", ncols=5)
    return figure
