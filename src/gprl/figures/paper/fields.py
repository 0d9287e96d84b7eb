"""Maps of the index, the energy and their derivatives: Figs. S3 to S5, S8 and S10 to S17."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from gprl.core.grid import Grid
from gprl.core.months import month_name
from gprl.figures import scales
from gprl.figures.maps import HALO
from gprl.figures.scales import ENERGY, INDEX
from gprl.figures.sheet import Sheet
from gprl.figures.style import SMALLEST, VERMILION, panel_title
from gprl.paper.figure_data import read_figure_data
from gprl.paper.setup import ACTIVE_HISTORY, QUIET_HISTORY
from gprl.rule.vorticity import COMPONENTS

Maps = Mapping[str, tuple[Grid, np.ndarray]]  # by their titles

ENERGY_LABEL, VORTICITY_LABEL = "energy (no unit)", "vorticity (numerical error)"


def at_depth(grid: Grid) -> str:
    return f"{grid.axes[2][0]:g} km deep"


def values_of(maps: Maps) -> list[np.ndarray]:
    return [values for _, values in maps.values()]


def _one_row(maps: Maps, scale: scales.Scale) -> Figure:
    sheet = Sheet(next(iter(maps.values()))[0].box, len(maps), tallest=5.2)
    sheet.fields(maps, scale)
    return sheet.figure


def spatial_index_maps(overview: str) -> Figure:
    data = read_figure_data(overview)
    maps = {f"Smoothed over L = {km} km": data.map(f"spatial {km}") for km in (25, 50, 100)}
    label = f"spatial index, {at_depth(data.grids['spatial 25'])} (no unit)"
    return _one_row(maps, scales.logarithmic(values_of(maps), INDEX, label))


def normalisation(overview: str) -> Figure:
    """The two fields differ by one factor, so the second is shown as a section through its peak."""
    data = read_figure_data(overview)
    (grid, raw), peak = data.map("active"), data.facts["normalised_peak"]
    sheet = Sheet([grid.box] * 2, 2, width=6.6)
    maps = {f"As summed\npeak {data.facts['active_peak']:.2g}": (grid, raw)}
    (on_map,) = sheet.fields(maps, scales.linear([raw], INDEX, "raw index (no unit)"))
    rows = data.arrays["normalised"].reshape(grid.shape[1:])
    row = int(rows.max(axis=1).argmax())
    on_map.axhline(grid.axes[1][row], color=VERMILION, linewidth=0.8)

    left, bottom, width, height = on_map.get_position().bounds
    section = sheet.figure.add_axes((left + 1.28 * width, bottom, 0.8 * width, height))
    section.plot(grid.axes[0], rows[row], color=VERMILION)
    section.axhline(1, color="black", linestyle="--", linewidth=0.7)
    words = "the paper's bound\nassumes a limit on\na month's events"
    words += ",\nand these pass it" if peak > 1 else ""
    section.text(
        0.02, 1.02, words, transform=section.get_yaxis_transform(), size=SMALLEST, path_effects=HALO
    )
    section.set(
        ylim=(0, max(1.3, 1.05 * peak)), xlabel="longitude (°)", ylabel="normalised index (no unit)"
    )
    panel_title(section, 1, f"Divided by its upper bound,\nalong the line in A: peak {peak:.2g}")
    return sheet.figure


def quiet_and_active(overview: str) -> Figure:
    data, maps = read_figure_data(overview), {}
    quiet, active = (data.facts[f"{name}_peak"] for name in ("quiet", "active"))
    ratio = f", {active / quiet:.1f} times A's" if quiet else ""
    for name, months, peak in (
        ("quiet", QUIET_HISTORY, f"{quiet:.2g}"),
        ("active", ACTIVE_HISTORY, f"{active:.2g}{ratio}"),
    ):
        maps[f"{month_name(months[0])} to {month_name(months[-1])}\npeak {peak}"] = data.map(name)
    return _one_row(maps, scales.logarithmic(values_of(maps), INDEX, "raw index (no unit)", 3))


def released_energy_maps(example: str) -> Figure:
    data = read_figure_data(example)
    layers = [data.map(f"sum {depth}") for depth in (7.5, 12.5)]
    maps = {f"Sum of four links, {at_depth(layer[0])}": layer for layer in layers}
    return _one_row(maps, scales.positive(values_of(maps), ENERGY, ENERGY_LABEL))


def geodetic_gradient(example: str) -> Figure:
    data = read_figure_data(example)
    grid, values = data.map("product 12.5")
    sheet = Sheet(grid.box, 2, 2, width=5.2)
    energy = {f"Product of four links, {at_depth(grid)}": (grid, values)}
    sheet.fields(energy, scales.positive([values], ENERGY, ENERGY_LABEL))
    slopes = {axis: data.map(f"gradient {axis}") for axis in COMPONENTS}
    per_radian = scales.signed(values_of(slopes)[:2], "energy per radian")
    per_km = scales.signed(values_of(slopes)[2:], "energy per km")
    for axis, scale in zip(COMPONENTS, (per_radian, per_radian, per_km), strict=True):
        sheet.fields({f"Its gradient in {axis}": slopes[axis]}, scale)
    return sheet.figure


def gradients(published_rule: str, depth: float) -> Figure:
    data = read_figure_data(published_rule)
    grid = data.grids[f"energy {depth}"]
    sheet = Sheet(grid.box, 6)
    for name, quantity, unit in (
        ("gradient", "Energy", "per km"),
        ("rate gradient", "Power", "per km and month"),
    ):
        maps = {
            f"{quantity}:\nslope in {axis}": data.map(f"{name} {axis} {depth}") for axis in "xyz"
        }
        sheet.fields(maps, scales.signed(values_of(maps), f"gradient {unit}, {at_depth(grid)}"))
    return sheet.figure


def vorticity(published_rule: str, depth: float) -> Figure:
    data = read_figure_data(published_rule)
    maps = {
        f"Numerical error,\n{axis} part": data.map(f"vorticity {axis} {depth}")
        for axis in COMPONENTS
    }
    grid, titles = data.grids[f"energy {depth}"], list(maps)
    sheet = Sheet(grid.box, 3, tallest=5.2)
    # The third has other units: it is differenced over degrees alone, and the others over km too.
    for alike in (titles[:2], titles[2:]):
        own = {title: maps[title] for title in alike}
        sheet.fields(
            own,
            scales.signed(values_of(own), f"vorticity, {at_depth(grid)}\n(exactly, it is zero)"),
        )
    return sheet.figure


def index(published_rule: str, depth: float) -> Figure:
    data = read_figure_data(published_rule)
    maps = {
        f"L = {km:g} km\nT = {months:g} months": data.map(f"index {number} {depth}")
        for number, (km, months) in enumerate(data.facts["pairs"])
    }
    label = f"normalised index, {at_depth(data.grids[f'energy {depth}'])} (no unit)"
    return _one_row(maps, scales.logarithmic(values_of(maps), INDEX, label))
