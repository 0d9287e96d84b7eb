"""Fit the smoothing of the maps of past earthquakes, on earthquakes before 1992 alone.

python benchmarks/rival_kernel.py

The maps `long_term` and `recent` forecast the cells of the targets of 1985 to 1991. The weights of
the Gaussians are those of the greatest likelihood in California, whose epicentres are the most
exact of our seven regions. A fit to all seven has a blunter core, which a plain count beats there.
"""

from collections.abc import Iterable

import numpy as np

from gprl.catalog.load import load_world
from gprl.catalog.model import Catalog
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.judging.past_maps import PastMaps
from gprl.judging.rivals import MAP_WEIGHTS
from gprl.judging.settings import RIVAL_KERNEL
from gprl.judging.targets import find_targets
from gprl.studies.regions import STUDY_REGIONS, Region

MONTHS = range(parse_epoch("1985-01"), parse_epoch("1992-01"))
_EVEN_SHARE = 0.001  # of a map is spread over the box, so that no cell is impossible
_PLAIN_GAUSSIAN = {2.5: 1.0}


def densities(catalog: Catalog, region: Region, kernel: dict[float, float]) -> np.ndarray:
    """Each map at each target's cell, as a multiple of an even map."""
    box = Box.parse(region.box)
    targets = find_targets(catalog.events, box, MONTHS, region.complete_above)
    maps = PastMaps(catalog.events, box, range(catalog.info.first_epoch, MONTHS.stop), kernel)
    cells = maps.grid.locate(targets["longitude"], targets["latitude"], [box.top] * len(targets))
    found = []
    for weight in MAP_WEIGHTS.values():
        for epoch, cell in zip(targets["epoch"], cells, strict=True):
            density = maps.density(weight, epoch)
            found.append(density[cell] / (density @ maps.areas))
    return _EVEN_SHARE + (1 - _EVEN_SHARE) * np.array(found)


def main() -> None:
    catalog = load_world()

    def gain(kernel: dict[float, float], regions: Iterable[Region]) -> str:
        found = np.hstack([densities(catalog, region, kernel) for region in regions])
        return f"{np.log(found).mean():.3f}"

    california = STUDY_REGIONS["california"]
    parts = np.array([densities(catalog, california, {width: 1}) for width in RIVAL_KERNEL])
    weights = np.full(len(parts), 1 / len(parts))
    for _ in range(1000):  # expectation and maximisation
        weights *= (parts / (weights @ parts)).mean(axis=1)
    kernels = {
        "Fitted": dict(zip(RIVAL_KERNEL, weights, strict=True)),
        "In use": RIVAL_KERNEL,
        "One Gaussian": _PLAIN_GAUSSIAN,
    }
    print("| Kernel | Widths in cells, and their weights | California | All seven regions |")
    print("|---|---|---|---|")
    for name, kernel in kernels.items():
        words = ", ".join(f"{width:g}: {weight:.2f}" for width, weight in kernel.items())
        gains = gain(kernel, [california]), gain(kernel, STUDY_REGIONS.values())
        print("| {} | {} | {} | {} |".format(name, words, *gains))
    print("\nGains on an even map, in nats for each target. Catalog: ComCat of the world (M3.5+).")


if __name__ == "__main__":
    main()
