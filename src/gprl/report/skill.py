"""The skill report: stored results put into words and tables."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.core.resampling import LEAST_BLOCKS
from gprl.core.storage import PathLike
from gprl.forecasting.scoring.results import SkillResults
from gprl.report.pages import write_page
from gprl.rule.cost import alarm_magnitude

_FORMATS = {
    "gain": "{:+.3f}",
    "gain_low": "{:+.3f}",
    "gain_high": "{:+.3f}",
    "active_gain": "{:+.3f}",
    "active_gain_low": "{:+.3f}",
    "active_gain_high": "{:+.3f}",
    "area_skill": "{:.3f}",
    "expected": "{:.0f}",
    "number_test_passed": "{:.0%}",
    "spatial_test_passed": "{:.0%}",
    "cost": "{:.3f}",
    "alarmed_share": "{:.2%}",
    "magnitude": "{:.1f}",
    "longitude": "{:.2f}",
    "latitude": "{:.2f}",
    "predicted": "{:.3g}",
}
# On the other pages a hit is an earthquake near an alarm, so these get their full names.
_CELLS = {"hits": "active cells alarmed", "misses": "active cells not alarmed"}


def period_sentence(row: Mapping[str, Any], converged: bool = True) -> str:
    """What the rate rule's row of scores allows one to say, if it and ETAS have `converged`."""
    if row["gain"] is None:
        return "there is no event to score."
    gain = f"our rate rule (not the paper's) gains {row['gain']:+.3f} nats per event over ETAS"
    events = f"{row['events']:,} event{'' if row['events'] == 1 else 's'}"
    if row["gain_low"] is None:
        return (
            f"{gain} ({events}). Fewer than {LEAST_BLOCKS} months have an event, which is too few "
            "for an interval or a verdict."
        )
    if not converged:
        outcome = "A fit did not converge, so there is no verdict"
    elif row["gain_low"] > 0:
        outcome = "Our rate rule beats ETAS"
    elif row["gain_high"] < 0:
        outcome = "Our rate rule loses to ETAS"
    else:
        outcome = "The interval includes zero, so this period does not tell the two apart"
    interval = f"{row['gain_low']:+.3f} to {row['gain_high']:+.3f}"
    return f"{gain} (95% interval {interval}, {events}). {outcome}."


def write_skill_page(
    path: PathLike, results: SkillResults, charts: Mapping[str, Mapping[str, str]]
) -> None:
    scores = _printed(results["scores"]).sort_values("period", kind="stable")
    large = _printed(results["large_events"])
    if len(large):
        large = large.assign(alarmed=large["alarmed"].map({True: "yes", False: "no"}))
    etas, first = results["fits"]["models"]["etas"], ["period", "model"]
    laws = [
        {
            "model": model,
            **{key: f"{value:.3g}" for key, value in etas[fit].items()},
            "branching_ratio": f"{etas['branching_ratios'][fit]:.2f}",
        }
        for model, fit in (("etas_ml", "laws"), ("etas", "forecast_laws"))
    ]
    fits, catalog = results["fits"]["models"], CatalogInfo(**results["catalog"])
    searches = [
        {
            "model": model,
            "fit": fit,
            "converged": "yes" if search["converged"] else "no",
            "at_a_bound": ", ".join(search["at_bounds"]) or "none",
        }
        for model in ("rate_rule", "etas")
        for fit, search in fits[model]["searches"].items()
    ]
    converged = all(
        search["converged"]
        for model in ("rate_rule", "etas")
        for search in fits[model]["searches"].values()
    )
    shifts = [
        {"number": key, "value": f"{x:+.2f}"} for key, x in fits["rate_rule"]["shifts"].items()
    ]
    write_page(
        path,
        "skill.html",
        catalog.label,
        results["quick"],
        settings=results["settings"],
        fits=results["fits"],
        periods=results["periods"],
        charts=charts,
        alarm_magnitude=alarm_magnitude(results["settings"]["threshold"]),
        verdicts={
            row["period"]: period_sentence(row, converged)
            for row in results["scores"]
            if row["model"] == "rate_rule"
        },
        gains=_gain_first(scores, "gain", ["events", "area_skill"]),
        tests=scores[
            [*first, "events", "expected", "number_test_passed", "spatial_test_passed", "note"]
        ],
        alarms=scores[[*first, "cost", "hits", "misses", "alarmed_share", "note"]].rename(
            columns=_CELLS
        ),
        active=_gain_first(scores, "active_gain", ["active_cells"]),
        rules=results["rules"],
        thin=catalog.thin,
        warnings=[f"{name}: {text}" for name in fits for text in fits[name].get("warnings", [])],
        searches=pd.DataFrame(searches),
        shifts=pd.DataFrame(shifts),
        large=large.rename(columns=_CELLS),
        laws=pd.DataFrame(laws),
    )


def _gain_first(scores: pd.DataFrame, gain: str, more: list[str]) -> pd.DataFrame:
    """So that a phone shows the gain and its interval without scrolling."""
    low, high = scores[f"{gain}_low"], scores[f"{gain}_high"]
    interval = (" (" + low + " to " + high + ")").where(low != "n/a", "")
    table = scores[["model", "period", *more, "note"]]
    table.insert(1, "gain (95% interval)", scores[gain] + interval)
    return table


def _printed(rows: list[dict[str, Any]]) -> pd.DataFrame:
    def text(key: str, value: Any) -> Any:
        return "n/a" if value is None else _FORMATS[key].format(value) if key in _FORMATS else value

    return pd.DataFrame([{key: text(key, value) for key, value in row.items()} for row in rows])
