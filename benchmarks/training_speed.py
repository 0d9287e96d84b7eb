"""The full-size training: its speed against NumPy, its accuracy, and how it shares out."""

import time
from pathlib import Path

import numpy as np
from measure import JULY_2019, PAPER_COST, measure_training, row

from gprl.epochs.files import read_epochs
from gprl.epochs.select import observed_magnitudes
from gprl.index.model import read_index
from gprl.rule.cost import score
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.training.generation import load_prior
from gprl.training.kernel.scorer import CompiledScorer
from gprl.training.paper_search import PaperSearch
from gprl.training.ranks import Ranks
from gprl.training.scoring import Scores
from gprl.training.settings import TrainingSetup

SAMPLE = 500
SETUP = TrainingSetup.from_mapping({"training": PAPER_COST})


def benchmark_training(folder: Path) -> None:
    measure_training(folder, 1, population=2, generations=1)  # compiles
    start_up = measure_training(folder, 1, population=2, generations=1).seconds
    one, two = measure_training(folder, 1), measure_training(folder, 2)
    numpy_seconds = compare_with_numpy(folder)
    each = one.seconds / (SETUP.training.population * SETUP.training.generations)
    row("Training, 100,000 x 30, one rank", f"{one}; {1e6 * each:.0f} µs to score an organism")
    row(
        "The NumPy rule",
        f"{1e3 * numpy_seconds:.1f} ms an organism, or {numpy_seconds / each:.0f} x as long",
    )
    row("Training, two ranks", f"{two}; {one.seconds / two.seconds:.2f} x one rank")
    repeated = shared_seconds(folder)
    serial = (start_up + repeated) / one.seconds
    parts = f"{start_up:.1f} s of start-up, and {repeated:.1f} s of the search"
    row("Serial share: the work that every rank repeats", f"{serial:.1%}: {parts}")
    row("64 ranks, estimated by Amdahl's law", f"{1 / (serial + (1 - serial) / 64):.0f} x one rank")


def compare_with_numpy(folder: Path) -> float:
    """Print the kernel's errors, and return NumPy's seconds for one organism."""
    index, last = read_index(folder / "index.parquet"), load_prior(folder / "rule.json")
    grid, rng = index.frame.grid, np.random.default_rng(0)
    events = read_epochs(folder / "epochs", range(JULY_2019, JULY_2019 + 1)).events
    observed = observed_magnitudes(events, grid, JULY_2019)
    scorer, seconds = CompiledScorer(index, observed, SETUP), []
    for name, levels in (
        ("random", last.lattice.random(20_000, rng)),
        ("evolved", last.levels[:20_000]),
    ):
        organisms = last.lattice.decode(levels)
        *_, costs, alarms = scorer(organisms)
        # Silent organisms agree exactly, so a second sample holds only those that alarm.
        for kind, sample in (
            (name, np.arange(SAMPLE)),
            (f"{name}, alarming", np.flatnonzero(alarms)[:SAMPLE]),
        ):
            start = time.perf_counter()
            exact = [
                score(apply_rule(Rule(each), index).magnitude, observed, grid, SETUP.cost).cost
                for each in organisms[sample]
            ]
            if kind == name:
                seconds.append((time.perf_counter() - start) / len(sample))
            error = np.abs(costs[sample] - exact)
            row(
                f"Kernel against float64: {len(sample)} {kind}",
                f"{np.mean(error <= 1e-4):.1%} within 1e-4; worst {error.max():.0e}",
            )
    return float(np.mean(seconds))


class OneOfManyRanks(Ranks):
    """What the other ranks would send is made up, and costs nothing."""

    size = 10**6
    _OBJECTIVES = np.random.default_rng(0).uniform(0.15, 2, SETUP.training.population)

    def sum(self, values: np.ndarray) -> np.ndarray:
        if values.dtype.kind == "f":
            values[:] = self._OBJECTIVES[: values.shape[1]]
        return values


def shared_seconds(folder: Path) -> float:
    """The work that every rank repeats in a whole run: drawing parents and keeping the scores."""
    names = load_prior(folder / "rule.json").names
    start = time.perf_counter()
    search = PaperSearch(
        lambda rules, *_: Scores(*np.ones((4, len(rules)))), names, SETUP.training, OneOfManyRanks()
    )
    for _ in search.evolve():
        pass
    return time.perf_counter() - start
