"""Run one case of an experiment: train its rules, and test them after the last training."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from gprl.catalog.model import Catalog, write_catalog
from gprl.core.errors import warned
from gprl.core.fingerprints import stamped
from gprl.forecasting.settings import SkillSettings
from gprl.studies.batch import train_batch
from gprl.studies.evidence import design
from gprl.studies.evidence.design import Case
from gprl.studies.evidence.information import monthly_gains
from gprl.studies.evidence.planting import plant_precursors
from gprl.studies.later_months import LaterMonths
from gprl.studies.regions import STUDY_REGIONS


def run_case(case: Case, catalog: Catalog, run_folder: str, code: str) -> pd.DataFrame:
    """The alarm test's outcomes, or for `information` the monthly gains, with their `variant`.

    `code` is the digest of the code that trains.
    """
    if case.strength is not None:
        row = case.rows[0]
        box, threshold = row.first_frame.grid.box, row.setup.cost.threshold
        catalog = plant_precursors(catalog, box, threshold, case.strength, case.planting)
    # These catalogs are not held up against the paper's, which is of the western US alone.
    label = f"{catalog.info.name} (M{catalog.info.smallest_magnitude:.1f}+)"
    if case.experiment == design.PUBLISHED_RULE:
        table, label = _of_published_rule(case, catalog), catalog.info.label
    elif case.experiment == design.INFORMATION:
        table = _gains(case, catalog)
    else:
        # All rules meet the same targets, as they do in `gprl judge`.
        first = max(row.first_frame.target for row in case.rows) + 1
        table = _outcomes(case, catalog, _trained(case, catalog, run_folder, code), first)
        is_check = table["rule"].isin(case.paper_search)
        table["variant"] = np.where(is_check, design.PAPER_SEARCH, "")
    if case.experiment == design.OWN_REGIONS:
        label = catalog.info.label
    strength = np.nan if case.strength is None else case.strength
    return table.assign(experiment=case.experiment, strength=strength, catalog=label)


def case_warnings(cases: Iterable[pd.DataFrame]) -> list[str]:
    """Those in the tables of `run_case`, each with where it applies."""
    found = []
    for first in (case.iloc[0] for case in cases if "warnings" in case):
        is_published = first["experiment"] == design.PUBLISHED_RULE
        test = "the published rule" if is_published else first["region"]
        if first["warnings"]:
            found.append(f"in the test of {test}, {first['warnings']}")
    return found


def _outcomes(
    case: Case, catalog: Catalog, rule_files: Mapping[str, str], first_month: int
) -> pd.DataFrame:
    later = LaterMonths(catalog, case.rows, rule_files, first_month)
    for _ in later.alarms():
        pass
    if case.experiment not in (design.OWN_REGIONS, design.PUBLISHED_RULE):
        return later.outcomes()
    # These two run on the user's own catalog.
    one_a_box = {row.first_frame.grid.box: row for row in case.rows}.values()
    warnings = dict.fromkeys(text for row in one_a_box for text in later.warnings(row))
    return later.outcomes().assign(warnings=". ".join(warned(list(warnings))))


def _of_published_rule(case: Case, catalog: Catalog) -> pd.DataFrame:
    """Its frames are of July 2019."""
    files, frame = {row.id: str(row.stored) for row in case.rows}, case.rows[0].first_frame
    whole_history = catalog.info.first_epoch + frame.settings.history_epochs
    first_months = {
        design.AFTER_TRAINING: max(frame.target + 1, whole_history),
        design.EVERY_MONTH: whole_history,
    }
    parts = [
        _outcomes(case, catalog, files, first).assign(variant=variant)
        for variant, first in first_months.items()
    ]
    return pd.concat(parts, ignore_index=True)


def _gains(case: Case, catalog: Catalog) -> pd.DataFrame:
    (row,), region = case.rows, STUDY_REGIONS[case.region]
    months = {"test_starts": (design.FIRST_TESTED_MONTH,), "test_end": design.LAST_TESTED_MONTH}
    settings = SkillSettings.from_mapping(
        {"box": region.edges, "threshold": region.complete_above, **months}
    )
    return monthly_gains(catalog, row, settings).assign(
        rule=row.id, region=case.region, quick=False
    )


def _trained(case: Case, catalog: Catalog, run_folder: str, code: str) -> dict[str, str]:
    """A rule's stamp names its catalog's file, so the case keeps one, planted events included."""
    path = f"{run_folder}/{case.rows[0].batch}/catalog.parquet"
    with stamped([catalog.info.checksum], []):  # so that a new row does not retrain the others
        write_catalog(path, catalog)
    files = train_batch(case.rows, path, run_folder, code)
    return {name: str(file) for name, file in files.items()}
