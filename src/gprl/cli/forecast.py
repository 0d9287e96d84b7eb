"""`gprl forecast`: the map and the CSEP files of one month, or of some days from any instant."""

import argparse
import json
from typing import Any

from gprl.catalog.options import current_epoch
from gprl.cli.region import add_region, check_outputs, load_region
from gprl.core.errors import NOT_A_WARNING, logger
from gprl.core.months import month_label, parse_epoch
from gprl.skill.models import RATE_MODELS, default_model
from gprl.skill.settings import SkillSettings


def add_parser(commands: Any) -> None:
    summary = "forecast the next month, another month or some days; research, not a warning"
    parser = commands.add_parser("forecast", help=summary, description=summary)
    add_region(parser)
    when = parser.add_mutually_exclusive_group().add_argument
    when("--target", metavar="YYYY-MM", help="another month, forecast from the months before it")
    when("--start", metavar="TIME", help="forecast from this UTC instant, as 2019-07-06T03:30")
    add = parser.add_argument
    add("--days", type=float, metavar="N", help="how long to forecast from --start (1)")
    add(
        "--model",
        choices=list(RATE_MODELS),
        help="default: rate_rule, or etas with --start or --catalogs",
    )
    add("--magnitude-bins", action="store_true", help="write bins of 0.1, from a fitted b-value")
    add("--catalogs", type=int, metavar="N", help="also simulate N catalogs of the period, by ETAS")
    add("--seed", default=SkillSettings.seed, metavar="N", help="of all sampling (%(default)s)")
    add(
        "--max-magnitude",
        type=float,
        metavar="M",
        help="of simulated events; default: the largest so far plus 0.5, at least 8",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from gprl.api import forecast
    from gprl.figures.style import save
    from gprl.skill.next_days import parse_instant
    from gprl.skill.periods import whole_months
    from gprl.skill.region import region_settings
    from gprl.skill.simulated import SimulationSettings

    check_outputs(arguments)
    keys = ("box", "polygon", "cells", "threshold", "seed")
    given = {key: getattr(arguments, key) for key in keys}
    settings, start, days = region_settings(**given), arguments.start, arguments.days
    count, limit = arguments.catalogs, arguments.max_magnitude
    simulated = SimulationSettings.checked(count, limit, settings.threshold) is not None
    target = None if arguments.target is None else parse_epoch(arguments.target)
    if start is None:
        catalog = load_region(arguments, settings, (target or current_epoch()) - 1)
        target = target or whole_months(catalog).stop
        period = month_label(target)
    else:
        instant = parse_instant(start).item()
        last = min(parse_epoch(f"{instant:%Y-%m}"), current_epoch())
        catalog = load_region(arguments, settings, last)
        period = f"{instant:%Y-%m-%dT%H%M%S}".removesuffix("T000000") + f"_{days or 1:g}d"
    model = arguments.model or default_model(start is not None, simulated)
    endings = {"csep": "dat", "map": "png"} | ({"catalogs": "csv"} if simulated else {})
    files = {key: arguments.output / f"forecast_{model}_{period}.{x}" for key, x in endings.items()}
    check_outputs(arguments, files.values())

    given |= {"start": start, "days": days, "catalogs": count, "max_magnitude": limit}
    result = forecast(catalog, target=target, model=model, **given)
    result.save(files["csep"], magnitude_bins=arguments.magnitude_bins)
    save(result.plot(), [files["map"]])
    if simulated:
        result.save_catalogs(files["catalogs"])
    logger.info(NOT_A_WARNING)
    paths = {key: str(path) for key, path in files.items()}
    print(json.dumps({**result.summary, **paths, "notice": NOT_A_WARNING}))
