"""The page of one alarm test, and the table of comparisons that other pages share."""

from collections.abc import Mapping, Sequence

import pandas as pd

from gprl.core.storage import PathLike
from gprl.core.verdicts import Verdict
from gprl.core.words import counted
from gprl.judging.answer import AlarmAnswer
from gprl.judging.comparisons import GROUPS, Comparison, against, comparisons_in, of_group
from gprl.judging.past_maps import Measure
from gprl.judging.result import JudgedAlarms, JudgedSummary
from gprl.judging.rivals import RANDOM, RECENT, SHIFTED, measure_of, words_for
from gprl.judging.settings import COPY_KM
from gprl.judging.trial import RIVAL_PREFIX
from gprl.report.evidence_tables import of_questions
from gprl.report.pages import write_page
from gprl.report.verdict_words import (
    IN_SHORT,
    THIS_FORECAST,
    answer_text,
    is_withheld,
    lead_text,
    on_magnitudes,
    share_text,
    users_rival_text,
    yardstick_text,
)

_MOST_LISTED = 200
_SAME_SIZE = {Measure.AREA: "area", Measure.SEISMICITY: "seismicity", None: "mean area"}
_VERDICTS = {
    Verdict.BETTER: "the alarms win",
    Verdict.WORSE: "the alarms lose",
    Verdict.UNDECIDED: "undecided",
}
_ROLES = {
    "alarm": "yes or no",
    "mag": "predicted magnitude",
    "mag_low": "lower edge of a bin of magnitudes",
    "mag_high": "upper edge of a bin of magnitudes",
    "bottom": "lower edge of a bin of depths",
    "tile": "quadkey of a cell",
    "issued": "time of issue",
    "mask": "0 for a cell to leave out",
    **{side: f"{side} edge of a cell" for side in ("west", "east", "south", "north")},
}


def write_judgement_page(
    path: PathLike, judgement: JudgedAlarms, charts: Mapping[str, Mapping[str, str]]
) -> None:
    """`charts` has the SVG of the `map` and of the `molchan` diagram."""
    summary, rows = judgement.summary, _at_own_radius(judgement)
    answer, *beside = answer_sentences(judgement)
    in_groups = rows[rows["rival"].isin([SHIFTED, RECENT, *summary["rivals_from"]])]
    columns = summary.get("columns", {})
    write_page(
        path,
        "judgement.html",
        summary["catalog"],
        summary["quick"],
        summary=summary,
        share_text=share_text,
        answer=answer,
        beside=beside,
        questions=pd.DataFrame(of_questions(rows)),
        comparisons=printable_comparisons(rows),
        groups={group: printable_comparisons(of_group(in_groups, group)) for group in GROUPS},
        magnitudes=on_magnitudes(against(rows, RANDOM)),
        each_rule=_printable_rules(summary),
        skills=_printable_skills(summary),
        columns=pd.DataFrame(
            {"Column": columns.values(), "Read as": [_ROLES.get(role, role) for role in columns]}
        ),
        charts=charts,
        targets=_printable_targets(judgement),
    )


def answer_sentences(judgement: JudgedAlarms) -> list[str]:
    """The answer, and then each of the user's rivals and the yardstick."""
    rows, summary = _at_own_radius(judgement), judgement.summary
    answer = answer_text(rows, THIS_FORECAST if "columns" in summary else None)
    if copied := summary.get("copied_targets"):
        answer = (
            "The answer is withheld: the alarms look copied from the catalog. In their first "
            f"month, they lie within {COPY_KM} km of {copied:,} of the earthquakes that they "
            "catch, which is more exact than a forecast can be."
        )
    of_rivals = [
        users_rival_text(against(rows, name), file, summary["targets"])
        for name, file in summary["rivals_from"].items()
    ]
    return list(filter(None, [answer, *of_rivals, yardstick_text(rows), _region_text(summary)]))


def _region_text(summary: JudgedSummary) -> str:
    share, left_out = summary.get("region_share", 1), summary.get("targets_left_out", 0)
    if share > 0.999 and not left_out:
        return ""
    return (
        f"The test is confined to where and when the forecast has scores: {share:.0%} of the box. "
        f"That leaves out {counted(left_out, 'earthquake')}."
    )


def _at_own_radius(judgement: JudgedAlarms) -> pd.DataFrame:
    near_km = judgement.comparisons["near_km"]
    return judgement.comparisons[near_km.isna() | (near_km == judgement.summary["near_km"])]


def printable_comparisons(rows: pd.DataFrame, labels: Sequence[str] = ()) -> pd.DataFrame:
    """Rows of evidence.csv as text, after the columns named in `labels`."""
    table = [
        {name.capitalize(): own[name] for name in labels}
        | (_against_etas(row) if pd.isna(row["hits"]) else _against_a_rival(row))
        for own, row in zip(rows.to_dict("records"), comparisons_in(rows), strict=True)
    ]
    return pd.DataFrame(table).fillna("").replace("", None).dropna(axis=1, how="all").fillna("")


def _against_a_rival(row: Comparison) -> dict[str, str]:
    verdict = "withheld" if is_withheld(row) else _VERDICTS[row["verdict"]]
    text = {"Rival": words_for(row["rival"]), "Verdict": verdict}
    if not (targets := row["targets"]):
        return text
    detectable = row["detectable_lead"]
    return text | {
        "Its zone has the same": _SAME_SIZE[measure_of(row["rival"])],
        "Earthquakes": f"{targets:,.0f}",
        "The alarms caught": f"{row['hits'] / targets:.1%}",
        "The rival caught": f"{row['rival_hits'] / targets:.1%}",
        "Lead in percentage points (95% interval)": lead_text(row),
        "Detectable lead, in points": "" if pd.isna(detectable) else f"{100 * detectable:.0f}",
    }


def _against_etas(row: Comparison) -> dict[str, str]:
    gain = "{lead:+z.3f} ({lead_low:+z.3f} to {lead_high:+z.3f})".format_map(row)
    return {
        "Verdict": row["verdict"],
        "Cells with an earthquake": f"{row['targets']:,.0f}",
        "Gain over ETAS in nats (95% interval)": "" if pd.isna(row["lead_low"]) else gain,
    }


def _printable_rules(summary: JudgedSummary) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Rule": each["rule"],
            "This rule alone": IN_SHORT[AlarmAnswer(each["answer"])],
            "Caught": f"{each['hits']:,} ({each['hits'] / summary['targets']:.0%})",
            "Share of the map": share_text(each["area_share"]),
            "Share of the seismicity": share_text(each["seismicity_share"]),
        }
        for each in summary.get("each_rule", [])
    )


def _printable_skills(summary: JudgedSummary) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Forecast": "these scores" if number == 0 else words_for(name),
            "Zone measured by": measure,
            "Area skill": f"{skill:.1%}",
        }
        for measure, skills in summary.get("area_skills", {}).items()
        for number, (name, skill) in enumerate(skills.items())
    )


def _printable_targets(judgement: JudgedAlarms) -> pd.DataFrame:
    largest = judgement.targets.nlargest(_MOST_LISTED, "mag").sort_values("time")

    def caught(column: str) -> pd.Series:
        shares = largest[column].map("{:.0%}".format, na_action="ignore")
        return shares.replace({"0%": "no", "100%": "yes"})

    def number(column: str, decimals: int) -> pd.Series:
        return largest[column].map(f"{{:.{decimals}f}}".format, na_action="ignore")

    table = {
        "Time (UTC)": largest["time"].dt.strftime("%Y-%m-%d %H:%M"),
        "Magnitude": number("mag", 1),
        "Caught": caught("hit"),
        "Longitude": number("longitude", 2),
        "Latitude": number("latitude", 2),
        "Nearest alarm, km": number("distance_km", 0),
        "Predicted magnitude": number("predicted_mag", 1),
        "Follower": largest["follower"].map({True: "yes", False: "no"}),
    }
    for name in judgement.summary["rivals"]:
        column = RIVAL_PREFIX + name if RIVAL_PREFIX + name in largest else name
        table[f"Caught by {words_for(name)}"] = caught(column)
    return pd.DataFrame(table).dropna(axis=1, how="all").astype(object).fillna("none")
