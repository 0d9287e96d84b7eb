"""The latest run's products, copied from its folder to the fixed paths that users open."""

import shutil
from collections.abc import Iterable, Sequence
from filecmp import cmp
from pathlib import Path
from typing import Any

from gprl.core.outputs import make_room, ours_among
from gprl.core.storage import PathLike, atomic

FIGURES_ARE_READY = "The paper's figures are ready in paper_figures/."


def publish(originals: Sequence[str], copies: Sequence[str], ledger: Path) -> None:
    """Copy each file or folder to its fixed path. A user's file that is there is moved aside."""
    for folder, files in _by_folder(originals, copies).items():
        make_room(folder, files, ledger)
        for copy, original in files.items():
            with atomic(copy) as scratch:
                shutil.copyfile(original, scratch)
        inside = {
            file for copy in map(Path, copies) if copy.parent == folder for file in copy.glob("*")
        }
        for earlier in ours_among(folder, inside - set(files), ledger):
            earlier.unlink()


def enter_true_copies(jobs: Sequence[Any], run_folder: Path, ledger: Path) -> None:
    """Before a run renews the originals: their copies are ours, even if the ledger lacks them."""
    pairs = {Path("paper_figures", each.name): each for each in run_folder.glob("figures/*.*")}
    for job in jobs:
        pairs |= dict(zip(map(Path, job.output), job.input.get("originals") or [], strict=False))
    for folder, files in _by_folder(pairs.values(), pairs).items():
        existing = {copy: file for copy, file in files.items() if copy.is_file() and file.is_file()}
        if same := {
            copy: file for copy, file in existing.items() if cmp(copy, file, shallow=False)
        }:
            make_room(folder, same, ledger)


def _by_folder(
    originals: Iterable[PathLike], copies: Iterable[PathLike]
) -> dict[Path, dict[Path, Path]]:
    """For each folder that gets copies, the original of each file."""
    by_folder: dict[Path, dict[Path, Path]] = {}
    for original, copy in zip(map(Path, originals), map(Path, copies), strict=True):
        inside = {copy / file.name: file for file in original.glob("[!.]*")}
        by_folder.setdefault(copy.parent, {}).update(inside or {copy: original})
    return by_folder


def remove_earlier_copies(runs: Path, copies: Sequence[str], ledger: Path) -> None:
    """Clear the folders of `copies` of the figures and tables that other runs put there.

    A file goes only if it is as gprl wrote it, and some run under `runs` has one of that name. So a
    user's edits stay, as does what another command wrote there.
    """
    patterns = ["figures/*", "tables/*", "comparisons/*/world_*"]
    patterns += ["controls.csv", "earthquakes.csv", "methods.txt"]
    names = {path.name for pattern in patterns for path in runs.glob(f"*/*/{pattern}")}
    current = set(map(Path, copies))
    for folder in {path.parent for path in current}:
        for path in ours_among(folder, {folder / name for name in names} - current, ledger):
            path.unlink()
