"""Do the paper's three quantities know anything that ETAS does not?

ETAS's rate in each map cell is multiplied by a factor for each bin of a quantity. The factors are
fitted before the test months, on which the gain is scored in nats per active cell. Two made-up
quantities check the test itself: pure noise, and noise that leaks which cells will be active.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.months import month_label
from gprl.forecasting.models import fit_model
from gprl.forecasting.models.search import has_converged
from gprl.forecasting.periods import split_events, tested_months
from gprl.forecasting.scoring.likelihood import active_log_likelihoods
from gprl.forecasting.settings import SkillSettings
from gprl.index.rolling import rolling_indexes
from gprl.rule.energy import released_energy
from gprl.rule.files import load_rule
from gprl.rule.quantities import QUANTITIES
from gprl.rule.settings import PAPER_FACTORS
from gprl.studies.evidence import design
from gprl.studies.evidence.design import LEAK, NOISE, TOGETHER
from gprl.studies.regions import STUDY_REGIONS
from gprl.studies.rule_table import RuleRow

BINS = 8
LEAK_SIZE = 0.6  # in standard deviations of the noise
_ROUNDS = 3  # of fitting. Each brings the factors much nearer their best values.


def gains_in_region(catalog: Catalog, row: RuleRow) -> pd.DataFrame:
    """`monthly_gains` in the row's bundled region, with the labels of evidence.csv."""
    name, info = row.first_frame.region, catalog.info
    months = {"test_starts": (design.FIRST_TESTED_MONTH,), "test_end": design.LAST_TESTED_MONTH}
    place = {"box": STUDY_REGIONS[name].edges, "threshold": STUDY_REGIONS[name].complete_above}
    gains = monthly_gains(catalog, row, SkillSettings.from_mapping(place | months))
    labels = {"experiment": row.test, "catalog": f"{info.name} (M{info.smallest_magnitude:.1f}+)"}
    return gains.assign(rule=row.id, region=name, quick=False, strength=np.nan, **labels)


def monthly_gains(catalog: Catalog, row: RuleRow, settings: SkillSettings) -> pd.DataFrame:
    """A row for each quantity and test month. The factors are fitted from the row's frame on."""
    tested = tested_months(catalog, settings)
    months = range(row.first_frame.target, tested.stop)
    training, mapped = split_events(catalog, settings, tested)
    etas, first = fit_model("etas", training), months.start - mapped.first_epoch
    rates, is_active = etas.forecast_from(mapped, first), mapped.counts[first:] > 0
    noise = np.random.default_rng(0).standard_normal(rates.shape, np.float32)
    paper = dict(zip(PAPER_FACTORS, _quantities(catalog, row, months), strict=True))
    candidates = {name: [values] for name, values in paper.items()}
    candidates |= {TOGETHER: list(paper.values()), NOISE: [noise]}
    candidates[LEAK] = [noise + np.float32(LEAK_SIZE) * is_active]
    fitted = tested.start - months.start
    # Without this, a quantity would get credit for mending ETAS's own calibration.
    calibrated = rescaled(rates, [rates], is_active, fitted)
    before = active_log_likelihoods(calibrated[fitted:], is_active[fitted:])
    fit = etas.describe(training)
    about = {
        "month": [*map(month_label, tested)],
        "active_cells": is_active[fitted:].sum(axis=1),
        "converged": has_converged(fit) and not fit["tuning_failed"],
    }
    tables = []
    for name, quantities in candidates.items():
        informed = rescaled(calibrated, quantities, is_active, fitted)[fitted:]
        gain = active_log_likelihoods(informed, is_active[fitted:]) - before
        tables.append(pd.DataFrame({"variant": name, "gain": gain, **about}))
    return pd.concat(tables, ignore_index=True)


def rescaled(
    rates: np.ndarray, quantities: Sequence[np.ndarray], is_active: np.ndarray, fitted: int
) -> np.ndarray:
    """`rates` [month, cell] times a factor for each quantity's bin, from the first `fitted` months.

    Bins hold equal numbers of active cells. A factor makes its bin's expected number of active
    cells equal the observed one; adding one to both keeps a thin bin's factor near 1.
    """
    rates, known = rates.copy(), is_active[:fitted]
    binned = []
    for values in quantities:
        edges = np.quantile(values[:fitted][known], np.arange(1, BINS) / BINS, method="lower")
        binned.append(sum((values > edge for edge in edges), np.zeros(values.shape, np.uint8)))
    for bins in binned * _ROUNDS:
        chances = -np.expm1(-rates[:fitted])
        expected = np.bincount(bins[:fitted].ravel(), chances.ravel(), BINS)
        observed = np.bincount(bins[:fitted][known], minlength=BINS)
        rates *= ((observed + 1) / (expected + 1)).astype(rates.dtype)[bins]
    return rates


def _quantities(catalog: Catalog, row: RuleRow, months: range) -> np.ndarray:
    """[quantity, month, map cell] of the row's rule, each at the depth of the greatest energy."""
    named, rule = row.first_frame, load_rule(str(row.stored))
    grid, frames = named.grid, [named.frame.at(month) for month in months]
    on_map = np.arange(grid.size // grid.shape[0])
    found = np.empty((len(PAPER_FACTORS), len(months), len(on_map)), np.float32)
    for month, index in enumerate(rolling_indexes(catalog, frames, named.settings)):
        with np.errstate(over="ignore", invalid="ignore"):
            energy = released_energy(rule, index)
            cells = energy.value.reshape(grid.shape[0], -1).argmax(axis=0) * len(on_map) + on_map
            for number, name in enumerate(PAPER_FACTORS):
                found[number, month] = QUANTITIES[name].compute(energy, grid, rule.shape)[cells]
    return np.nan_to_num(found)
