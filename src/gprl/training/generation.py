"""A scored generation, and its Parquet file. The same file is a checkpoint and a prior."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from gprl.core.errors import InputError
from gprl.core.storage import PathLike, read_arrow, write_table
from gprl.rule.files import BoxAndMonth, read_rule_file, seen_in_training
from gprl.training.genome import Lattice


@dataclass(frozen=True)
class Generation:
    """`objective` is the printed cost plus the alarm penalty. `history` has a row a generation.

    A search's last generation is scored exactly. In earlier ones, `objective` may be only a lower
    bound for organisms that cannot be the best, and `objective_at_most` is then the upper one.

    A prior says in `seen` which boxes and months it, and its own priors, were trained on.
    """

    levels: np.ndarray
    objective: np.ndarray
    lattice: Lattice
    names: list[str]
    history: list[dict[str, Any]]
    objective_at_most: np.ndarray | None = None
    seen: tuple[BoxAndMonth, ...] = ()

    @property
    def greatest_objective(self) -> np.ndarray:
        return self.objective if self.objective_at_most is None else self.objective_at_most

    @property
    def best(self) -> np.ndarray:
        return self.levels[self.greatest_objective.argmin()]


def generation_path(rule_file: PathLike) -> Path:
    """Where the last generation of a rule's training is kept."""
    return Path(rule_file).with_suffix(".generation.parquet")


def write_generation(path: PathLike, generation: Generation, about: Mapping[str, Any]) -> None:
    lattice, levels = generation.lattice, generation.levels
    # Raw bytes, a row at a time, take a tenth as long to write as a column for each parameter.
    rows = pa.py_buffer(levels.astype(levels.dtype.newbyteorder("<")))
    genomes = pa.Array.from_buffers(pa.binary(levels[0].nbytes), len(levels), [None, rows])
    description = {
        "parameters": generation.names,
        "low": lattice.low.tolist(),
        "high": lattice.high.tolist(),
        "genes": lattice.genes,
        "alleles": lattice.alleles,
        "history": generation.history,
    }
    columns = {"levels": genomes, "objective": generation.objective}
    if generation.objective_at_most is not None:
        columns["objective_at_most"] = generation.objective_at_most
    write_table(path, "generation", pa.table(columns), {**about, **description})


def read_generation(path: PathLike) -> tuple[Generation, dict[str, Any]]:
    table, about = read_arrow(path, "generation")
    lattice = Lattice(
        np.array(about["low"]), np.array(about["high"]), about["genes"], about["alleles"]
    )
    rows = table["levels"].combine_chunks().buffers()[1]
    levels = np.frombuffer(rows, lattice.dtype.newbyteorder("<"), len(table) * len(lattice.low))
    generation = Generation(
        levels.astype(lattice.dtype).reshape(len(table), -1),
        table["objective"].to_numpy(),
        lattice,
        about["parameters"],
        about["history"],
        table["objective_at_most"].to_numpy()
        if "objective_at_most" in table.column_names
        else None,
    )
    return generation, about


def load_prior(rule_file: PathLike) -> Generation:
    """The last generation of the training that made a rule."""
    trained, path = read_rule_file(rule_file).get("trained"), generation_path(rule_file)
    if not isinstance(trained, dict):
        raise InputError(f"the rule {rule_file} was not trained by gprl, so it cannot be a prior")
    if not path.exists():
        raise InputError(f"the prior {rule_file} needs its generation {path}; copy that beside it")
    generation, about = read_generation(path)
    if about["fingerprint"] != trained.get("fingerprint"):
        raise InputError(f"{path} is from another training than {rule_file}; train the prior again")
    return replace(generation, seen=tuple(seen_in_training(rule_file)))
