"""What `gprl.explain` returns.

The drawing code is imported on use, as Matplotlib is slow to load.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from gprl.core.outputs import filling
from gprl.core.storage import PathLike, write_json
from gprl.prediction.explanation import ExplainedCell, earthquake_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILES = {"report": "report.html", "json": "explanation.json", "figure": "explanation.png"}


@dataclass(frozen=True)
class Explanation:
    """Why a rule predicts what it does in one cell, as `gprl.explain` returns it.

    Parameters
    ----------
    summary : dict
        What `gprl explain` prints: the cell, its `predicted` magnitude, the `factors` whose product
        that is, the `curves`, the `earthquakes`, and a `group` of them that is left out together.

    Examples
    --------
    >>> import gprl
    >>> explanation = gprl.explain("bundled", [-118, -117, 35, 36, 0, 15], "2019-08")
    >>> list(explanation.earthquakes)[-3:]
    ['mag', 'without', 'in_group']
    """

    summary: ExplainedCell

    @property
    def earthquakes(self) -> pd.DataFrame:
        """Those that matter most, each with the magnitude that is predicted `without` it."""
        table = earthquake_table(self.summary)
        return table.assign(time=pd.to_datetime(table["time"]))

    def plot(self) -> "Figure":
        """Those earthquakes: their effects, their map and their times, as a Matplotlib figure."""
        return self._drawn("earthquakes")

    def save(self, folder: PathLike) -> None:
        """Write the page, the summary and the figure.

        Parameters
        ----------
        folder : str or path
            It gets `report.html`, `explanation.json` and `explanation.png`. Files of those names
            that gprl did not write are moved to `set_aside` in it.
        """
        from gprl.figures.style import save
        from gprl.figures.svg import as_chart
        from gprl.report.explanation import write_explanation_page

        charts = {name: as_chart(self._drawn, name) for name in ("earthquakes", "curves")}
        with filling(folder) as scratch:
            write_json(scratch / FILES["json"], "explanation", self.summary)
            save(self.plot(), [scratch / FILES["figure"]])
            write_explanation_page(scratch / FILES["report"], self.summary, charts)

    def _drawn(self, function: str) -> "Figure":
        from gprl.figures.draw import draw
        from gprl.figures.style import sign

        figure = draw(f"explanation.{function}", self.summary)
        return sign(figure, self.summary["catalog"], self.summary["quick"])
