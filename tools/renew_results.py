"""Run the workflow, store its results as the expected ones, and rewrite the docs from them."""

import argparse
import hashlib
import subprocess
import sys
from collections.abc import Collection, Sequence
from pathlib import Path

from doc_results import ROOT, rewrite_pages
from PIL import Image

from gprl.core.errors import InputError, logger, reporting
from gprl.core.storage import atomic, write_json, write_text
from gprl.paper.claims.questions import Question
from gprl.plan.build import make_plan
from gprl.plan.figure_list import all_figures
from gprl.report.answers import questions
from gprl.report.expected import (
    KINDS,
    PICTURE_LIST,
    TARGET_TABLES,
    read_rows,
    results_of_last_run,
)
from gprl.rule.files import load_rule, read_rule_file, write_rule
from gprl.studies.stored import expected_file, stored_results
from gprl.studies.world.design import PAPER
from gprl.studies.world.stored_rules import stored_rule_files

IMAGES, BENCHMARK_TABLES = ROOT / "docs/images", ROOT / "benchmarks/results"
TARGETS = {
    "quick": ["all"],
    "bundled": ["all", "evidence", "ablations", "frames", "skill"],
    "all_magnitudes": ["all", "ablations", "skill"],
}
# For each file of docs/images, the target that draws it and its place in the run's folder.
PICTURES = {
    "bundled": {
        "finding.png": ("all", "figures/extra_finding.png"),
        "leads.png": ("evidence", "evidence/leads.png"),
    },
    "all_magnitudes": {
        "controls_all_magnitudes.png": ("all", "figures/extra_controls.png"),
        "small_events.png": ("all", "figures/extra_small_events.png"),
        "vorticity_settings.png": ("all", "figures/extra_vorticity_settings.png"),
        "ablations.png": ("ablations", "ablations/ablations.png"),
    },
}
_ABLATIONS_CAPTION = (
    "Each row is a form of the rule, trained on southern California with five seeds. paper_rule is "
    "the paper's own form. Lower is better."
)


def renew(kind: str, catalog: str, wanted: Collection[str], cores: str) -> None:
    """The stored results of targets that are not `wanted` stay as they are."""
    targets = [target for target in TARGETS[kind] if target in wanted]
    # `all` scores the rules and shows the rows that `evidence` stores, so that one comes first.
    if "evidence" in targets:
        targets.remove("evidence")
        run_and_store(kind, catalog, ["evidence"], cores)
    if targets:
        run_and_store(kind, catalog, targets, cores)


def run_and_store(kind: str, catalog: str, targets: Sequence[str], cores: str) -> None:
    logger.info("running %s: %s", kind, " ".join(targets))
    config = {"catalog": catalog, "quick": kind == "quick"}
    command = [sys.executable, "-m", "snakemake", *targets, "--cores", cores, "--quiet", "all"]
    settings = [f"{key}={value}" for key, value in config.items()]
    subprocess.run([*command, "--config", *settings], cwd=ROOT, check=True)
    folder, results = ROOT / make_plan(config).run_folder, stored_results(kind) or {}
    pictures = {
        name: folder / path
        for name, (target, path) in PICTURES.get(kind, {}).items()
        if target in targets
    }
    if "all" in targets:
        results = {
            key: rows for key, rows in results.items() if key in (*TARGET_TABLES, "pictures")
        }
        results |= results_of_last_run(ROOT)
        if kind == "all_magnitudes":
            gallery = sorted(folder.glob("figures/fig_*.png"))
            pictures |= {f"gallery/{path.name}": path for path in gallery}
    for target in filter(TARGET_TABLES.__contains__, targets):
        results[target] = read_rows(ROOT / "results" / TARGET_TABLES[target], target == "evidence")
    if "evidence" in targets:
        store_world_rules(folder)
    copies = {name: copy_picture(path, name) for name, path in pictures.items()}
    known = (results.get("pictures", {}) | copies).items()
    results["pictures"] = {name: digest for name, digest in known if (IMAGES / name).exists()}
    write_json(expected_file(kind), "results", results)


def store_world_rules(run_folder: Path) -> None:
    """Each with the record of its training, but without its history and its runners-up."""
    for stored in stored_rule_files().values():
        trained = run_folder / "world" / PAPER / stored.name
        write_rule(stored, load_rule(trained), {"trained": read_rule_file(trained)["trained"]})


def store_report_pictures() -> None:
    """Copy into the package those pictures of the docs that the report shows with stored claims."""
    figures = all_figures(make_plan({}))
    captions = {name: (entry.title, entry.caption) for name, entry in figures.items()}
    captions["ablations"] = "Other forms of the rule", _ABLATIONS_CAPTION
    listed = {}
    for question in (Question.FIELDS, Question.PEAKS, Question.FACTORS):  # these need small events
        claims = questions("paper")[question.name]["claims"].values()
        for name in filter(None, (figure for _, figure in claims)):
            folder = IMAGES / "gallery" if name.startswith("fig_") else IMAGES
            with atomic(PICTURE_LIST.with_name(f"{name}.webp")) as scratch:
                Image.open(folder / f"{name.removeprefix('extra_')}.png").save(scratch, quality=90)
            listed[name] = dict(zip(("title", "caption"), captions[name], strict=True))
    write_json(PICTURE_LIST, "pictures", {"pictures": listed})


def renew_benchmark(name: str, arguments: Sequence[str]) -> None:
    logger.info("running benchmarks/%s.py", name)
    command = [sys.executable, ROOT / f"benchmarks/{name}.py", *arguments]
    printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    if not printed.startswith("|"):
        raise InputError(f"benchmarks/{name}.py printed no table, but: {printed}")
    write_text(BENCHMARK_TABLES / f"{name}.md", printed)


def copy_picture(source: Path, name: str) -> str:
    """Returns the checksum of the copy, which has the same pixels and no run's stamp."""
    path = IMAGES / name
    with atomic(path) as scratch:
        Image.open(source).convert("RGB").save(scratch, optimize=True)
    return hashlib.sha256(path.read_bytes()).hexdigest()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all-magnitudes", metavar="FILE", help="see docs/reproduction.md")
    parser.add_argument(
        "--only", nargs="*", choices=KINDS, default=KINDS, help="none: just the docs"
    )
    parser.add_argument(
        "--targets", nargs="+", choices=TARGETS["bundled"], help="default: every one"
    )
    parser.add_argument(
        "--benchmark",
        nargs="+",
        metavar="WORD",
        help="renew just this file of benchmarks/results; later words go to its script",
    )
    parser.add_argument("--cores", default="all")
    arguments = parser.parse_args()
    targets = arguments.targets or TARGETS["bundled"]
    with reporting():
        if arguments.benchmark:
            renew_benchmark(arguments.benchmark[0], arguments.benchmark[1:])
            arguments.only = []
        # The other reports quote the all-magnitude results, so those come first.
        for kind in (kind for kind in reversed(KINDS) if kind in arguments.only):
            if kind != "all_magnitudes":
                renew(kind, "bundled", targets, arguments.cores)
            elif arguments.all_magnitudes:
                renew(kind, str(Path(arguments.all_magnitudes).resolve()), targets, arguments.cores)
                store_report_pictures()
            else:
                logger.warning("without --all-magnitudes FILE, those results stay as they are")
        store_report_pictures()
        rewrite_pages()


if __name__ == "__main__":
    main()
