"""Write docs/configuration.md from the schema, and docs/images/rules.svg from the real DAG."""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from typing import Any

import yaml

from gprl.core.config import WORKFLOW_ROOT, default_config
from gprl.core.schema import config_schema

INTRODUCTION = """\
# Configuration

<!-- Written by `make docs` from the schema files and config.yaml. Edit those. -->

Settings are read in this order, each changing the one before: the defaults below, `config.yaml` in
the working folder, `--configfile FILE`, and `--config KEY=VALUE`, as in
`--config 'training={population: 5000}'`. Mappings merge key by key; a list is replaced whole.
Everything is checked before any job starts.

An experiment may change any key of `index`, `shape`, `cost` and `training` for itself. A rule file
keeps the settings stored in it unless its experiment changes them. The `published` rule follows
the config, except for its L, T, links, factors and vorticity type.
"""
SHARED_SECTIONS = ("index", "shape", "cost", "training")


def rows(path: str, schema: dict[str, Any], default: Any) -> Iterator[str]:
    inner = schema.get("items", schema)
    if "properties" not in inner:
        text = yaml.safe_dump([default], default_flow_style=True, width=999).strip()[1:-1]
        shown = "" if "[]" in path else "see config.yaml" if len(text) > 60 else f"`{text}`"
        yield f"| `{path}` | {shown} | {' '.join(schema['description'].split())} |"
        return
    for key, child in inner["properties"].items():
        if inner is schema:
            yield from rows(f"{path}.{key}", child, (default or {}).get(key))
        elif key in SHARED_SECTIONS or "properties" in child.get("items", child):
            meaning = f"Changes to `{key}`." if key in SHARED_SECTIONS else child["description"]
            yield f"| `{path}[].{key}` | | {meaning} |"
        else:
            yield from rows(f"{path}[].{key}", child, None)


def configuration_page() -> str:
    header, schemas = "| Key | Default | Meaning |\n|---|---|---|", config_schema()["properties"]
    general, sections = [], []
    for key, default in default_config().items():
        lines = list(rows(key, schemas[key], default))
        if key == "frames":  # its keys are those of `experiments`
            general.append(f"| `frames` | see config.yaml | {schemas[key]['description']} |")
        elif "properties" in schemas[key].get("items", schemas[key]):
            sections.append(
                "\n".join([f"## {key}\n", schemas[key]["description"], "", header, *lines])
            )
        else:
            general += lines
    return (
        "\n\n".join(
            [INTRODUCTION.strip(), "\n".join(["## General\n", header, *general]), *sections]
        )
        + "\n"
    )


def rule_graph() -> str:
    """Every target, with the download, in Graphviz's language."""
    command = [sys.executable, "-m", "snakemake", "-s", str(WORKFLOW_ROOT / "Snakefile")]
    command += [
        "all",
        "evidence",
        "ablations",
        "frames",
        "skill",
        "--rulegraph",
        "--config",
        "catalog=comcat",
    ]
    with tempfile.TemporaryDirectory() as empty:
        dot = subprocess.run(command, cwd=empty, check=True, capture_output=True, text=True).stdout
    # Snakemake numbers, orders and colours the rules anew in every run, so only the edges are kept.
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', dot))
    edges = sorted(f'"{names[a]}" -> "{names[b]}"' for a, b in re.findall(r"(\d+) -> (\d+)", dot))
    style = "node[shape=box, style=rounded, fontname=sans, fontsize=11]; edge[color=grey40]"
    return "\n".join(["digraph rules {", style, *edges, "}\n"])


if __name__ == "__main__":
    docs = WORKFLOW_ROOT / "docs"
    (docs / "configuration.md").write_text(configuration_page())
    subprocess.run(
        ["dot", "-Tsvg", "-o", docs / "images/rules.svg"], input=rule_graph(), text=True, check=True
    )
