"""The page of one alarm test, and the table of comparisons that other pages share."""

from collections.abc import Sequence

import pandas as pd

from gprl.core.storage import PathLike
from gprl.judging.leads import comparisons_in
from gprl.judging.result import JudgedAlarms
from gprl.report.pages import write_page
from gprl.report.verdict_words import conclusion, in_a_word, lead_text, measurements

_MOST_LISTED = 200


def write_judgement_page(path: PathLike, judgement: JudgedAlarms, picture: PathLike) -> None:
    summary, comparisons = judgement.summary, judgement.comparisons
    rows = comparisons[comparisons["near_km"] == summary["near_km"]]
    records = comparisons_in(rows)
    largest = judgement.targets.nlargest(_MOST_LISTED, "mag").sort_values("time")
    targets = largest.assign(
        time=largest["time"].dt.strftime("%Y-%m-%d %H:%M"),
        distance_km=largest["distance_km"].map("{:.0f}".format).replace("nan", "no alarm"),
        hit=largest["hit"].map({0: "no", 1: "yes"}),
    )
    write_page(
        path,
        "judgement.html",
        summary["catalog"],
        summary["quick"],
        summary=summary,
        conclusion=f"{in_a_word(records)} {conclusion(records)}",
        measurements=measurements(records),
        comparisons=printable_comparisons(rows),
        picture=picture,
        targets=targets.drop(columns=["catalog", "month"]).round(2),
    )


def printable_comparisons(rows: pd.DataFrame, labels: Sequence[str] = ()) -> pd.DataFrame:
    """Rows of evidence.csv as text, after the columns named in `labels`."""

    def text(row: pd.Series) -> dict[str, str]:
        def cell(key: str, form: str) -> str:
            return "" if pd.isna(row[key]) else format(row[key], form)

        decimals = 2 if pd.notna(row["hits"]) else 3  # a lead with no hits is a gain in nats
        return {
            **{name: row[name] for name in (*labels, "rival")},
            "targets": cell("targets", ",.0f"),
            "hits": cell("hits", ",.1f"),
            "rival's hits": cell("rival_hits", ",.1f"),
            "lead (95% interval)": "" if pd.isna(row["lead_low"]) else lead_text(row, decimals),
            "detectable lead": cell("detectable_lead", f".{decimals}f"),
            "verdict": row["verdict"],
        }

    return pd.DataFrame([text(row) for _, row in rows.iterrows()])
