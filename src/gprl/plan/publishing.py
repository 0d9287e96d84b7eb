"""The latest run's products, copied from its folder to the fixed paths that users open."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from gprl.core.outputs import make_room, ours_among
from gprl.core.storage import atomic

FIGURES_ARE_READY = "The paper's figures are ready in paper_figures/."


def publish(originals: Sequence[str], copies: Sequence[str], ledger: Path) -> None:
    """Copy each file or folder to its fixed path. A user's file that is there is moved aside."""
    by_folder: dict[Path, dict[Path, Path]] = {}
    for original, copy in zip(map(Path, originals), map(Path, copies), strict=True):
        files = by_folder.setdefault(copy.parent, {})
        if original.is_dir():
            files |= {copy / file.name: file for file in original.glob("[!.]*")}
            for earlier in ours_among(copy.parent, set(copy.glob("*")) - set(files), ledger):
                earlier.unlink()
        else:
            files[copy] = original
    for folder, files in by_folder.items():
        make_room(folder, files, ledger)
        for copy, original in files.items():
            with atomic(copy) as scratch:
                shutil.copyfile(original, scratch)


def remove_earlier_copies(runs: Path, copies: Sequence[str], ledger: Path) -> None:
    """Clear the folders of `copies` of the figures and tables that other runs put there.

    A file goes only if it is as gprl wrote it, and some run under `runs` has one of that name. So a
    user's edits stay, as does what another command wrote there.
    """
    patterns = ("figures/*", "tables/*", "controls.csv", "world_earthquakes.csv", "methods.txt")
    names = {path.name for pattern in patterns for path in runs.glob(f"*/*/{pattern}")}
    current = set(map(Path, copies))
    for folder in {path.parent for path in current}:
        for path in ours_among(folder, {folder / name for name in names} - current, ledger):
            path.unlink()
