"""The parts of the README and the docs that are written from the stored results.

Each stands between the lines `<!-- results: NAME -->` and `<!-- end -->`, where NAME is one of the
functions below.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from doc_evidence import BLOCKS as EVIDENCE_BLOCKS
from doc_tables import Stored, interval, markdown_table

from gprl.core.storage import PACKAGE, read_yaml, write_text

ROOT = Path(__file__).resolve().parents[1]
CATALOGS = {"all_magnitudes": "All magnitudes", "bundled": "Bundled"}


def pages() -> list[Path]:
    return [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def filled(text: str, stored: Stored) -> str:
    def block(match: re.Match[str]) -> str:
        return f"{match[1]}\n\n{chr(10).join(BLOCKS[match[2]](stored))}\n\n<!-- end -->"

    return re.sub(r"(<!-- results: (\w+) -->).*?<!-- end -->", block, text, flags=re.DOTALL)


def rewrite_pages(stored: Stored) -> None:
    for page in pages():
        write_text(page, filled(page.read_text(encoding="utf-8"), stored))


def answers(stored: Stored) -> Iterator[str]:
    rows = [[f"**{each['question']}**", each["answer"]] for each in stored["bundled"]["answers"]]
    return markdown_table(
        ["Question", "What `make` answers, on the bundled ComCat of M3.5 and above"], rows
    )


def answers_all_magnitudes(stored: Stored) -> Iterator[str]:
    rows = [
        [f"**{each['question']}**", each["answer"]] for each in stored["all_magnitudes"]["answers"]
    ]
    return markdown_table(["Question", "On all magnitudes"], rows)


def claims(stored: Stored) -> Iterator[str]:
    def judged(row: Mapping[str, Any]) -> str:
        verdict = row["verdict"]
        return f"{row['ours']}: " + (
            "no verdict" if verdict.startswith("cannot") else f"**{verdict}**"
        )

    bundled = {row["id"]: row for row in stored["bundled"]["claims"]}
    rows = [
        [row["claim"], str(row["paper"]), judged(row), judged(bundled[row["id"]]), row["criterion"]]
        for row in stored["all_magnitudes"]["claims"]
    ]
    return markdown_table(["Claim", "Paper", *CATALOGS.values(), "Criterion"], rows)


def costs(stored: Stored) -> Iterator[str]:
    def cells(row: Mapping[str, Any]) -> list[str]:
        naive = (f"{row[f'cost_{name}']:.3f}" for name in ("everywhere", "never", "last_month"))
        return [f"{row['cost']:.3f} ({row['alarm_cells']:,})", " / ".join(naive)]

    pairs = zip(*(stored[kind]["scores"] for kind in CATALOGS), strict=True)
    rows = [
        [
            f"`{full['experiment']}`",
            f"{full['frame'].replace('_', ' ')}, {full['role']}",
            *cells(full),
            *cells(thin),
        ]
        for full, thin in pairs
    ]
    return markdown_table(["Rule", "Frame", "All magnitudes", "Naive", "Bundled", "Naive"], rows)


def ablations(stored: Stored) -> Iterator[str]:
    for kind, title in CATALOGS.items():
        table = pd.DataFrame(stored[kind]["ablations"])
        frames = table.drop_duplicates("frame").to_dict("records")
        cell = (
            "{cost_median:.3f} ({cost_least:.3f} to {cost_greatest:.3f}); {alarm_cells_median:,.0f}"
        )
        rows = [
            [
                f"`{variant}`",
                f"{own['objective_median'].iloc[0]:.3f}",
                *map(cell.format_map, own.to_dict("records")),
            ]
            for variant, own in table.groupby("variant", sort=False)
        ]
        for name, words in (
            ("everywhere", "Alarm everywhere"),
            ("last_month", "Repeat last month"),
            ("never", "Never alarm"),
        ):
            rows.append([words, "", *(f"{frame[f'cost_{name}']:.3f}" for frame in frames)])
        headings = [f"{frame['frame'].replace('_', ' ')}, {frame['role']}" for frame in frames]
        yield from markdown_table([f"{title}: ablation", "Training objective", *headings], rows)
        yield ""


def frames(stored: Stored) -> Iterator[str]:
    def leads(row: Mapping[str, Any]) -> list[str]:
        own = row["forecast"] == "monthly"
        return ["" if own else interval(row, f"{score}_lead") for score in ("cost", "objective")]

    rows = [
        [
            f"`{row['experiment']}`",
            f"`{row['forecast']}`",
            f"{row['cost']:.3f}",
            f"{row['alarm_cells_median']:,.0f}",
            *leads(row),
        ]
        for row in stored["bundled"]["frames"]
    ]
    months = stored["bundled"]["frames"][0]["months"]
    header = [f"Bundled, {months} months", "Forecast", "Mean cost", "Median alarm cells"]
    return markdown_table([*header, "Lead of `monthly`", "Its lead with the penalty"], rows)


def skill(stored: Stored, models: Iterable[str] = ()) -> Iterator[str]:
    columns: dict[str, dict[str, Any]] = {}
    for kind in reversed(CATALOGS):
        for row in stored[kind]["skill"]:
            columns.setdefault(f"{CATALOGS[kind]}, {row['period']}", {})[row["model"]] = row

    def cell(row: Mapping[str, Any]) -> str:
        area = "" if models else f"; {row['area_skill']:.3f}"
        gain = "0" if row["model"] == "etas" else interval(row, "gain")
        return gain + area + (" \\*" if row["note"] else "")

    rows = [["Events", *(f"{column['etas']['events']:,}" for column in columns.values())]]
    for model in models or next(iter(columns.values())):
        rows.append([f"`{model}`", *(cell(column[model]) for column in columns.values())])
    yield from markdown_table(["Model", *columns], rows)
    yield from ["", "\\* Not clean: the rule was trained on a month inside this period."]


def skill_headline(stored: Stored) -> Iterator[str]:
    return skill(stored, ["published", "smoothed", "rate_rule", "blend"])


def catalog(stored: Stored) -> Iterator[str]:
    about = stored["all_magnitudes"]["catalog"]
    yield f"It has {about['events']:,} events, complete from about M{about['completeness']:.1f}."
    yield f"`gprl catalog` gives its events the checksum `{about['checksum']}`."


def gallery(stored: Stored) -> Iterator[str]:
    for name, entry in read_yaml(PACKAGE / "paper/figures.yaml").items():
        if (picture := f"gallery/{name}.png") in stored["all_magnitudes"]["pictures"]:
            yield from [f"### {entry['title']}", "", f"![{entry['title']}](images/{picture})", ""]


BLOCKS = EVIDENCE_BLOCKS | {
    block.__name__: block
    for block in (
        answers,
        answers_all_magnitudes,
        claims,
        costs,
        ablations,
        frames,
        skill,
        skill_headline,
        catalog,
        gallery,
    )
}
