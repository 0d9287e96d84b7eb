"""ETAS as a model of floatCSEP: the files that it hands over, and the one that it wants back."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from gprl.catalog.load import load_catalog
from gprl.catalog.model import Catalog, event_times, make_catalog, with_info
from gprl.core.errors import InputError, settings_named
from gprl.core.months import epoch_of
from gprl.core.outputs import filling
from gprl.core.storage import check_writable, write_text
from gprl.epochs.coverage import IF_REAL
from gprl.forecasting.magnitudes import threshold_below
from gprl.forecasting.mapped_events import DAY
from gprl.forecasting.models import default_model
from gprl.forecasting.next_days import forecast_days, parse_instant
from gprl.forecasting.one_period import ForecastSummary, PeriodForecast
from gprl.forecasting.region import region_settings
from gprl.forecasting.simulated import SimulationSettings


def _numbers(text: str) -> list[float]:
    return [float(word) for word in re.findall(r"[^\s,\[\]]+", text)]


def _file_name(text: str) -> str:
    if not text or "/" in text:
        raise ValueError(text)
    return text


def _yes_or_no(text: str) -> bool:
    return bool(("false", "true").index(text.lower()))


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
    "lulls_are_real": (_yes_or_no, "True"),
    "force": (str, "False"),  # floatCSEP adds this one for its own use
}
_DEFAULTS: dict[str, Any] = {"n_sims": 10_000, "seed": 0, "prefix": "gprl", "lulls_are_real": False}
# The keys of args.txt, by the names that the rest of the package has for them.
_NAMES = {
    "skill.box": "box",
    "skill.threshold": "mag_min",
    "skill.seed": "seed",
    "catalogs": "n_sims",
    "max_magnitude": "mag_max",
}


def run_window(folder: Path) -> tuple[ForecastSummary, Path]:
    """Simulate the time window that the model's `folder` asks for. Returns its summary and file."""
    file = folder / "input/args.txt"
    given = _DEFAULTS | read_arguments(file)
    start, end = given["start_date"], given["end_date"]
    catalog = known_at(folder / "input/catalog.csv", start)
    catalog = with_info(catalog, lulls_are_real=given["lulls_are_real"])
    output, note = _files_of_window(folder / "forecasts", given["prefix"], start, end)
    check_writable(output.parent)
    try:
        with settings_named(_NAMES):
            forecast = _forecast(folder, catalog, given)
    except InputError as error:
        message = str(error).replace(IF_REAL, "If the lull is real, add lulls_are_real = True")
        raise InputError(f"{file}: {message}") from None
    with filling(output.parent) as scratch:
        assert forecast.simulation
        forecast.simulation.write(scratch / output.name, forecast.summary["simulated_mean"])
        write_text(scratch / note.name, _window_text(start, end))
    return forecast.summary, output


def _forecast(folder: Path, catalog: Catalog, given: dict[str, Any]) -> PeriodForecast:
    # floatCSEP has cut the catalog at the experiment's smallest magnitude.
    threshold = threshold_below(given.get("mag_min", float(catalog.events["mag"].min())))
    polygon, cells = (folder / given[key] if key in given else None for key in ("polygon", "cells"))
    keys = {"threshold": threshold, "seed": given["seed"]}
    settings = region_settings(given.get("box"), polygon, cells, **keys)
    wanted = SimulationSettings.checked(given["n_sims"], given.get("mag_max"), threshold, folder)
    start, model = given["start_date"], default_model(daily=True)
    days = float((given["end_date"] - start) / DAY)
    return forecast_days(catalog, settings, start, days, model, wanted)


def _files_of_window(
    folder: Path, prefix: str, start: np.datetime64, end: np.datetime64
) -> tuple[Path, Path]:
    """The forecast's file, and the hidden note beside it that says which window it holds.

    floatCSEP names a file by its window's two dates alone, so two windows may claim one name.
    """
    name = f"{prefix}_{start.astype('M8[D]')}_{end.astype('M8[D]')}"
    output, note = folder / f"{name}.csv", folder / f".{name}.window"
    if output.exists() and note.exists() and note.read_text() != _window_text(start, end):
        raise InputError(
            f"{output} holds another window of the same dates, and floatCSEP would read it for "
            "this one too; give it windows that differ in their dates, or remove that file"
        )
    return output, note


def _window_text(start: np.datetime64, end: np.datetime64) -> str:
    return f"{start} {end}\n"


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
            raise InputError(f"{path}, line {number}: {key!r} is unknown; the keys are {known}")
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
    return with_info(catalog, cut_off_day=None)
