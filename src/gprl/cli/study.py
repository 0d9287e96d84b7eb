"""The study in this folder, from which `predict`, `explain` and `judge` take what they lack."""

import argparse
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gprl.catalog.sources import source_names
from gprl.cli.box import add_box, given_edges, with_depths
from gprl.core.errors import InputError, logger
from gprl.core.schema import merged
from gprl.core.words import counted, listed

if TYPE_CHECKING:
    from gprl.studies.rule_table import RuleRow

_CONFIG = Path("config.yaml")


@dataclass(frozen=True)
class Study:
    """One region of it. `rows` are that region's rules."""

    config: dict[str, Any]
    region: str
    rows: "list[RuleRow]"
    folder: Path  # of its run

    def rule_files(self) -> list[str]:
        from gprl.rule.files import load_rule, seen_in_training

        files = {self.folder / f"{row.id}.json": row for row in self.rows}
        for file, row in files.items():
            if not file.exists():
                raise InputError("this study has no rules yet; run `gprl run`, or give --rule")
            rule, frame = load_rule(file), [(row.first_frame.grid.box, row.first_frame.target)]
            planned = frame, row.setup.cost, row.setup.shape.factors
            if (seen_in_training(file), rule.cost, rule.shape.factors) != planned:
                raise InputError("config.yaml has changed since the study ran; run `gprl run`")
        return list(map(str, files))


def add_study_flags(parser: argparse.ArgumentParser, without_depths: str) -> None:
    parser.epilog = (
        "In a study's folder, the catalog, its options, the box and the rules are the study's "
        "unless you give them. With both --catalog and --box, the study is not read."
    )
    add = parser.add_argument
    add("--catalog", nargs="+", metavar="SOURCE", help="default: the study's, or bundled")
    add_box(parser, without_depths)
    add("--region", metavar="NAME", help="which of a study's regions, if it has several")


def fill_in(arguments: argparse.Namespace, needs_rules: bool = True) -> Study | None:
    """Set `catalog`, `box` and `rule` where the user has not. Returns the study, if one is used."""
    arguments.box = edges = given_edges(arguments.box)
    is_explicit = arguments.catalog and (edges or getattr(arguments, "scores", None))
    if is_explicit or not (study := _study_here(arguments.region)):
        if arguments.region:
            raise InputError("--region names a study's region; leave it out, or leave out --box")
        arguments.catalog = arguments.catalog or ["bundled"]
        return None
    taken, own = [], study.rows[0].first_frame.grid.box
    if not arguments.catalog:
        arguments.catalog = source_names(study.config["catalog"])
        arguments.study_options = study.config["catalog_options"]
        taken.append(f"the catalog {', '.join(arguments.catalog)} with its options")
    arguments.box = with_depths(edges, own.edges[4:], "as the study's does") if edges else own.edges
    taken += [f"the box {own}"] * (not edges)
    if needs_rules and not arguments.rule:
        arguments.rule = study.rule_files()
        taken.append(f"its {counted(len(arguments.rule), 'rule')}")
    logger.info("from the study of %s in %s: %s", study.region, _CONFIG, listed(taken))
    return study


def _study_here(region: str | None) -> Study | None:
    """None if this folder's config has no region of the user's own, or is not gprl's at all."""
    from gprl.core.documents import read_yaml
    from gprl.plan.build import make_plan
    from gprl.plan.evidence import fair_test_rows
    from gprl.plan.own_regions import own_regions
    from gprl.studies.evidence.design import DEFAULT, OWN_REGIONS

    match changes := read_yaml(_CONFIG) if _CONFIG.is_file() else {}:
        case {"regions": dict(), "evidence": {"regions": list()}}:
            plan = make_plan(changes)
        case _:
            return None
    if not (regions := own_regions(plan.config)):
        return None
    if region not in regions and (region or len(regions) > 1):
        raise InputError(f"give --region, with one of this study's: {', '.join(regions)}")
    region = region or regions[0]
    quick = make_plan(merged(changes, {"quick": True}))
    if not Path(plan.run_folder, "evidence").exists() and Path(quick.run_folder).exists():
        plan = quick
    rows = fair_test_rows(OWN_REGIONS, plan.config, DEFAULT)
    rows = [row for row in rows if row.first_frame.region == region and not row.variant]
    return Study(plan.config, region, rows, Path(plan.run_folder))
