"""The trainer as an MPI program, started by `mpiexec` or `srun`. Nothing else knows MPI."""

import argparse
import json
import logging
import time
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from gprl.core.code_digest import code_digest
from gprl.core.errors import InputError, logger, reporting
from gprl.core.fingerprints import stamped
from gprl.core.storage import PACKAGE
from gprl.epochs.files import read_epochs
from gprl.index.model import read_index
from gprl.training.generation import load_prior
from gprl.training.mpi_start import MPI
from gprl.training.ranks import Ranks, Result
from gprl.training.reuse import KEPT, is_made_from, rules_to_keep, training_events, write_listing
from gprl.training.settings import TrainingSetup
from gprl.training.train import train_to_file


class MpiRanks(Ranks):
    def __init__(self) -> None:
        self.rank, self.size = MPI.COMM_WORLD.rank, MPI.COMM_WORLD.size

    def sum(self, values: np.ndarray) -> np.ndarray:
        MPI.COMM_WORLD.Allreduce(MPI.IN_PLACE, values)
        return values

    def from_leader(self, compute: Callable[[], Result]) -> Result:
        return MPI.COMM_WORLD.bcast(compute() if self.rank == 0 else None)

    def map(
        self, compute: Callable[[Any], Result], items: Sequence[Any] | np.ndarray
    ) -> list[Result]:
        shares = MPI.COMM_WORLD.allgather(list(map(compute, items[self.rank :: self.size])))
        return [shares[n % self.size][n // self.size] for n in range(len(items))]


def run(arguments: argparse.Namespace, ranks: MpiRanks) -> None:
    if ranks.size != arguments.ranks:
        library = MPI.Get_library_version().splitlines()[0].strip("\0").split()
        raise InputError(
            f"MPI mismatch: {arguments.ranks} ranks were asked for, but this process sees "
            f"{ranks.size}; the launcher does not fit mpi4py's library ({' '.join(library)}). "
            "Try `srun --mpi=pmi2`, or build mpi4py against the site's MPI (docs/cluster.md)"
        )
    index, setup = (
        read_index(arguments.index),
        TrainingSetup.from_mapping(json.loads(arguments.setup)),
    )
    neighbours = MPI.COMM_WORLD.Split_type(MPI.COMM_TYPE_SHARED).size
    setup.check_memory(index.settings, index.frame.grid, neighbours)
    catalog = read_epochs(arguments.epochs, index.frame.months)
    prior = load_prior(arguments.prior) if arguments.prior else None
    output, listing = Path(arguments.output), arguments.listing
    if not listing:
        train_to_file(index, catalog, setup, prior, output, ranks)
        return
    recipe = index.frame.describe(), asdict(index.settings), training_events(catalog, index.frame)
    with stamped([arguments.setup, arguments.code], arguments.inputs):
        may_keep = ranks.from_leader(lambda: output in rules_to_keep(listing))
        own = [arguments.setup, arguments.code, code_digest(PACKAGE / "index/compute.py"), recipe]
        with stamped(own, filter(None, [arguments.prior])) as stamp:
            if ranks.from_leader(lambda: may_keep and is_made_from(output, stamp)):
                logger.info(KEPT, output.stem)
            else:
                train_to_file(index, catalog, setup, prior, output, ranks)
        if ranks.rank == 0:
            write_listing(listing, {output.stem: str(output)})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ranks", type=int, required=True, help="the world size to expect")
    parser.add_argument("--index", required=True)
    parser.add_argument("--epochs", required=True, help="a folder that holds the frame's months")
    parser.add_argument("--setup", required=True, help="the settings, as JSON")
    parser.add_argument("--prior", nargs="?")
    parser.add_argument("--output", required=True)
    parser.add_argument("--log")
    parser.add_argument("--listing", help="in the workflow, the file that gets the job's stamp")
    parser.add_argument("--code", help="for that stamp, the digest of the code")
    parser.add_argument("--inputs", nargs="*", default=[], help="and all the files of the job")
    arguments, ranks = parser.parse_args(), MpiRanks()
    try:
        with reporting(arguments.log if ranks.rank == 0 else None):
            logger.setLevel(logging.INFO if ranks.rank == 0 else logging.WARNING)
            try:
                run(arguments, ranks)
            except InputError:
                # Bad input stops every rank. Rank 0 gets a head start, so that it is said once.
                time.sleep(3 if ranks.rank else 0)
                raise
    except SystemExit as failure:
        if ranks.size > 1:
            time.sleep(0.2)  # for the launcher to pass the message on
            MPI.COMM_WORLD.Abort(failure.code if isinstance(failure.code, int) else 1)
        raise


if __name__ == "__main__":
    main()
