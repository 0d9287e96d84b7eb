"""Whether a change helped, in one sentence: a user's variants, and small earthquakes."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from gprl.core.errors import NOT_A_WARNING
from gprl.core.verdicts import Verdict
from gprl.core.words import counted, listed, span_text
from gprl.report.verdict_words import points
from gprl.studies.evidence.small_events import FULL
from gprl.studies.evidence.table import gains_from_small_events

_ON_SMALL_EVENTS = {
    Verdict.BETTER: "Small earthquakes help.",
    Verdict.WORSE: "Small earthquakes make the rules worse.",
    Verdict.UNDECIDED: "Small earthquakes were not shown to help.",
}


def variants_text(table: pd.DataFrame) -> list[str]:
    """The paragraphs that `gprl run ablations` prints. `table` is comparison.csv."""
    quick = "QUICK RUN, with small searches: do not quote it. " * bool(table["quick"].any())
    return [
        quick + _on_variants(table),
        f"Catalog: {catalogs_in(table)}. {NOT_A_WARNING}",
        "The figure is results/ablations/comparison.png",
    ]


def catalogs_in(table: pd.DataFrame) -> str:
    return "; ".join(dict.fromkeys([*table["study_catalog"], *table["catalog"]]))


def _on_variants(table: pd.DataFrame) -> str:
    if table["detectable"].isna().all():
        return "The study has too few earthquakes or rules to compare variants."
    better, worse = (
        [_gain_of(row) for row in table[table["verdict"] == verdict].to_dict("records")]
        for verdict in (Verdict.BETTER, Verdict.WORSE)
    )
    who = f"{listed(better)} did" if better else "none was shown to do"
    harm = f", and {listed(worse)} did worse" if worse else ""
    sizes = span_text([f"{100 * size:.0f}" for size in sorted(table["detectable"])])
    return (
        f"Of {counted(len(table), 'variant')}, {who} better than the study's own rules{harm}; the "
        f"test would see a gain of {sizes} percentage points four times in five."
    )


def _gain_of(row: Mapping[str, Any]) -> str:
    gain, low, high = (points(row[key]) for key in ("difference", "low", "high"))
    return f"{row['variant']} ({gain} points, interval {low} to {high})"


def small_events_verdict(rows: pd.DataFrame) -> str:
    """From that experiment's rows of evidence.csv."""
    return _ON_SMALL_EVENTS[gains_from_small_events(rows).loc[FULL, "verdict"]]


def small_events_gain(rows: pd.DataFrame) -> str:
    row = gains_from_small_events(rows).loc[FULL]
    gain, low, high = (points(row[key]) for key in ("lead", "lead_low", "lead_high"))
    text = (
        "Reading all magnitudes, and not only those from M3.5, changes the rules' lead over a map "
        f"of recent earthquakes by {gain} points (95% interval {low} to {high})."
    )
    if pd.isna(size := row["detectable_lead"]):
        return text
    return f"{text} The test would see a gain of {100 * size:.0f} points four times in five."
