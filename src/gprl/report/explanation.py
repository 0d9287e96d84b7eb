"""The page of `gprl explain`, and the same example in the report."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from gprl.core.months import month_name, parse_epoch
from gprl.core.storage import PathLike
from gprl.core.words import magnitude_text, span_text
from gprl.prediction.explanation import LEAST_CHANGE, ExplainedCell, earthquake_table
from gprl.report.pages import write_page
from gprl.rule.scale import is_impossible


def write_explanation_page(
    path: PathLike, cell: ExplainedCell, charts: Mapping[str, Mapping[str, str]]
) -> None:
    why = printable_explanation(cell)
    write_page(path, "explanation.html", cell["catalog"], cell["quick"], why=why, charts=charts)


def printable_explanation(cell: ExplainedCell) -> dict[str, Any]:
    """The cell, with what the templates need of it as text."""
    listed = earthquake_table(cell)
    group = listed[listed["in_group"]]
    months = [month_name(parse_epoch(time[:7])) for time in sorted(group["time"])]
    table = {
        "Number": listed.index + 1,
        "Predicted without it": listed["without"].map(magnitude_text),
        "Time (UTC)": listed["time"].str[:16].str.replace("T", " "),
        "Its magnitude": listed["mag"].map(magnitude_text),
        "Longitude": listed["longitude"].map("{:.2f}".format),
        "Latitude": listed["latitude"].map("{:.2f}".format),
        "Depth in km": listed["depth"].map("{:.0f}".format),
    }
    curves = [
        {
            "Curve": curve["name"],
            "Takes": f"{curve['input']:.3g}",
            "Gives": f"{curve['output']:.3g}",
        }
        | {"Which is": "energy added" if curve["of_index"] else "a factor"}
        for curve in cell["curves"]
    ]
    return {
        **cell,
        "month": month_name(parse_epoch(cell["target"])),
        "is_impossible": is_impossible(cell["predicted"], cell["predicted"]),
        "group_sizes": months and span_text([*map(magnitude_text, sorted(group["mag"]))]),
        "group_months": months and span_text(months),
        "earthquake_table": pd.DataFrame(table),
        "curve_table": pd.DataFrame(curves),
        "least_change": LEAST_CHANGE,
    }
