"""ETAS as a model of floatCSEP: the files that it hands over, and the one that it wants back."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from gprl.catalog.load import load_catalog
from gprl.catalog.model import Catalog, event_times, make_catalog, with_cut_off
from gprl.core.errors import InputError, logger
from gprl.core.months import epoch_of
from gprl.core.storage import check_writable
from gprl.skill.magnitudes import threshold_below
from gprl.skill.mapped_events import DAY
from gprl.skill.models import default_model
from gprl.skill.next_days import forecast_days, parse_instant
from gprl.skill.region import region_settings
from gprl.skill.simulated import SimulationSettings


def _numbers(text: str) -> list[float]:
    return [float(word) for word in re.findall(r"[^\s,\[\]]+", text)]


def _file_name(text: str) -> str:
    if not text or "/" in text:
        raise ValueError(text)
    return text


# Each key of args.txt: how it is read, and an example for the error message.
_KEYS: dict[str, tuple[Callable[[str], Any], str]] = {
    "start_date": (parse_instant, "2019-07-06T00:00:00"),
    "end_date": (parse_instant, "2019-07-13T00:00:00"),
    "n_sims": (int, "10000"),
    "seed": (int, "0"),
    "mag_min": (float, "3.5"),
    "mag_max": (float, "8.0"),
    "box": (_numbers, "[-125, -114, 32, 42]"),
    "cells": (Path, "region.txt"),
    "polygon": (Path, "region.geojson"),
    "prefix": (_file_name, "gprl"),
    "force": (str, "False"),  # floatCSEP adds this one for its own use
}
_DEFAULTS: dict[str, Any] = {"n_sims": 10_000, "seed": 0, "prefix": "gprl"}


def run_window(folder: Path) -> dict[str, Any]:
    """Simulate the time window that the model's `folder` asks for. Returns the summary."""
    file = folder / "input/args.txt"
    given = _DEFAULTS | read_arguments(file)
    start, end = given["start_date"], given["end_date"]
    catalog = known_at(folder / "input/catalog.csv", start)
    # floatCSEP has cut the catalog at the experiment's smallest magnitude.
    threshold = threshold_below(given.get("mag_min", float(catalog.events["mag"].min())))
    polygon, cells = (folder / given[key] if key in given else None for key in ("polygon", "cells"))
    try:
        keys = {"threshold": threshold, "seed": given["seed"]}
        settings = region_settings(given.get("box"), polygon, cells, **keys)
        names = "n_sims", "mag_max"
        wanted = SimulationSettings.checked(given["n_sims"], given.get("mag_max"), threshold, names)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None

    dates = (instant.astype("M8[D]") for instant in (start, end))
    output = folder / "forecasts" / "{}_{}_{}.csv".format(given["prefix"], *dates)
    check_writable(output.parent)
    days, model = float((end - start) / DAY), default_model(daily=True)
    forecast = forecast_days(catalog, settings, start, days, model, wanted)
    forecast.save_catalogs(output)
    return forecast.summary | {"catalogs": str(output)}


def read_arguments(path: Path) -> dict[str, Any]:
    """Lines of `key = value`."""
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeError):
        raise InputError(
            f"cannot read {path}; give the model's folder, in which floatCSEP writes that file"
        ) from None
    given = {}
    for number, line in enumerate(lines, start=1):
        key, _, text = map(str.strip, line.partition("="))
        if key in _KEYS:
            read, example = _KEYS[key]
            try:
                given[key] = read(text)
            except ValueError:
                raise InputError(f"{path}, line {number}: write it as {key} = {example}") from None
        elif key and not key.startswith("#"):
            known = ", ".join(key for key in _KEYS if key != "force")
            logger.warning("%s, line %d: %r is ignored; the keys are %s", path, number, key, known)
    for key in ("start_date", "end_date"):
        if key not in given:
            raise InputError(f"{path} has no {key}; add it, as {key} = {_KEYS[key][1]}")
    if given["end_date"] <= given["start_date"]:
        raise InputError(f"{path} has an end_date that is not after its start_date; correct one")
    return given


def known_at(path: Path, start: np.datetime64) -> Catalog:
    """The events of a file before `start`, as a catalog that is whole up to then.

    floatCSEP 0.5.2 writes every window's catalog to one file before it runs any. So all windows get
    that of the last, which holds the very events that the others are to forecast.
    """
    handed = load_catalog(path, {"time_zone": "UTC"})
    events = handed.events[event_times(handed.events) < start]
    if events.empty:
        raise InputError(f"{path} has no earthquake before {start}; choose a later start_date")
    catalog = make_catalog(events, handed.info.name, last_epoch=int(epoch_of(np.array(start))))
    return with_cut_off(catalog, None)
