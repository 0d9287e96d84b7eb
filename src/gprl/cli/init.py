"""`gprl init`: a folder to work in, with a config, a Snakefile and the profiles."""

import argparse
import re
from pathlib import Path
from typing import Any

from gprl.catalog.sources import service_url
from gprl.cli.box import add_box, given_edges
from gprl.cli.catalog import add_catalog_options, catalog_from, months_given, reading_flags
from gprl.core.config import WORKFLOW_ROOT
from gprl.core.errors import InputError, logger
from gprl.core.grid import ANY_DEPTH, Box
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
_NAME = "my_region"
_OF_A_STUDY = ("box", "name", "start", "end", "min_magnitude")
_COPIED = ("config.yaml", "profiles/default/config.yaml", "workflow/profiles/slurm/config.yaml")


def add_parser(commands: Any) -> None:
    summary = (
        "write a config.yaml and a Snakefile here: for a study of your catalog, or the default"
    )
    parser = commands.add_parser("init", help=summary, description=summary)
    add = parser.add_argument
    add("--catalog", nargs="+", metavar="SOURCE", help="files, a folder, bundled or world")
    add_box(parser, "those of its earthquakes")
    add("--name", help=f"of the region, in the report and its files (default: {_NAME})")
    add("--start", metavar="YYYY-MM", help="the first month of the catalog that a rule may read")
    add("--end", metavar="YYYY-MM", help="the study's last month; later ones are reported apart")
    add_catalog_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    texts = {name: (WORKFLOW_ROOT / name).read_text(encoding="utf-8") for name in _COPIED}
    check_writable(".")
    if arguments.catalog:
        texts["config.yaml"] = _config_of_study(arguments)
    elif reading_flags(arguments) or any(vars(arguments)[key] is not None for key in _OF_A_STUDY):
        raise InputError("these flags are for a study of a catalog; give --catalog too")
    for name, text in (texts | {"Snakefile": _SNAKEFILE}).items():
        if Path(name).exists():
            logger.warning("%s is already here and was left as it is; move it for a new copy", name)
        else:
            write_text(name, text)
            logger.info("wrote %s", name)
    if arguments.catalog:
        print(texts["config.yaml"], end="")
        logger.info("next: gprl run")


def _config_of_study(arguments: argparse.Namespace) -> str:
    from gprl.catalog.model import select
    from gprl.report.study_config import study_config
    from gprl.studies.own_design import design_study

    source, edges = arguments.catalog, given_edges(arguments.box)
    if Path("config.yaml").exists():
        raise InputError("config.yaml is already here; move it away, or work in another folder")
    for name in (name for name in source if not name.isprintable()):
        raise InputError(f"config.yaml cannot hold the name {name!r}; rename that file")
    if service_url(source) or arguments.min_magnitude is not None:
        raise InputError(
            "a study needs a fixed catalog; download or cut it first with `gprl catalog SOURCE "
            "-o events.parquet`, and give that file"
        )
    region = _region_name(_NAME if arguments.name is None else arguments.name)
    first, last = months_given(arguments)
    arguments.box = edges and [*edges, *ANY_DEPTH][:6]
    box = Box.parse(arguments.box) if edges else None
    design = design_study(select(catalog_from(source, arguments), None, first, last), box)
    return study_config(design, region, source, reading_flags(arguments), len(edges))


def _region_name(given: str) -> str:
    """It names folders and jobs, so `New Zealand` becomes `New_Zealand`."""
    from gprl.plan.own_regions import check_region_name

    name = "_".join(given.split())
    if not re.fullmatch(r"[A-Za-z0-9][\w-]{0,29}", name, re.ASCII):
        raise InputError(f"--name is {given!r}; use up to 30 plain letters, digits and hyphens")
    check_region_name(name)
    return name
