"""The workflow's steps as functions, for notebooks. `import gprl` offers them by these names."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from gprl.api.forecast_result import Forecast
from gprl.api.prediction_result import Prediction
from gprl.catalog.load import CatalogLike, load_catalog
from gprl.core.errors import settings_named
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.core.schema import check_settings
from gprl.core.storage import PathLike
from gprl.forecasting.any_period import Period, forecast_period
from gprl.forecasting.region import region_settings
from gprl.forecasting.settings import SkillSettings
from gprl.forecasting.simulated import SimulationSettings
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings
from gprl.prediction.one_frame import predict_with_warnings
from gprl.rule.files import (
    PUBLISHED,
    load_top_rules,
    trained_quickly,
    with_settings,
)
from gprl.rule.model import Rule
from gprl.training.generation import load_prior
from gprl.training.settings import TrainingSetup
from gprl.training.train import Training, training_month, with_recorded_threshold
from gprl.training.train import train as train_on_index


def predict(
    catalog: CatalogLike,
    box: Sequence[float],
    target: str | int,
    rule: Rule | PathLike = PUBLISHED,
    **settings: Mapping[str, Any],
) -> Prediction:
    """Predict each cell's largest magnitude in one month, and score that on the month's events.

    Parameters
    ----------
    catalog : Catalog, path or table
        From `load_catalog`, or anything that it reads. Only its months before `target` are seen.
    box : sequence of float
        West, east, south and north in degrees, then top and bottom in km of depth.
    target : str or int
        The month to predict, as `"2019-07"` or as the epoch `10474`.
    rule : Rule, str or path
        A rule, a rule file, or `"published"` for the paper's Table S2.
    **settings : dict
        The sections `index`, `shape` and `cost` of config.yaml. They change the rule's own
        settings, as in `index={"events_per_epoch": 20}`.

    Returns
    -------
    Prediction
        The cells, and the scores beside those of naive forecasts.

    Raises
    ------
    InputError
        If a setting is wrong, or the catalog does not cover the months before `target`.

    Examples
    --------
    >>> import gprl
    >>> prediction = gprl.predict(gprl.load_catalog(), [-120, -115, 30, 40, -10, 30], "2019-07")
    >>> prediction.summary["alarm_cells"], round(prediction.summary["cost"], 3)
    (63, 1.163)
    """
    stored = [rule] if isinstance(rule, Rule) else load_top_rules(rule)
    rules = [with_settings(each, check_settings(settings)) for each in stored]
    frame = rules[0].index.frame(Box.parse(box), parse_epoch(target))
    rules[0].index.check_memory(frame.grid)
    catalog = load_catalog(catalog)
    index = compute_index(catalog, frame, rules[0].index)
    quick = not isinstance(rule, Rule) and trained_quickly(rule)
    return Prediction(**vars(predict_with_warnings(rules, index, catalog, quick)))


def train(
    catalog: CatalogLike,
    box: Sequence[float],
    target: str | int,
    prior: PathLike | None = None,
    **settings: Mapping[str, Any],
) -> Training:
    """Search, in this process, for the rule that best predicts one month.

    Parameters
    ----------
    catalog : Catalog, path or table
        From `load_catalog`, or anything that it reads.
    box : sequence of float
        West, east, south and north in degrees, then top and bottom in km of depth.
    target : str or int
        The month to fit, as `"2019-07"` or as the epoch `10474`.
    prior : str or path, optional
        The file of a trained rule, whose last generation starts the search.
    **settings : dict
        The sections `index`, `shape`, `cost` and `training` of config.yaml. The defaults are the
        paper's, with 100,000 organisms, but with our `alarm_penalty` of 0.1.

    Returns
    -------
    Training
        The best rules and their scores.

    Raises
    ------
    InputError
        If a setting is wrong, or the month has no event above the threshold.

    Examples
    --------
    >>> import gprl
    >>> training = gprl.train(
    ...     gprl.load_catalog(),
    ...     [-118.5, -116.5, 34, 37, -5, 20],
    ...     "2019-07",
    ...     training={"population": 500, "generations": 5},
    ... )
    >>> len(training.rule.parameters), training.summary["observed_cells"]
    (32, 51)
    """
    config = check_settings(settings)
    index_settings = IndexSettings.from_mapping(config.get("index", {}))
    setup = TrainingSetup.from_mapping(config)
    frame = index_settings.frame(Box.parse(box), parse_epoch(target))
    setup.check_memory(index_settings, frame.grid)
    start = load_prior(prior) if prior else None
    catalog = load_catalog(catalog)
    if "threshold" not in config.get("cost", {}):
        setup = with_recorded_threshold(setup, catalog, frame)
    index = compute_index(catalog, frame, index_settings)
    observed, warnings = training_month(index, catalog, setup)
    return train_on_index(index, observed, setup, start, warnings=warnings)


def forecast(
    catalog: CatalogLike,
    box: Sequence[float] | None = None,
    target: str | int | None = None,
    *,
    threshold: float = SkillSettings.threshold,
    model: str | None = None,
    start: str | datetime | None = None,
    days: float | None = None,
    polygon: PathLike | None = None,
    cells: PathLike | None = None,
    catalogs: int | None = None,
    seed: int = SkillSettings.seed,
    max_magnitude: float | None = None,
) -> Forecast:
    """Forecast how many earthquakes each 0.1 degree cell will have in a month or some days.

    This is research output, not an earthquake warning.

    Parameters
    ----------
    catalog : Catalog, path or table
        From `load_catalog`, or anything that it reads. Its months before `target` fit the model.
    box : sequence of float, optional
        West, east, south and north in degrees. If a top and a bottom in km follow, only events of
        those depths are used. The default is the box round `polygon` or `cells`, or California.
    target : str or int, optional
        The month, as `"2019-07"`. The default is the one after the catalog's last whole month.
    threshold : float
        The events to forecast are strictly above this magnitude.
    model : str, optional
        `rate_rule`, `etas`, `etas_ml`, `blend`, or one of the baselines `smoothed`, `last_month`
        and `uniform`. The default is `rate_rule` for a month, and `etas` with `start` or
        `catalogs`.
    start : str or datetime, optional
        In place of `target`: an instant, as `"2019-07-06T03:30"`, in UTC unless it names a zone.
        The forecast runs from then, and uses every earlier event. Only ETAS does this.
    days : float, optional
        How long the forecast runs from `start`. The default is one day.
    polygon : str or path, optional
        A file of GeoJSON, or of a longitude and a latitude on each line. The region is the cells
        whose centres lie inside.
    cells : str or path, optional
        A CSEP forecast file, or a file with a cell on each line: its edges as W E S N, or the
        centre or south-west corner of a 0.1 degree cell.
    catalogs : int, optional
        Also simulate this many continuations of the catalog over the period. Only ETAS does this.
    seed : int
        The seed of all sampling.
    max_magnitude : float, optional
        The upper limit of simulated magnitudes. The default is half a unit above the largest
        earlier event in and round the region, but at least 8 and at most 9.5.

    Returns
    -------
    Forecast
        The expected number of events in each cell, and any simulated catalogs.

    Raises
    ------
    InputError
        If a setting is wrong, or the box holds too few events to fit on.

    Examples
    --------
    >>> import gprl
    >>> forecast = gprl.forecast(gprl.load_catalog(), [-118, -117, 35, 36], model="smoothed")
    >>> forecast.summary["month"], list(forecast.cells)
    ('2025-11', ['longitude', 'latitude', 'rate'])
    >>> box, start = [-118, -117, 35, 36], "2019-07-06T03:30"
    >>> week = gprl.forecast(gprl.load_catalog(), box, start=start, days=7, catalogs=100)
    >>> len(week.catalogs["catalog_id"].value_counts()), week.summary["max_magnitude"]
    (100, 8.0)
    >>> week.save_catalogs("ridgecrest.csv")
    """
    with settings_named({f"skill.{key}": key for key in ("box", "threshold", "seed")}):
        settings = region_settings(box, polygon, cells, threshold=threshold, seed=seed)
        simulation = SimulationSettings.checked(catalogs, max_magnitude, settings.threshold)
        period = Period.checked(target, start, days)
        made = forecast_period(load_catalog(catalog), settings, period, model, simulation)
    return Forecast(**vars(made))
