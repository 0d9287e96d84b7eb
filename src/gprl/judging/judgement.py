"""One list of alarms put to the test, with all that a reader needs to see of it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.catalog.model import Catalog
from gprl.core.errors import NOT_A_WARNING, InputError, warned
from gprl.core.grid import Box
from gprl.core.months import month_label, period_label
from gprl.core.outputs import OTHER_FOLDER, check_replaceable
from gprl.core.storage import PathLike, atomic_files, write_csv
from gprl.epochs.caveats import caveats
from gprl.judging.settings import LEAST_SHIFT_MONTHS
from gprl.judging.sphere import NOWHERE, Places
from gprl.judging.targets import places_of
from gprl.judging.trial import OUTCOME_COLUMNS, Tally, Trial, radii_round
from gprl.judging.verdicts import compare, comparison_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILES = {"report": "report.html", "molchan": "molchan.png", "table": "targets.csv"}


@dataclass(frozen=True)
class Judgement:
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

    summary: dict[str, Any]
    targets: pd.DataFrame
    comparisons: pd.DataFrame

    def plot(self) -> "Figure":
        """The Molchan diagram, as a Matplotlib figure."""
        from gprl.figures.draw import draw
        from gprl.figures.style import sign

        figure = draw("alarm_test.molchan", {"": self.comparisons})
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
    columns = {*OUTCOME_COLUMNS, "catalog"} - {"near_km", "area_share"}
    check_replaceable((Path(folder, name) for name in FILES.values()), OTHER_FOLDER, columns)


def judge_alarms(
    catalog: Catalog,
    box: Box,
    months: range,
    threshold: float,
    alarms: Iterable[Places],
    near_km: float,
    about: Mapping[str, Any],
) -> Judgement:
    """`alarms` has those of each month in turn. `about` joins the summary."""
    trial = Trial(catalog, box, months, threshold)
    if trial.targets.empty:
        raise InputError(
            f"{catalog.info.name} has no target above M{threshold:g} in box {box} from "
            f"{period_label(months)}; lower --threshold, or widen the box or the months"
        )
    tally = Tally(trial, radii_round(near_km))
    for places in alarms:
        tally.add(places)
    outcomes = tally.outcomes()
    own = outcomes[outcomes["near_km"] == near_km]
    result = compare(own)
    history = range(catalog.info.first_epoch, months.start)
    warnings = [*about["warnings"], *caveats(catalog, box, history, months, threshold)]
    if len(history) < LEAST_SHIFT_MONTHS:
        warnings.append("the rivals have under a year of earthquakes to start from; start later")
    if len(months) <= LEAST_SHIFT_MONTHS:
        warnings.append("the rival `shifted` needs more than a year of alarms, so it draws")
    if not result["area_share"]:
        warnings.append(f"no alarm of these months lies within {near_km:g} km of the box")
    summary = {
        **result,
        "hits": int(result["hits"]),
        "near_km": near_km,
        "threshold": threshold,
        "box": box.edges,
        "start": month_label(months[0]),
        "end": month_label(months[-1]),
        "catalog": catalog.info.label,
        **about,
        "warnings": warned(warnings),
        "notice": NOT_A_WARNING,
    }
    table = own.drop(columns=["near_km", "area_share"]).assign(catalog=catalog.info.label)
    return Judgement(summary, table, pd.DataFrame(comparison_rows(outcomes)))


def months_to_judge(catalog: CatalogInfo, first: int, last: int) -> range:
    span = range(catalog.first_epoch, catalog.last_epoch + 1)
    for month in (month for month in (first, last) if month not in span):
        raise InputError(
            f"the test would reach {month_label(month)}, outside {_span_words(catalog)}; "
            "set --start and --end within it, or give a longer catalog"
        )
    if first > last:
        raise InputError(
            f"the test would start in {month_label(first)}, after its end in {month_label(last)}; "
            "change --start or --end"
        )
    return range(first, last + 1)


def check_alarm_months(alarms: pd.DataFrame, catalog: CatalogInfo) -> None:
    """`alarms` are as `read_alarms` gives them."""
    outside = alarms[~alarms["epoch"].between(catalog.first_epoch, catalog.last_epoch)]
    if len(outside):
        raise InputError(
            f"{alarms.attrs['where']} {outside.index[0]}: {month_label(outside['epoch'].iloc[0])} "
            f"is outside {_span_words(catalog)}; correct the month, or leave it out with --start "
            "or --end"
        )


def listed_by_month(alarms: pd.DataFrame, months: range) -> Iterator[Places]:
    places = {epoch: places_of(own) for epoch, own in alarms.groupby("epoch")}
    return (places.get(month, NOWHERE) for month in months)


def _span_words(catalog: CatalogInfo) -> str:
    span = range(catalog.first_epoch, catalog.last_epoch + 1)
    return f"the catalog {catalog.name}, which covers {period_label(span)}"
