"""What `gprl.judge` returns.

The drawing code is imported on use, as Matplotlib is slow to load.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from gprl.core.outputs import OTHER_FOLDER, check_replaceable
from gprl.core.storage import PathLike, atomic_files, write_csv
from gprl.judging.result import TARGET_COLUMNS, JudgedAlarms

if TYPE_CHECKING:
    from matplotlib.figure import Figure


FILES = {"report": "report.html", "molchan": "molchan.png", "table": "targets.csv"}


@dataclass(frozen=True)
class Judgement(JudgedAlarms):
    """The outcome of the alarm test, as `gprl.judge` returns it.

    Parameters
    ----------
    summary : dict
        What `gprl judge` prints: `targets`, `hits`, `area_share`, and under `rivals` each rival's
        `hits`, `lead`, `lead_low`, `lead_high` and `verdict`.
    targets : pandas.DataFrame
        A row for each target, with the distance to its nearest alarm, `hit`, and each rival's hit.
    comparisons : pandas.DataFrame
        A row for each rival and radius: the points of the Molchan diagram.

    Examples
    --------
    >>> import gprl
    >>> box = [-120, -115, 30, 40, -10, 30]
    >>> judgement = gprl.judge("bundled", box, "published", end="2020-12")
    >>> judgement.plot().savefig("molchan.png")
    """

    def plot(self) -> "Figure":
        """The Molchan diagram, as a Matplotlib figure."""
        from gprl.figures.draw import draw
        from gprl.figures.style import sign

        figure = draw("alarm_test.molchan_panels", {"": self.comparisons})
        return sign(figure, self.summary["catalog"], self.summary["quick"])

    def save(self, folder: PathLike) -> None:
        """Write the page, the Molchan diagram and the table of targets.

        Parameters
        ----------
        folder : str or path
            It gets `report.html`, `molchan.png` and `targets.csv`. Files of those names that gprl
            did not write are never replaced.
        """
        from gprl.figures.style import save
        from gprl.report.judgement import write_judgement_page

        check_folder(folder)
        with atomic_files(folder) as scratch:
            page, picture, table = (scratch / name for name in FILES.values())
            write_csv(table, self.targets)
            save(self.plot(), [picture])
            write_judgement_page(page, self, picture)


def check_folder(folder: PathLike) -> None:
    """Refuse a folder in which `Judgement.save` would replace a file of the user's own."""
    check_replaceable((Path(folder, name) for name in FILES.values()), OTHER_FOLDER, TARGET_COLUMNS)
