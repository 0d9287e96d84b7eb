"""`gprl forecast`: the map and the CSEP file for one month, or for some days from any instant."""

import argparse
import json
from typing import Any

from gprl.catalog.options import current_epoch
from gprl.cli.region import add_region, check_outputs, load_region
from gprl.core.errors import NOT_A_WARNING, logger
from gprl.core.months import month_label, parse_epoch
from gprl.skill.models import RATE_MODELS, default_model


def add_parser(commands: Any) -> None:
    summary = "forecast the next month, another month or some days; research, not a warning"
    parser = commands.add_parser("forecast", help=summary, description=summary)
    add_region(parser)
    when = parser.add_mutually_exclusive_group().add_argument
    when("--target", metavar="YYYY-MM", help="another month, forecast from the months before it")
    when("--start", metavar="TIME", help="forecast from this UTC instant, as 2019-07-06T03:30")
    add = parser.add_argument
    add("--days", type=float, metavar="N", help="how long to forecast from --start (1)")
    add("--model", choices=list(RATE_MODELS), help="default: rate_rule, or etas with --start")
    add("--magnitude-bins", action="store_true", help="write bins of 0.1, from a fitted b-value")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from gprl.api import forecast
    from gprl.figures.style import save
    from gprl.skill.next_days import parse_instant
    from gprl.skill.periods import whole_months
    from gprl.skill.region import region_settings

    check_outputs(arguments)
    region = {key: getattr(arguments, key) for key in ("box", "polygon", "cells", "threshold")}
    settings, start, days = region_settings(**region), arguments.start, arguments.days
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
    model = arguments.model or default_model(daily=start is not None)
    csep, picture = (arguments.output / f"forecast_{model}_{period}.{x}" for x in ("dat", "png"))
    check_outputs(arguments, [csep])

    result = forecast(catalog, target=target, model=model, start=start, days=days, **region)
    result.save(csep, magnitude_bins=arguments.magnitude_bins)
    save(result.plot(), [picture])
    logger.info(NOT_A_WARNING)
    files = {"csep": str(csep), "map": str(picture)}
    print(json.dumps({**result.summary, **files, "notice": NOT_A_WARNING}))
