"""The parts of the README and the docs that are written from the stored results.

Each stands between the lines `<!-- results: NAME -->` and `<!-- end -->`, where NAME is one of the
functions below.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from doc_evidence import BLOCKS as EVIDENCE_BLOCKS
from doc_tables import Stored, interval, markdown_table

from gprl.core.storage import write_text
from gprl.report.answers import PAPER_DOWNLOAD
from gprl.report.expected import KINDS, stored_claims, stored_pictures
from gprl.report.paper_questions import paper_answers
from gprl.studies.stored import stored_results

ROOT = Path(__file__).resolve().parents[1]
CATALOGS = {"all_magnitudes": "All magnitudes", "bundled": "Bundled"}
_NAIVE = {
    "everywhere": "Alarm everywhere",
    "last_month": "Repeat last month",
    "never": "Never alarm",
}


def pages() -> list[Path]:
    return [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def filled(text: str, stored: Stored) -> str:
    def block(match: re.Match[str]) -> str:
        return f"{match[1]}\n\n{chr(10).join(BLOCKS[match[2]](stored))}\n\n<!-- end -->"

    return re.sub(r"(<!-- results: (\w+) -->).*?<!-- end -->", block, text, flags=re.DOTALL)


def all_stored() -> Stored:
    return {kind: stored_results(kind) for kind in KINDS}


def rewrite_pages() -> None:
    stored = all_stored()
    for page in pages():
        write_text(page, filled(page.read_text(encoding="utf-8"), stored))


def answers(_: Stored) -> Iterator[str]:
    for each in paper_answers(stored_claims()):
        yield from [f"### {each.question}", "", f"**{each.verdict}** {each.text}", ""]
        header = ["Claim, as we test it", "Verdict", "We find, on all magnitudes", "See"]
        rows = [[*row.values()] for row in each.table]
        yield from markdown_table(header, [[*cells, _link(figure)] for *cells, figure in rows])
        yield ""


def _link(figure: str) -> str:
    if figure.startswith("fig_"):
        return f"[Fig. {figure.split('_')[1]}](images/gallery/{figure}.png)"
    is_ours = figure in stored_pictures()
    return f"[figure](images/{figure.removeprefix('extra_')}.png)" if is_ours else ""


def seeds_on_2010(stored: Stored) -> Iterator[str]:
    rows = []
    for words, ending in (
        ("1992, fitted: within 50 km, at about its size", "1992-04"),
        ("2010: within the paper's 200 km", "2010-04_200km_place"),
        ("2010: within 200 km, and nearer its size than a constant", "2010-04_200km"),
        ("2010: within our 50 km, and nearer its size than a constant", "2010-04"),
    ):
        name = f"fig5_large_event_penalty_{ending}_seeds"
        claims = (row for kind in CATALOGS for row in stored[kind]["claims"] if row["id"] == name)
        own = list(claims)
        rows.append([words, *(row["seeds"] for row in own)])
        if ending.endswith("_place"):
            chances = (f"{row['chance']:.0%}" for row in own)
            rows.append(
                ["Past earthquakes that lie so near an alarm, as a mean over the seeds", *chances]
            )
    return markdown_table(["The nearest alarm", *CATALOGS.values()], rows)


def costs(stored: Stored) -> Iterator[str]:
    names = {
        "published": "Published",
        "south": "Retrained on the paper's cost, one seed",
        "south_penalty": "Retrained with our penalty, one seed",
    }
    scores = [row for row in stored["all_magnitudes"]["scores"] if row["experiment"] in names]
    rows = [
        [words, *(f"{row['cost']:.3f} ({row['alarm_cells']:,})" for row in own)]
        for name, words in names.items()
        for own in [[row for row in scores if row["experiment"] == name]]
    ]
    for name, words in _NAIVE.items():
        rows.append([words, *(f"{row[f'cost_{name}']:.3f}" for row in scores[:2])])
    return markdown_table(["All magnitudes, July 2019", "South: training", "North: test"], rows)


def frames(stored: Stored) -> Iterator[str]:
    own = [row for row in stored["bundled"]["frames"] if row["experiment"] == "south_updated"]
    names = {
        "monthly": "A rule for every month",
        "trained_once": "The first month's rule",
        **_NAIVE,
    }
    rows = [
        [
            names[row["forecast"]],
            f"{row['cost']:.3f}",
            "" if row["forecast"] == "monthly" else interval(row, "cost_lead"),
        ]
        for row in own
    ]
    header = [f"Bundled, {own[0]['months']} months", "Mean cost", "The monthly rule's is lower by"]
    return markdown_table(header, rows)


def skill(stored: Stored) -> Iterator[str]:
    columns: dict[str, dict[str, Any]] = {}
    for kind in reversed(CATALOGS):
        for row in stored[kind]["skill"]:
            columns.setdefault(f"{CATALOGS[kind]}, {row['period']}", {})[row["model"]] = row

    def cell(row: Mapping[str, Any]) -> str:
        area = f"; {row['area_skill']:.3f}"
        gain = "0" if row["model"] == "etas" else interval(row, "gain")
        return gain + area + (" \\*" if row["note"] else "")

    rows = [["Events", *(f"{column['etas']['events']:,}" for column in columns.values())]]
    for model in next(iter(columns.values())):
        rows.append([f"`{model}`", *(cell(column[model]) for column in columns.values())])
    yield from markdown_table(["Model", *columns], rows)
    yield from ["", "\\* Not clean: the rule was trained on a month inside this period."]


def catalog(stored: Stored) -> Iterator[str]:
    about = stored["all_magnitudes"]["catalog"]
    yield f"It has {about['events']:,} events, most often of about M{about['completeness']:.1f}."
    yield f"`gprl catalog` prints the checksum `{about['checksum']}`."


def download(_: Stored) -> Iterator[str]:
    yield f"`make paper` fetches {PAPER_DOWNLOAD}."


BLOCKS = EVIDENCE_BLOCKS | {
    block.__name__: block
    for block in (answers, seeds_on_2010, costs, frames, skill, catalog, download)
}
