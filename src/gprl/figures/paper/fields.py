"""Maps of the index, the energy and their derivatives: Figs. S3 to S5, S8 and S10 to S17."""

from matplotlib.figure import Figure

from gprl.core.grid import Grid
from gprl.figures.maps import Sheet
from gprl.paper.figure_data import read_figure_data
from gprl.paper.setup import ACTIVE_HISTORY, QUIET_HISTORY
from gprl.rule.vorticity import COMPONENTS

# Title, colour-bar label and scale. The energy is a pseudo quantity, without a unit.
LABELS = {
    "energy": ("Released energy", "$E_r$ (no unit)", "positive"),
    "power": ("Pseudo power", "$P$ (month$^{-1}$)", "signed"),
    "vorticity": ("Pseudo vorticity", r"$\omega$ (mixed units)", "signed"),
}
_SYMBOLS = dict(zip(COMPONENTS, (r"\lambda", r"\phi", "h"), strict=True))
_RAW = r"$\overline{II}_{ST}$ (no unit)"


def at_depth(grid: Grid) -> str:
    return f"at {grid.axes[2][0]:g} km"


def spatial_index(overview: str) -> Figure:
    data = read_figure_data(overview)
    sheet = Sheet(data.grids["spatial 25"].box, 3)
    for km in (25, 50, 100):
        grid, values = data.map(f"spatial {km}")
        sheet.field(
            f"L = {km} km, {at_depth(grid)}",
            grid,
            values,
            r"$\overline{II}_S$ (no unit)",
            "positive",
        )
    return sheet.figure


def normalisation(overview: str) -> Figure:
    data = read_figure_data(overview)
    sheet = Sheet(data.grids["active"].box, 2, width=6)
    for name, title, label in (
        ("active", "Raw index", _RAW),
        ("normalised", "Divided by the upper bound", "normalised index"),
    ):
        sheet.field(
            f"{title}\npeak {data.facts[f'{name}_peak']:.3g}", *data.map(name), label, "positive"
        )
    return sheet.figure


def quiet_and_active(overview: str) -> Figure:
    data = read_figure_data(overview)
    sheet = Sheet(data.grids["active"].box, 2, width=6)
    peaks = {name: data.facts[f"{name}_peak"] for name in ("quiet", "active")}
    for name, epochs in (("quiet", QUIET_HISTORY), ("active", ACTIVE_HISTORY)):
        sheet.field(
            f"Epochs {epochs[0]} to {epochs[-1]}\npeak {peaks[name]:.3g}",
            *data.map(name),
            _RAW,
            "positive",
        )
    return sheet.figure


def released_energy(example: str) -> Figure:
    data = read_figure_data(example)
    maps = [data.map(f"sum {depth}") for depth in (7.5, 12.5)]
    sheet, top = Sheet(maps[0][0].box, 2, width=6), max(values.max() for _, values in maps)
    for grid, values in maps:
        sheet.field(f"Sum of four links {at_depth(grid)}", grid, values, *LABELS["energy"][1:], top)
    return sheet.figure


def geodetic_gradient(example: str) -> Figure:
    data = read_figure_data(example)
    grid, values = data.map("product 12.5")
    sheet = Sheet(grid.box, 2, 2, width=5.6)
    sheet.field(f"Product of four links {at_depth(grid)}", grid, values, *LABELS["energy"][1:])
    for axis, unit in zip(COMPONENTS, ("rad", "rad", "km"), strict=True):
        label = rf"$\partial E_r / \partial {_SYMBOLS[axis]}$ ({unit}$^{{-1}}$)"
        sheet.field(f"Gradient in {axis}", *data.map(f"gradient {axis}"), label, "signed")
    return sheet.figure


def gradients(published_rule: str, depth: float) -> Figure:
    data = read_figure_data(published_rule)
    sheet = Sheet(data.grids[f"energy {depth}"].box, 6, width=8.6)
    for name, top, unit in (
        ("gradient", "E_r", "km$^{-1}$"),
        ("rate gradient", "P", "km$^{-1}$ month$^{-1}$"),
    ):
        for axis in "xyz":
            grid, values = data.map(f"{name} {axis} {depth}")
            sheet.field(
                rf"$\partial {top} / \partial {axis}$ {at_depth(grid)}",
                grid,
                values,
                unit,
                "signed",
            )
    return sheet.figure


def vorticity(published_rule: str, depth: float) -> Figure:
    data = read_figure_data(published_rule)
    sheet = Sheet(data.grids[f"energy {depth}"].box, 3)
    for axis, symbol in _SYMBOLS.items():
        grid, values = data.map(f"vorticity {axis} {depth}")
        sheet.field(rf"$\omega_{symbol}$ {at_depth(grid)}", grid, values, "mixed units", "signed")
    return sheet.figure


def index(published_rule: str, depth: float) -> Figure:
    data = read_figure_data(published_rule)
    maps = [data.map(f"index {number} {depth}") for number in range(len(data.facts["pairs"]))]
    sheet, top = Sheet(maps[0][0].box, len(maps)), max(values.max() for _, values in maps)
    for (km, months), (grid, values) in zip(data.facts["pairs"], maps, strict=True):
        sheet.field(
            f"L = {km:g} km\nT = {months:g} months",
            grid,
            values,
            f"index {at_depth(grid)}",
            "log",
            top,
        )
    return sheet.figure
