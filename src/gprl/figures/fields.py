"""Maps of the index, the energy and their derivatives: Figs. S3 to S5, S8 and S10 to S17."""

from matplotlib.figure import Figure

from gprl.evaluation.study import read_study
from gprl.figures.maps import Sheet
from gprl.grid import Grid
from gprl.rule.settings import COMPONENTS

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
    study = read_study(overview)
    sheet = Sheet(study.grids["spatial 25"].box, 3)
    for km in (25, 50, 100):
        grid, values = study.map(f"spatial {km}")
        sheet.field(
            f"L = {km} km, {at_depth(grid)}",
            grid,
            values,
            r"$\overline{II}_S$ (no unit)",
            "positive",
        )
    return sheet.figure


def normalisation(overview: str) -> Figure:
    study = read_study(overview)
    sheet = Sheet(study.grids["active"].box, 2, width=6)
    for name, title, label in (
        ("active", "Raw index", _RAW),
        ("normalised", "Divided by the upper bound", "normalised index"),
    ):
        sheet.field(
            f"{title}\npeak {study.facts[f'{name}_peak']:.3g}", *study.map(name), label, "positive"
        )
    return sheet.figure


def quiet_and_active(overview: str) -> Figure:
    study = read_study(overview)
    sheet = Sheet(study.grids["active"].box, 2, width=6)
    peaks = {name: study.facts[f"{name}_peak"] for name in ("quiet", "active")}
    for name, epochs in (("quiet", "10462 to 10472"), ("active", "10465 to 10475")):
        sheet.field(
            f"Epochs {epochs}\npeak {peaks[name]:.3g}",
            *study.map(name),
            _RAW,
            "positive",
            max(peaks.values()),
        )
    return sheet.figure


def released_energy(example: str) -> Figure:
    study = read_study(example)
    maps = [study.map(f"sum {depth}") for depth in (7.5, 12.5)]
    sheet, top = Sheet(maps[0][0].box, 2, width=6), max(values.max() for _, values in maps)
    for grid, values in maps:
        sheet.field(f"Sum of four links {at_depth(grid)}", grid, values, *LABELS["energy"][1:], top)
    return sheet.figure


def geodetic_gradient(example: str) -> Figure:
    study = read_study(example)
    grid, values = study.map("product 12.5")
    sheet = Sheet(grid.box, 2, 2, width=5.6)
    sheet.field(f"Product of four links {at_depth(grid)}", grid, values, *LABELS["energy"][1:])
    for axis, unit in zip(COMPONENTS, ("rad", "rad", "km"), strict=True):
        label = rf"$\partial E_r / \partial {_SYMBOLS[axis]}$ ({unit}$^{{-1}}$)"
        sheet.field(f"Gradient in {axis}", *study.map(f"gradient {axis}"), label, "signed")
    return sheet.figure


def gradients(anatomy: str, depth: float) -> Figure:
    study = read_study(anatomy)
    sheet = Sheet(study.grids[f"energy {depth}"].box, 6, width=8.6)
    for name, top, unit in (
        ("gradient", "E_r", "km$^{-1}$"),
        ("rate gradient", "P", "km$^{-1}$ month$^{-1}$"),
    ):
        for axis in "xyz":
            grid, values = study.map(f"{name} {axis} {depth}")
            sheet.field(
                rf"$\partial {top} / \partial {axis}$ {at_depth(grid)}",
                grid,
                values,
                unit,
                "signed",
            )
    return sheet.figure


def vorticity(anatomy: str, depth: float) -> Figure:
    study = read_study(anatomy)
    sheet = Sheet(study.grids[f"energy {depth}"].box, 3)
    for axis, symbol in _SYMBOLS.items():
        grid, values = study.map(f"vorticity {axis} {depth}")
        sheet.field(rf"$\omega_{symbol}$ {at_depth(grid)}", grid, values, "mixed units", "signed")
    return sheet.figure


def index(anatomy: str, depth: float) -> Figure:
    study = read_study(anatomy)
    maps = [study.map(f"index {number} {depth}") for number in range(len(study.facts["pairs"]))]
    sheet, top = Sheet(maps[0][0].box, len(maps)), max(values.max() for _, values in maps)
    for (km, months), (grid, values) in zip(study.facts["pairs"], maps, strict=True):
        sheet.field(
            f"L = {km:g} km\nT = {months:g} months",
            grid,
            values,
            f"index {at_depth(grid)}",
            "log",
            top,
        )
    return sheet.figure
