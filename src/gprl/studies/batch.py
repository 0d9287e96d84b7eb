"""Many small rules, trained one after another in one process.

Each rule's file is stamped with what it was made from, and is written as soon as it is trained. So
a batch that was killed, or that has gained a row, trains only the rules that are missing.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path

from gprl.catalog.model import read_catalog
from gprl.core.errors import logger
from gprl.core.fingerprints import stamped, stored_stamp
from gprl.core.storage import read_json
from gprl.epochs.recording import why_unrecorded
from gprl.epochs.select import observed_magnitudes
from gprl.index.compute import compute_index
from gprl.index.model import Index
from gprl.studies.rule_table import NamedFrame, RuleRow
from gprl.training.generation import generation_path, load_prior
from gprl.training.train import train_to_file


def train_batch(
    rows: Sequence[RuleRow], catalog_file: str, run_folder: str, code: str
) -> dict[str, str | None]:
    """Train the rows that need it, and return each one's rule file by its id.

    In the study `frames`, a month with nothing to train on keeps the rule of the month before, and
    the row with no training frame takes the first rule. Until there is one, the file is None.
    """
    catalog = read_catalog(catalog_file)
    files: dict[str, str | None] = {}

    @lru_cache(maxsize=1)
    def index_of(named: NamedFrame) -> Index:
        return compute_index(catalog, named.frame, named.settings)

    for row in rows:
        trained, named = list(filter(None, files.values())), row.train
        if named is None:
            files[row.id] = trained[0] if trained else None
            continue
        observed = observed_magnitudes(catalog.events, named.grid, named.target)
        threshold = row.setup.cost.threshold
        if row.study == "frames" and (
            observed.max() <= threshold or why_unrecorded(catalog, named.frame, threshold)
        ):
            files[row.id] = trained[-1] if trained else None
            continue
        file = files[row.id] = f"{run_folder}/{row.id}.json"
        prior = row.prior and files.get(row.prior, f"{run_folder}/{row.prior}.json")
        with stamped([row.describe(), code], filter(None, (catalog_file, prior))) as stamp:
            if stored_stamp(Path(file)) != stamp or not generation_path(file).exists():
                logger.info("training %s", row.id)
                start = load_prior(prior) if prior else None
                train_to_file(index_of(named), catalog, row.setup, start, file, warn=False)
    return files


def rule_files(rows: Sequence[RuleRow], run_folder: str, listings: Iterable[str]) -> dict[str, str]:
    """By id, the file of each row that has a rule. `listings` are those that batches wrote."""
    files = {row.id: f"{run_folder}/{row.id}.json" for row in rows}
    for listing in listings:
        files |= read_json(listing, "batch")["rules"]
    return {name: file for name, file in files.items() if file}
