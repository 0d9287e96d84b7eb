"""`gprl skill`: the walk-forward test of the rate models in any region, with no config."""

import argparse
import json
from pathlib import Path
from typing import Any

from gprl.catalog.options import current_epoch
from gprl.cli.region import add_region, catalog_round_region, check_outputs
from gprl.core.errors import NOT_A_WARNING, logger
from gprl.core.months import parse_epoch
from gprl.core.outputs import filling
from gprl.forecasting.settings import SKILL_FIGURES, SkillSettings


def add_parser(commands: Any) -> None:
    summary = "forecast every test month from earlier months, and score the models against ETAS"
    parser = commands.add_parser("skill", help=summary, description=summary)
    add_region(parser)
    add = parser.add_argument
    add(
        "--test-start",
        nargs="+",
        default=list(SkillSettings.test_starts[:1]),
        metavar="YYYY-MM",
        help="the first month of each test period; all fitting ends before it (2010-01)",
    )
    add("--test-end", metavar="YYYY-MM", help="the last month scored (the last whole one)")
    add("--seed", default=SkillSettings.seed, metavar="N", help="of all sampling (%(default)s)")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from gprl.core.storage import write_csv
    from gprl.figures.skill import save_figures
    from gprl.forecasting.region import region_settings
    from gprl.forecasting.scoring.results import score_forecasts, skill_table
    from gprl.forecasting.walk_forward import forecast_rates
    from gprl.report.skill import write_skill_page

    keys = ("box", "polygon", "cells", "threshold", "test_end", "seed")
    given = {key: getattr(arguments, key) for key in keys}
    settings = region_settings(**given, test_starts=arguments.test_start)
    table, page, figures = _files_in(arguments.output)
    check_outputs(arguments, [table, page, *figures.values()])
    last = current_epoch() - 1
    if settings.test_end is not None:
        last = min(last, parse_epoch(settings.test_end))
    catalog = catalog_round_region(arguments, settings, last)

    rates = forecast_rates(catalog, settings)
    results = score_forecasts(catalog, settings, rates)
    with filling(arguments.output) as scratch:
        new_table, new_page, new_figures = _files_in(scratch)
        write_csv(new_table, skill_table(results))
        write_skill_page(new_page, results, save_figures(results, new_figures))
    logger.info("open %s", page)
    files = {"scores": str(table), "report": str(page)}
    notes = {"warnings": rates.about["warnings"], "notice": NOT_A_WARNING}
    print(json.dumps({"catalog": catalog.info.label, **files, **notes}))


def _files_in(folder: Path) -> tuple[Path, Path, dict[str, Path]]:
    """The table, the page, and the figures by name."""
    figures = {name: folder / "figures" / f"{name}.png" for name in SKILL_FIGURES}
    return folder / "scores.csv", folder / "report.html", figures
