"""Run one case of an experiment: make its catalog, train its rules and score them."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.catalog.load import load_catalog
from gprl.catalog.model import Catalog, write_catalog
from gprl.core.errors import warned
from gprl.core.fingerprints import stamped
from gprl.core.months import month_label
from gprl.epochs.coverage import coverage_caveats
from gprl.evaluation.batch import train_batch
from gprl.evaluation.later_months import LaterMonths
from gprl.evidence import design
from gprl.evidence.design import AFTER_TRAINING, EVERY_MONTH, Case
from gprl.evidence.information import monthly_gains
from gprl.evidence.planting import plant_precursors
from gprl.paper.setup import SOUTH
from gprl.skill.development_regions import REGIONS, region_file


def run_case(case: Case, own_catalog: Catalog | None, run_folder: str, code: str) -> pd.DataFrame:
    """The alarm test's outcomes, or for `information` the monthly gains, with their `setting`.

    `own_catalog` is the run's, for the experiment that uses it. `code` is the digest of training.
    """
    catalog, rows = own_catalog or _catalog_of(case), case.rows
    labels = {"experiment": case.experiment, "catalog": _label(case, catalog.info)}
    if case.experiment == design.INFORMATION:
        gains = monthly_gains(catalog, rows[0], REGIONS[case.region])
        about = {"rule": rows[0].id, "region": case.region}
        return gains.assign(**labels, **about, quick=False)
    if case.experiment == design.PUBLISHED_RULE:
        files = {row.id: str(row.stored) for row in rows}
    else:
        files = _trained(case, catalog, run_folder, code)
    later = LaterMonths(catalog, rows, files)
    for _ in later.alarms():
        pass
    outcomes = later.outcomes().assign(**labels)
    if case.experiment == design.PUBLISHED_RULE:
        outcomes["warnings"] = ". ".join(_holes_under(case, catalog))
        after = outcomes[outcomes["month"].astype("str") > month_label(SOUTH.target)]
        parts = after.assign(setting=AFTER_TRAINING), outcomes.assign(setting=EVERY_MONTH)
        return pd.concat(parts, ignore_index=True)
    if case.experiment == design.PLANTED:
        return outcomes.assign(setting=f"k = {case.strength:g}")
    is_check = outcomes["rule"].str.endswith("paper_search")
    return outcomes.assign(setting=is_check.map({True: design.PAPER_SEARCH, False: ""}))


def _holes_under(case: Case, catalog: Catalog) -> list[str]:
    """What the run's own catalog lacks in the case's boxes. The case tests every month."""
    months = range(catalog.info.first_epoch, catalog.info.last_epoch + 1)
    found = (coverage_caveats(catalog, row.first_frame.grid.box, months) for row in case.rows)
    return warned(list(dict.fromkeys(chain.from_iterable(found))))


def case_warnings(cases: Iterable[pd.DataFrame]) -> list[str]:
    """Those in the tables of `run_case`, each with where it applies."""
    texts = (text for case in cases if "warnings" in case for text in case["warnings"].unique())
    return [f"in the test of the published rule, {text}" for text in texts if text]


def region_catalog(region: str) -> Catalog:
    catalog = load_catalog(region_file(region))
    # Their last month is whole, however quiet its end.
    info = replace(catalog.info, name=f"ComCat of {region.title()}", cut_off_day=None)
    return replace(catalog, info=info)


def _label(case: Case, info: CatalogInfo) -> str:
    """A region's catalog is not held up against the paper's, which is of California alone."""
    return info.label if case.uses_own_catalog else f"{info.name} (M{info.smallest_magnitude:.1f}+)"


def _catalog_of(case: Case) -> Catalog:
    if case.experiment != design.PLANTED:
        return region_catalog(case.region)
    box, threshold = case.rows[0].first_frame.grid.box, case.rows[0].setup.cost.threshold
    return plant_precursors(load_catalog("bundled"), box, threshold, case.strength, case.planting)


def _trained(case: Case, catalog: Catalog, run_folder: str, code: str) -> dict[str, str]:
    path = f"{run_folder}/{case.rows[0].batch}/catalog.parquet"
    with stamped([catalog.info.checksum], []):  # so that a new row does not retrain the others
        write_catalog(path, catalog)
    return {
        name: str(file) for name, file in train_batch(case.rows, path, run_folder, code).items()
    }
