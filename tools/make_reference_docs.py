"""Draw the workflow's real rule graph, whole and as a chain of steps, into docs/images/."""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from functools import cache
from itertools import pairwise, product

from gprl.core.config import WORKFLOW_ROOT

TARGETS = ("all", "evidence", "ablations", "frames", "skill")
# Each step of the README's picture: its title, what it makes, and its main rules.
CHAIN = (
    ("Catalog", "earthquakes", ["download_catalog", "read_catalog"]),
    ("Epochs", "a file a month", ["split_epochs"]),
    ("Index", "smoothed maps", ["compute_index"]),
    ("Training", "formulas, by MPI", ["train_rule", "train_batch"]),
    ("Tests", "alarms, verdicts", ["apply_rule", "score_rules", "compare_rules"]),
    ("Results", "figures, report", ["draw_trained_figures", "write_report"]),
)


@cache
def rule_edges() -> set[tuple[str, str]]:
    """Which rule feeds which, for every target and with the download."""
    command = [sys.executable, "-m", "snakemake", "-s", str(WORKFLOW_ROOT / "Snakefile"), *TARGETS]
    command += ["--rulegraph", "--config", "catalog=comcat"]
    with tempfile.TemporaryDirectory() as empty:
        dot = subprocess.run(command, cwd=empty, check=True, capture_output=True, text=True).stdout
    # Snakemake numbers, orders and colours the rules anew in every run, so only the edges are kept.
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', dot))
    return {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", dot)}


def whole_graph() -> list[str]:
    return [f'"{source}" -> "{target}"' for source, target in sorted(rule_edges())]


def chain_graph() -> list[str]:
    """An arrow is drawn only where a rule of one step really feeds a rule of the next."""
    lines = ["rankdir=LR; ranksep=0.25"]
    for title, makes, rules in CHAIN:
        names = "<br/>".join([*rules, " ", " "][:3])  # three lines each, so that the titles align
        label = f'<b>{title}</b><br/>{makes}<br/> <br/><font color="steelblue4">{names}</font>'
        lines.append(f"{title} [label=<{label}>]")
    for (source, _, feeding), (target, _, fed) in pairwise(CHAIN):
        if rule_edges() & set(product(feeding, fed)):
            lines.append(f"{source} -> {target}")
    return lines


def draw(name: str, lines: Iterable[str]) -> None:
    style = "node[shape=box, style=rounded, fontname=sans, fontsize=11]; edge[color=grey40]"
    graph = "\n".join([f"digraph {name} {{", style, *lines, "}"])
    path = WORKFLOW_ROOT / f"docs/images/{name}.svg"
    subprocess.run(["dot", "-Tsvg", "-o", path], input=graph, text=True, check=True)


if __name__ == "__main__":
    draw("rules", whole_graph())
    draw("chain", chain_graph())
