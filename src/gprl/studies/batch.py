"""Many small rules, trained one after another in one process.

They grow in a folder beside the batch's own, each stamped with its settings and its events. So a
batch that was killed trains only the rules that are missing.
"""

import shutil
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from gprl.catalog.model import Catalog, read_catalog
from gprl.core.errors import logger
from gprl.core.fingerprints import stamped
from gprl.epochs.recording import why_unrecorded
from gprl.epochs.select import observed_magnitudes
from gprl.index.compute import compute_index
from gprl.studies.rule_table import RuleRow
from gprl.training.generation import generation_path, load_prior
from gprl.training.reuse import KEPT, is_made_from, training_events
from gprl.training.train import train_to_file


def train_batch(
    rows: Sequence[RuleRow],
    catalog_file: str,
    run_folder: str,
    code: str,
    earlier: Sequence[Path] = (),
) -> dict[str, str | None]:
    """Fill the batch's folder, and return each row's rule file by its id.

    Of the `earlier` rule files, those that are still right are kept.
    In the study `frames`, a month with nothing to train on keeps the rule of the month before, and
    the row with no training frame takes the first rule. Until there is one, the file is None.
    """
    catalog, folder = read_catalog(catalog_file), Path(run_folder, rows[0].batch)
    unfinished = folder.with_name(f"{folder.name}.unfinished")
    wanted = {row.name for row in rows if _has_rule_of_its_own(row, catalog)}
    unfinished.mkdir(parents=True, exist_ok=True)
    for kept in (each for file in earlier for each in (file, generation_path(file))):
        if kept.exists() and not (unfinished / kept.name).exists():
            shutil.copy2(kept, unfinished)
    index_of = lru_cache(maxsize=1)(
        lambda named: compute_index(catalog, named.frame, named.settings)
    )
    files: dict[str, Path | None] = {}
    for row in rows:
        if row.name not in wanted:
            before = list(filter(None, files.values()))
            files[row.id] = before[-1 if row.train else 0] if before else None
            continue
        file = files[row.id] = unfinished / f"{row.name}.json"
        prior = files.get(row.prior, Path(run_folder, f"{row.prior}.json")) if row.prior else None
        events = training_events(catalog, row.first_frame.frame)
        with stamped([row.describe(), code, events], filter(None, [prior])) as stamp:
            if is_made_from(file, stamp):
                logger.info(KEPT, row.id)
            else:
                logger.info("training %s", row.id)
                start = load_prior(prior) if prior else None
                train_to_file(index_of(row.train), catalog, row.setup, start, file, warn=False)
    for stray in (each for each in unfinished.iterdir() if each.name.split(".")[0] not in wanted):
        stray.unlink()
    shutil.rmtree(folder, ignore_errors=True)
    unfinished.rename(folder)
    return {name: str(folder / file.name) if file else None for name, file in files.items()}


def _has_rule_of_its_own(row: RuleRow, catalog: Catalog) -> bool:
    if not (named := row.train) or row.study != "frames":
        return named is not None
    threshold = row.setup.cost.threshold
    has_event = observed_magnitudes(catalog.events, named.grid, named.target).max() > threshold
    return has_event and not why_unrecorded(catalog, named.frame, threshold)
