"""The latest run's products, copied from its folder to the fixed paths that users open."""

import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from gprl.core.outputs import check_replaceable
from gprl.core.storage import atomic

FIGURES_ARE_READY = "The paper's figures are ready in paper_figures/."


def check_copies_replaceable(outputs: Iterable[str]) -> None:
    """Refuse a run that would put one of its `outputs` in the place of a user's own file."""
    paths = [Path(output) for output in outputs if "results/runs/" not in output]
    files = [file for path in paths for file in (path.iterdir() if path.is_dir() else [path])]
    shown = [file for file in files if not file.name.startswith(".")]
    check_replaceable(shown, "move it away, or run in another folder")


def publish(originals: Sequence[str], copies: Sequence[str]) -> None:
    """Copy each file or folder to its fixed path."""
    for original, copy in zip(originals, copies, strict=True):
        with atomic(copy) as scratch:
            if Path(original).is_dir():
                shutil.copytree(original, scratch, ignore=shutil.ignore_patterns(".*"))
            else:
                shutil.copyfile(original, scratch)


def remove_earlier_copies(runs: Path, copies: Sequence[str]) -> None:
    """Clear the folders of `copies` of the figures and tables that other runs put there.

    A file is removed only if some run's folder under `runs` has a file of the same name. So nothing
    is lost, and the user's own files stay.
    """
    patterns = ("figures/*", "tables/*", "controls.csv", "world_earthquakes.csv", "methods.txt")
    ours = {path.name for pattern in patterns for path in runs.glob(f"*/*/{pattern}")}
    current = set(map(Path, copies))
    for folder in {path.parent for path in current}:
        for path in set(folder.iterdir()) - current:
            if path.name in ours:
                path.unlink()
