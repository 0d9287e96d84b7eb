"""Train to a rule file, in this process or by starting the MPI program."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

from gprl.catalog.model import Catalog, select
from gprl.core.errors import InputError
from gprl.core.storage import PathLike
from gprl.epochs.files import write_epochs
from gprl.index.model import Index, write_index
from gprl.training.generation import load_prior
from gprl.training.launcher import find_launcher, job_environment
from gprl.training.settings import TrainingSetup
from gprl.training.train import check_trainable, train_to_file, training_month


def train_on_ranks(
    index: Index,
    catalog: Catalog,
    setup: TrainingSetup,
    prior: PathLike | None,
    output: Path,
    ranks: int,
) -> None:
    start = load_prior(prior) if prior else None
    if ranks == 1:
        train_to_file(index, catalog, setup, start, output)
        return

    observed, warnings = training_month(index, catalog, setup)
    check_trainable(index, observed, setup, start, warnings)
    environment = (
        os.environ | job_environment() | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    )
    launcher = find_launcher()
    with tempfile.TemporaryDirectory(prefix="gprl-") as scratch:
        index_file, epochs = Path(scratch, "index.parquet"), Path(scratch, "epochs")
        write_index(index_file, index)
        write_epochs(epochs, select(catalog, None, index.frame.history.start, index.frame.target))
        flags = {
            "ranks": ranks,
            "index": index_file,
            "epochs": epochs,
            "prior": prior,
            "output": output,
        }
        command = [launcher, "-n", str(ranks), sys.executable, "-m", "gprl.training.job"]
        command += [f"--{name}={value}" for name, value in flags.items() if value]
        command += [f"--setup={json.dumps(asdict(setup))}"]
        # Standard output is kept for the summary, and the launcher writes its own notices there.
        done = subprocess.run(command, env=environment, stdin=subprocess.DEVNULL, stdout=2)
    if done.returncode:
        raise InputError("training stopped; the same command resumes it from its last generation")
