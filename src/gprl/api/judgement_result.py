"""What `gprl.judge` returns.

The drawing code is imported on use, as Matplotlib is slow to load.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from gprl.core.grid import Box
from gprl.core.outputs import filling
from gprl.core.storage import PathLike, write_csv
from gprl.judging.result import JudgedAlarms

if TYPE_CHECKING:
    from matplotlib.figure import Figure


FILES = {
    "report": "report.html",
    "map": "targets.png",
    "molchan": "molchan.png",
    "table": "targets.csv",
    "molchan_table": "molchan.csv",
}


@dataclass(frozen=True)
class Judgement(JudgedAlarms):
    """The outcome of the alarm test, as `gprl.judge` returns it.

    Parameters
    ----------
    summary : dict
        What `gprl judge` prints: the `answer`, `targets`, `hits`, `area_share`,
        `seismicity_share`, `followers`, `others`, `magnitude`, and under `rivals` each rival's
        `targets`, `hits`, `lead`, `lead_low`, `lead_high` and `verdict`.
    targets : pandas.DataFrame
        A row for each target, with the distance to its nearest alarm, `hit`, and each rival's hit.
    comparisons : pandas.DataFrame
        A row for each rival and radius.
    molchan : pandas.DataFrame
        The Molchan diagram: for each `forecast` and `measure`, the share of targets `missed` at
        each `zone_share`. Scores get a whole curve, and alarms a point for each radius.
    zone : numpy.ndarray
        The share of the time in which each place lay in the zone, as a mean over any rules. Its
        rows and columns divide the box evenly, from the south-west corner.

    Examples
    --------
    >>> import gprl
    >>> box = [-120, -115, 30, 40, -10, 30]
    >>> judgement = gprl.judge("bundled", box, "published", end="2020-12")
    >>> judgement.plot().savefig("molchan.png")
    """

    def plot(self) -> "Figure":
        """The Molchan diagram, as a Matplotlib figure."""
        return self._drawn("molchan_diagram", self.molchan, "area_skill" in self.summary)

    def save(self, folder: PathLike) -> None:
        """Write the page, its two pictures, and their tables.

        Parameters
        ----------
        folder : str or path
            It gets `report.html`, and `targets` and `molchan` as PNG and CSV. Files of those names
            that gprl did not write are moved to `set_aside` in it.
        """
        from gprl.figures.style import save
        from gprl.figures.svg import as_chart
        from gprl.report.judgement import write_judgement_page

        with filling(folder) as scratch:
            files = {key: scratch / name for key, name in FILES.items()}
            write_csv(files["table"], self.targets)
            write_csv(files["molchan_table"], self.molchan)
            on_map = partial(
                self._drawn, "caught_and_missed", self.targets, self.zone, Box(*self.summary["box"])
            )
            drawings: dict[str, Callable[[], Figure]] = {"map": on_map, "molchan": self.plot}
            for name, drawing in drawings.items():
                save(drawing(), [files[name]])
            charts = {name: as_chart(drawing) for name, drawing in drawings.items()}
            write_judgement_page(files["report"], self, charts)

    def _drawn(self, function: str, *inputs: object) -> "Figure":
        from gprl.figures.draw import draw
        from gprl.figures.style import sign

        figure = draw(f"judged.{function}", *inputs, self.summary["rules"])
        return sign(figure, self.summary["catalog"], self.summary["quick"])
