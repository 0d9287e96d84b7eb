"""The rate rule's learned links, beside the laws that ETAS assumes."""

import numpy as np

from gprl.skill.etas import Etas
from gprl.skill.etas_laws import REFERENCE_MAGNITUDE, Laws
from gprl.skill.rate_indexes import RANGES_KM
from gprl.skill.rate_rule import POWER_KNOTS, RateRule
from gprl.skill.record import MONTH_DAYS, Record


def link_curves(rule: RateRule, etas: Etas, training: Record) -> dict[str, dict[str, list[float]]]:
    """For each link its `x`, its `learned` values, and the law under each fit of ETAS.

    Only the shapes mean anything, so the curves are scaled to 1 at one place.
    """
    fits = {"laws": etas.laws, "forecast_laws": etas.forecast_laws}
    magnitudes = rule.magnitudes[: np.searchsorted(rule.magnitudes, training.mag.max()) + 1]
    ages = np.geomspace(0.1, training.month_edges[-1], 60)
    distances = np.geomspace(1, 300, 60)
    gaussians = np.exp(-0.5 * (distances[:, None] / RANGES_KM) ** 2) / RANGES_KM**2
    by_magnitude = {name: np.exp(laws.alpha * magnitudes) for name, laws in fits.items()}
    by_age = {name: _omori_over_month(laws, ages) for name, laws in fits.items()}
    by_distance = {
        name: (1 + (distances / laws.width_km) ** 2) ** -(1 + laws.q) for name, laws in fits.items()
    }
    learned = rule.energy_by_magnitude[: len(magnitudes)]
    return {
        "magnitude": _curve(magnitudes, REFERENCE_MAGNITUDE, learned=learned, **by_magnitude),
        "age": _curve(ages, MONTH_DAYS, learned=rule.age_link(ages), **by_age),
        "distance": _curve(distances, 10, learned=gaussians @ rule.energy_by_range, **by_distance),
        "power": _curve(POWER_KNOTS, 0, learned=rule.power_link),
    }


def _omori_over_month(laws: Laws, ages: np.ndarray) -> np.ndarray:
    """What an event of each age adds to the coming month."""
    within = np.geomspace(1e-6, MONTH_DAYS, 400)
    return np.asarray(np.trapezoid((ages[:, None] + within + laws.c_days) ** -laws.p, within))


def _curve(x: np.ndarray, unit_at: float, **curves: np.ndarray) -> dict[str, list[float]]:
    scaled = {name: y / np.exp(np.interp(unit_at, x, np.log(y))) for name, y in curves.items()}
    return {name: values.tolist() for name, values in {"x": x, **scaled}.items()}
