"""The latest generation of an unfinished training, from which it resumes."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from gprl.core.code_digest import code_digest
from gprl.core.errors import logger
from gprl.core.storage import PACKAGE, PathLike, digest
from gprl.index.model import Index
from gprl.training.generation import Generation, read_generation, write_generation
from gprl.training.settings import TrainingSetup


def checkpoint_path(rule_file: PathLike) -> Path:
    return Path(rule_file).with_suffix(".checkpoint.parquet")


def fingerprint(
    index: Index, observed: np.ndarray, setup: TrainingSetup, prior: Generation | None
) -> str:
    """A digest of all that decides the outcome: data, settings and code."""
    arrays = [index.fields, observed]
    if prior:
        arrays += [prior.levels, prior.objective, prior.lattice.low, prior.lattice.high]
    data = [hashlib.sha256(np.ascontiguousarray(array).data).hexdigest() for array in arrays]
    code = code_digest(PACKAGE / "training/train.py")
    return digest([data, index.frame.describe(), asdict(setup), code])


def resume(checkpoint: Path | None, expected: str) -> Generation | None:
    if checkpoint is None or not checkpoint.exists():
        return None
    generation, about = read_generation(checkpoint)
    if about["fingerprint"] != expected:
        logger.warning("%s was made with other settings, data or code; starting afresh", checkpoint)
        return None
    logger.info("resuming after generation %d, from %s", len(generation.history), checkpoint)
    return generation


@contextmanager
def checkpoint_writer(
    checkpoint: Path | None, about: Mapping[str, Any]
) -> Iterator[Callable[[Generation], None]]:
    """A function that writes in the background, so that no rank waits for the disk."""
    pending: list[Future[None]] = []

    def write(generation: Generation) -> None:
        if pending:
            pending.pop().result()  # raises if that write failed
        if checkpoint:
            pending.append(thread.submit(write_generation, checkpoint, generation, about))

    with ThreadPoolExecutor(1) as thread:
        yield write
