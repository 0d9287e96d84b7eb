"""`gprl forecast`: the map and the CSEP files of one month, or of some days from any instant."""

import argparse
import json
from dataclasses import replace
from typing import Any

import numpy as np

from gprl.catalog.options import current_epoch
from gprl.cli.region import add_region, catalog_round_region, check_outputs
from gprl.core.errors import NOT_A_WARNING, logger
from gprl.core.months import epoch_of, month_label
from gprl.core.outputs import filling
from gprl.forecasting.models import RATE_MODELS, default_model
from gprl.forecasting.settings import SkillSettings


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
    from gprl.api import Forecast
    from gprl.figures.style import save
    from gprl.forecasting.any_period import Period, forecast_period
    from gprl.forecasting.periods import whole_months
    from gprl.forecasting.region import region_settings
    from gprl.forecasting.simulated import SimulationSettings

    check_outputs(arguments)
    folder, keys = arguments.output, ("box", "polygon", "cells", "threshold", "seed")
    settings = region_settings(**{key: getattr(arguments, key) for key in keys})
    count, limit = arguments.catalogs, arguments.max_magnitude
    simulation = SimulationSettings.checked(count, limit, settings.threshold, folder)
    period = Period.checked(arguments.target, arguments.start, arguments.days)
    if period.start is None:
        catalog = catalog_round_region(arguments, settings, (period.target or current_epoch()) - 1)
        target = period.target or whole_months(catalog).stop
        period, when = replace(period, target=target), month_label(target)
    else:
        last = min(int(epoch_of(np.array(period.start))), current_epoch())
        catalog = catalog_round_region(arguments, settings, last)
        instant = str(period.start.astype("M8[s]")).replace(":", "").removesuffix("T000000")
        when = f"{instant}_{period.days:g}d"
    model = arguments.model or default_model(period.start is not None, simulation is not None)
    endings = {"csep": "dat", "map": "png"} | ({"catalogs": "csv"} if simulation else {})
    files = {key: folder / f"forecast_{model}_{when}.{x}" for key, x in endings.items()}
    check_outputs(arguments, files.values())

    result = Forecast(**vars(forecast_period(catalog, settings, period, model, simulation)))
    with filling(folder) as scratch:
        result.save(scratch / files["csep"].name, magnitude_bins=arguments.magnitude_bins)
        save(result.plot(), [scratch / files["map"].name])
        if simulation:
            result.save_catalogs(scratch / files["catalogs"].name)
    logger.info(NOT_A_WARNING)
    paths = {key: str(path) for key, path in files.items()}
    print(json.dumps({**result.summary, **paths, "notice": NOT_A_WARNING}))
