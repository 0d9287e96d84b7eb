"""The rate rule's learned links, beside the laws that ETAS assumes."""

import numpy as np

from gprl.skill.etas import Etas
from gprl.skill.etas_laws import REFERENCE_MAGNITUDE
from gprl.skill.rate_indexes import RANGES_KM
from gprl.skill.rate_rule import POWER_KNOTS, RateRule
from gprl.skill.record import MONTH_DAYS, Record


def link_curves(rule: RateRule, etas: Etas, training: Record) -> dict[str, dict[str, list[float]]]:
    """For each link its `x`, its `learned` values, and any `law`. Only their shapes mean anything.

    The laws are those of the fitted point process, put in the link's terms, and both curves are
    scaled to 1 at one place.
    """
    laws = etas.laws
    magnitudes = rule.magnitudes[: np.searchsorted(rule.magnitudes, training.mag.max()) + 1]
    ages = np.geomspace(0.1, training.month_edges[-1], 60)
    distances = np.geomspace(1, 300, 60)
    # An event of this age adds to the coming month the Omori law's integral over that month.
    within = np.geomspace(1e-6, MONTH_DAYS, 400)
    omori = np.asarray(np.trapezoid((ages[:, None] + within + laws.c_days) ** -laws.p, within))
    gaussians = np.exp(-0.5 * (distances[:, None] / RANGES_KM) ** 2) / RANGES_KM**2
    curves = {
        "magnitude": _curve(
            magnitudes,
            REFERENCE_MAGNITUDE,
            learned=rule.energy_by_magnitude[: len(magnitudes)],
            law=np.exp(laws.alpha * magnitudes),
        ),
        "age": _curve(ages, MONTH_DAYS, learned=rule.age_link(ages), law=omori),
        "distance": _curve(
            distances,
            10,
            learned=gaussians @ rule.energy_by_range,
            law=(1 + (distances / laws.width_km) ** 2) ** -(1 + laws.q),
        ),
    }
    return curves | {"power": _curve(POWER_KNOTS, 0, learned=rule.power_link)}


def _curve(x: np.ndarray, unit_at: float, **curves: np.ndarray) -> dict[str, list[float]]:
    scaled = {name: y / np.exp(np.interp(unit_at, x, np.log(y))) for name, y in curves.items()}
    return {name: values.tolist() for name, values in {"x": x, **scaled}.items()}
