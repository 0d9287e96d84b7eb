"""Which trained rules outlive a change to their catalog: those whose own events are the same.

Snakemake runs a training job again whenever the catalog changes. Each rule is stamped with its
settings and its own events, and the job's *listing* with all the job's inputs. So the job can keep
a rule, and can tell when it was forced.
"""

from collections.abc import Mapping
from pathlib import Path

from gprl.catalog.model import Catalog, events_checksum
from gprl.core.fingerprints import identity, stored_stamp
from gprl.core.storage import JOB_STAMP, PathLike, read_json, write_json
from gprl.epochs.frame import Frame
from gprl.epochs.select import select_events
from gprl.training.generation import generation_path

KEPT = "kept %s, as its settings and earthquakes are the same"


def training_events(catalog: Catalog, frame: Frame) -> str:
    """A checksum of all the events that a training on this frame reads."""
    return events_checksum(select_events(catalog.events, frame.grid.box, frame.months))


def rules_to_keep(listing: PathLike) -> list[Path]:
    """The intact rules of this job's last run. None if nothing has changed, as it was forced."""
    if stored_stamp(Path(listing)) in (None, JOB_STAMP["made_from"]):
        return []
    listed = read_json(listing, "batch")["kept_files"]
    return [Path(file) for file, checksum in listed.items() if identity(file) == checksum]


def is_made_from(rule_file: Path, stamp: str) -> bool:
    return stored_stamp(rule_file) == stamp == stored_stamp(generation_path(rule_file))


def write_listing(path: PathLike, files: Mapping[str, str | None]) -> None:
    """`files` has the file of each of the job's rules, by its id."""
    kept = {file: identity(file) for file in files.values() if file}
    write_json(path, "batch", {"rules": files, "kept_files": kept})
