"""Link functions: Figs. S7 and S9, and the same links where the data really lie."""

from matplotlib.figure import Figure

from gprl.figures.style import BLUE, ORANGE, SMALLEST, new_figure, panel_title
from gprl.paper.figure_data import read_figure_data

_LINES = ("-", "--", "-.", ":")


def exponential_curves(example: str) -> Figure:
    data, figure = read_figure_data(example), new_figure(2.9)
    families = {
        "Amplitude a, with b = 1": [(f"a = {a:g}", f"link {a:g} 1") for a in (0.5, 1, 2, 3)],
        "Shape b, with a = 1": [(f"b = {b:g}", f"link 1 {b:g}") for b in (0.1, 0.5, 2, 10)],
    }
    for number, (axes, (title, curves)) in enumerate(
        zip(figure.subplots(1, 2), families.items(), strict=True)
    ):
        for (label, name), line in zip(curves, _LINES, strict=True):
            axes.plot(data.arrays["x"], data.arrays[name], line, label=label)
        axes.set(
            xlabel="normalised index x",
            ylabel="exp($a x^b$) \N{MINUS SIGN} 1",
            xlim=(0, 1),
            ylim=(0, None),
        )
        axes.set_ylim(top=1.25 * axes.get_ylim()[1])
        axes.legend(loc="upper left", ncols=2)
        panel_title(axes, number, title)
    return figure


def published_curves(published_rule: str) -> Figure:
    data, figure = read_figure_data(published_rule), new_figure(4.4, 5.6)
    for number, axes in enumerate(figure.subplots(2, 2, sharex=True, sharey=True).flat):
        (km, months), (a, b) = data.facts["pairs"][number], data.facts["links"][number]
        axes.plot(data.arrays["x"], data.arrays["links"][number])
        high = data.facts["index_high"][number]
        axes.axvspan(0, high, color=ORANGE, alpha=0.5, linewidth=0)
        words = f"shaded: the index that\noccurs, up to {high:.2g}"
        axes.text(0.08, 0.95, words, transform=axes.transAxes, va="top", size=SMALLEST)
        axes.set(xlabel="normalised index", ylabel="energy added (no unit)")
        axes.set(xlim=(0, 1), ylim=(0, 1.05 * data.arrays["links"].max()))
        axes.label_outer()
        panel_title(axes, number, f"L = {km:g} km, T = {months:g} months\na = {a:.3g}, b = {b:.3g}")
    return figure


def reached(published_rule: str) -> Figure:
    data, figure = read_figure_data(published_rule), new_figure(3.8)
    x, edges = data.arrays["x"], data.arrays["index edges"]
    grid = figure.subplots(2, 4, sharex=True, sharey="row", height_ratios=(2, 1))
    for number, (above, below) in enumerate(grid.T):
        (km, months), high = data.facts["pairs"][number], data.facts["index_high"][number]
        share = data.facts["energy_shares"][number]
        above.axvspan(edges[0], high, color=ORANGE, alpha=0.2, linewidth=0)
        above.plot(x[x > 0], data.arrays["links"][number][x > 0])
        above.set(xscale="log", xlim=(edges[0], 1), ylim=(0, None), xticks=[1e-12, 1e-6, 1])
        panel_title(above, number, f"{km:g} km, {months:g} months\n{share:.1%} of the energy")
        below.stairs(100 * data.arrays["index shares"][number], edges, fill=True, color=BLUE)
        below.set_xlabel("normalised index")
        panel_title(below, number + 4, f"largest: {high:.2g}")
    grid[0, 0].set(ylabel="link (no unit)", ylim=(0, 1.03 * data.arrays["links"].max()))
    grid[1, 0].set_ylabel("cells (%)")
    return figure
