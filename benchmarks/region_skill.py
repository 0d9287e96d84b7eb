"""Score the rate rule from 2010 on in each development region, with links learned without it.

The last column uses the links of all regions, as `gprl skill` does. Beside the first, it shows
that a change of the regions learned from moves a gain by as much as the gain itself. The intervals
do not cover that.

python benchmarks/region_skill.py
"""

import numpy as np

from gprl.catalog.load import load_region
from gprl.core.resampling import interval_over_months
from gprl.forecasting.development_regions import DEVELOPMENT_REGIONS
from gprl.forecasting.models import fit_model
from gprl.forecasting.models.blend import Blend
from gprl.forecasting.models.interface import shared_forecast
from gprl.forecasting.models.rate_rule.fit import fit_to_sample
from gprl.forecasting.models.rate_rule.pooling import read_pooled
from gprl.forecasting.models.rate_rule.sample import draw_sample
from gprl.forecasting.periods import split_events, tested_months
from gprl.forecasting.scoring.likelihood import (
    active_log_likelihoods,
    gain_interval,
    log_likelihoods,
)

# Each column's model, and whether it is scored on active cells.
COLUMNS = {
    "`rate_rule`": ("rate_rule", False),
    "`blend`": ("blend", False),
    "`etas_ml`": ("etas_ml", False),
    "`rate_rule`, active cells": ("rate_rule", True),
    "`rate_rule` as shipped": ("shipped", False),
}


def monthly_gains(region: str) -> np.ndarray:
    """[column, gain or count, month]: nats over tuned ETAS, and the events or active cells."""
    settings = DEVELOPMENT_REGIONS[region]
    catalog = load_region(region, settings.box)
    training, mapped = split_events(catalog, settings, tested_months(catalog, settings))
    models = {name: fit_model(name, training) for name in ("etas", "etas_ml")}
    sample = draw_sample(training, seed=0)
    models["rate_rule"] = fit_to_sample(sample, read_pooled(without=region))
    models["shipped"] = fit_to_sample(sample, read_pooled())
    models["blend"] = Blend({name: models[name] for name in ("rate_rule", "etas")})
    counts, columns = mapped.counts[training.months :], []
    for name, on_cells in COLUMNS.values():
        score = active_log_likelihoods if on_cells else log_likelihoods
        own, etas = (shared_forecast(models[n], mapped, training.months) for n in (name, "etas"))
        counted = (counts > 0 if on_cells else counts).sum(axis=1)
        columns.append([score(own, counts) - score(etas, counts), counted])
    return np.array(columns)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def with_interval(gain: float, low: float, high: float) -> str:
    return f"{gain:+.3f} ({low:+.2f} to {high:+.2f})"


def mean_of_regions(monthly: np.ndarray) -> str:
    """From [region, gain or count, month]. The regions share each draw of months."""

    def mean_gain(months: np.ndarray) -> np.ndarray:
        gains, counts = monthly[..., months].sum(axis=-1).swapaxes(0, 1)
        return (gains / counts).mean(axis=0)

    has_events = monthly[:, 1].any(axis=0)
    return with_interval(
        mean_gain(np.arange(len(has_events))), *interval_over_months(mean_gain, has_events)
    )


def main() -> None:
    row("Region", "Above", "Events", *COLUMNS)
    print("|---" * (3 + len(COLUMNS)) + "|")
    regions = []
    for name, settings in DEVELOPMENT_REGIONS.items():
        regions.append(columns := monthly_gains(name))
        gains = (with_interval(*gain_interval(*each, settings.resamples, 0)) for each in columns)
        row(name.title(), f"M{settings.threshold}", f"{columns[0, 1].sum():,.0f}", *gains)
    monthly = np.array(regions)
    row("Mean", "", "", *(mean_of_regions(monthly[:, column]) for column in range(len(COLUMNS))))
    print("\nCatalog: ComCat, M3.5 and above, to 70 km deep. January 2010 to October 2025.")


if __name__ == "__main__":
    main()
