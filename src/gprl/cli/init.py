"""`gprl init`: a folder to work in, with a config, a Snakefile and the profiles."""

import argparse
from pathlib import Path
from typing import Any

from gprl.catalog.sources import service_url
from gprl.cli.catalog import add_catalog_options, catalog_from, reading_flags
from gprl.core.config import WORKFLOW_ROOT
from gprl.core.errors import InputError, logger
from gprl.core.grid import Box
from gprl.core.storage import check_writable, write_text

INCLUDES_OURS = "gprl.SNAKEFILE"  # `gprl run` uses a Snakefile only if it has this text
_SNAKEFILE = f"""\
# All of gprl's rules, with this folder's config.yaml. `snakemake -n` lists the jobs.
import gprl


include: {INCLUDES_OURS}


# Add your own rules below. They can read results/evidence.csv, or any other file of ours.
rule everything:
    \"""What a plain run makes: gprl's results, and any files of yours that you list here.\"""
    default_target: True
    input:
        rules.all.input,
"""
_COPIED = ("config.yaml", "profiles/default/config.yaml", "workflow/profiles/slurm/config.yaml")


def add_parser(commands: Any) -> None:
    summary = (
        "write a config.yaml and a Snakefile here: for a study of your catalog, or the default"
    )
    parser = commands.add_parser("init", help=summary, description=summary)
    add = parser.add_argument
    add("--catalog", nargs="+", metavar="SOURCE", help="files, a folder, bundled or world")
    add("--box", nargs="+", type=float, metavar="EDGE", help="W E S N, and if you wish TOP BOTTOM")
    add_catalog_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    texts = {name: (WORKFLOW_ROOT / name).read_text(encoding="utf-8") for name in _COPIED}
    check_writable(".")
    if arguments.catalog:
        texts["config.yaml"] = _config_of_study(arguments)
    elif arguments.box or reading_flags(arguments) or arguments.min_magnitude is not None:
        raise InputError("these flags are for a study of a catalog; give --catalog too")
    for name, text in (texts | {"Snakefile": _SNAKEFILE}).items():
        if Path(name).exists():
            logger.warning("%s is already here and was left as it is; move it for a new copy", name)
        else:
            write_text(name, text)
            logger.info("wrote %s", name)
    if arguments.catalog:
        print(texts["config.yaml"], end="")
        logger.info("next: gprl run --cores all")


def _config_of_study(arguments: argparse.Namespace) -> str:
    from gprl.report.study_config import study_config
    from gprl.studies.own_design import ANY_DEPTH, design_study

    source, edges = arguments.catalog, arguments.box
    if Path("config.yaml").exists():
        raise InputError("config.yaml is already here; move it away, or work in another folder")
    for name in (name for name in source if not name.isprintable()):
        raise InputError(f"config.yaml cannot hold the name {name!r}; rename that file")
    if service_url(source) or arguments.min_magnitude is not None:
        raise InputError(
            "a study needs a fixed catalog; download or cut it first with `gprl catalog SOURCE "
            "-o events.parquet`, and give that file"
        )
    if edges and len(edges) not in (4, 6):
        raise InputError(f"--box has {len(edges)} numbers; give W E S N, or W E S N TOP BOTTOM")
    arguments.box = edges and [*edges, *ANY_DEPTH][:6]
    box = Box.parse(arguments.box) if edges else None
    catalog = catalog_from(source, arguments)
    design = design_study(catalog, box)
    return study_config(design, source, reading_flags(arguments), len(edges or []))
