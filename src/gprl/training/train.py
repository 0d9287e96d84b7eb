"""A whole training on one frame: checks, checkpoints, progress and the final ranking."""

import hashlib
import time
from dataclasses import asdict, dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np

from gprl.errors import InputError, logger
from gprl.index.model import Index
from gprl.rule.cost import Score, score
from gprl.rule.files import write_rule
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.scale import warn_about_scale
from gprl.sources import source_digest
from gprl.storage import PathLike, digest
from gprl.training.evolution import evolve, penalised
from gprl.training.generation import (
    Generation,
    checkpoint_path,
    generation_path,
    read_generation,
    write_generation,
)
from gprl.training.genome import Lattice
from gprl.training.kernel.scorer import Scorer
from gprl.training.settings import Task
from gprl.training.team import Team

TOP = 5
_RESCORED = 12
_BATCH = 4096


@dataclass(frozen=True)
class Training:
    """The best distinct rules, best first, with their float64 scores on the training frame."""

    rules: list[Rule]
    scores: list[Score]
    generation: Generation
    about: dict[str, Any]

    @property
    def rule(self) -> Rule:
        return self.rules[0]

    @property
    def summary(self) -> dict[str, Any]:
        return {**asdict(self.scores[0]), **self.about}

    def save(self, path: PathLike) -> None:
        """Write the rule as JSON and, beside it, the generation that makes it usable as a prior."""
        write_generation(generation_path(path), self.generation, self.about)
        runners_up = [
            {**asdict(result), "parameters": rule.parameters.tolist()}
            for rule, result in zip(self.rules[1:], self.scores[1:], strict=True)
        ]
        extras = {"history": self.generation.history, "runners_up": runners_up}
        write_rule(path, self.rule, {"trained": self.summary, **extras})


def check_trainable(
    index: Index, observed: np.ndarray, task: Task, prior: Generation | None
) -> None:
    if not (observed > task.cost.threshold).any():
        raise InputError(
            f"catalog {index.catalog.name} has no event above M{task.cost.threshold:g} in "
            f"{index.frame}, so there is nothing to train on; choose another month or lower "
            "the threshold"
        )
    if prior and prior.names != task.shape.parameter_names(index.settings.pairs):
        raise InputError(
            "the prior has other links than this rule; give both the same L, T and index_link"
        )


def train(
    index: Index,
    observed: np.ndarray,
    task: Task,
    prior: Generation | None = None,
    checkpoint: Path | None = None,
    team: Team | None = None,
) -> Training:
    """Every rank of `team` calls this with the same arguments, and gets the same result."""
    team = team or Team()
    check_trainable(index, observed, task, prior)
    task.check_memory(index.settings, index.frame.grid)
    scorer = Scorer(index, observed, task.shape, task.cost)

    def score_levels(levels: np.ndarray, lattice: Lattice) -> tuple[np.ndarray, np.ndarray]:
        # Organisms differ a hundredfold in work, but come in random order: a stride balances them.
        own = levels[team.rank :: team.size]
        results = np.zeros((2, len(levels)))
        batches = np.array_split(own, len(own) // _BATCH + 1)
        results[:, team.rank :: team.size] = np.hstack([scorer(lattice.decode(b)) for b in batches])
        cost, alarms = team.sum(results)
        return cost, alarms

    about = {
        **index.describe(),
        "training": asdict(task.training),
        "quick": task.quick,
        "fingerprint": _fingerprint(index, observed, task, prior),
        "prior": prior is not None,
    }
    last = team.from_leader(lambda: _resume(checkpoint, about["fingerprint"]))
    total = task.training.rounds * task.training.generations
    names = task.shape.parameter_names(index.settings.pairs)
    observed_cells = int((observed > task.cost.threshold).sum())
    name, started = f"{checkpoint.name.partition('.')[0]}, " if checkpoint else "", time.monotonic()
    for generation in evolve(score_levels, observed_cells, names, task.training, prior, last):
        last = generation
        if team.rank == 0:
            if checkpoint:
                write_generation(checkpoint, last, about)
            record, now = last.history[-1], time.monotonic()
            left = timedelta(seconds=round((now - started) * (total - record["generation"])))
            logger.info(
                "%sgeneration %d/%d: best cost %.4f with %s alarm cells; %s left",
                *(
                    name,
                    record["generation"],
                    total,
                    record["cost"],
                    f"{record['alarm_cells']:,}",
                    left,
                ),
            )
            started = now
    assert last
    return team.from_leader(lambda: _rank_in_float64(last, index, observed, task, about))


def train_to_file(
    index: Index,
    observed: np.ndarray,
    task: Task,
    prior: Generation | None,
    output: PathLike,
    team: Team | None = None,
) -> None:
    """Train with a checkpoint beside `output`, which goes once the rule is safely written."""
    checkpoint = checkpoint_path(output)
    training = train(index, observed, task, prior, checkpoint, team)
    if team is None or team.rank == 0:
        training.save(output)
        checkpoint.unlink(missing_ok=True)
        logger.info("%s", training.rule)


def _fingerprint(index: Index, observed: np.ndarray, task: Task, prior: Generation | None) -> str:
    """A digest of all that decides the outcome: data, settings and code."""
    arrays = [index.fields, observed]
    if prior:
        arrays += [prior.levels, prior.objective, prior.lattice.low, prior.lattice.high]
    data = [hashlib.sha256(np.ascontiguousarray(array).data).hexdigest() for array in arrays]
    code = source_digest("rule", "training", "compiled.py")
    return digest([data, index.frame.describe(), asdict(task), code])


def _resume(checkpoint: Path | None, fingerprint: str) -> Generation | None:
    if checkpoint is None or not checkpoint.exists():
        return None
    generation, about = read_generation(checkpoint)
    if about["fingerprint"] != fingerprint:
        logger.warning("%s was made with other settings, data or code; starting afresh", checkpoint)
        return None
    logger.info("resuming after generation %d, from %s", len(generation.history), checkpoint)
    return generation


def _rank_in_float64(
    last: Generation, index: Index, observed: np.ndarray, task: Task, about: dict[str, Any]
) -> Training:
    distinct: dict[bytes, np.ndarray] = {}
    for organism in np.argsort(last.objective, kind="stable"):
        distinct.setdefault(last.levels[organism].tobytes(), last.levels[organism])
        if len(distinct) == _RESCORED:
            break
    rules = [
        Rule(last.lattice.decode(levels), task.shape, index.settings, task.cost)
        for levels in distinct.values()
    ]
    scores = [
        score(apply_rule(rule, index).magnitude, observed, index.frame.grid, task.cost)
        for rule in rules
    ]
    cost, alarms = np.array([(result.cost, result.alarm_cells) for result in scores]).T
    objective = penalised(cost, alarms, scores[0].observed_cells, task.training.alarm_penalty)
    top = np.argsort(objective, kind="stable")[:TOP]
    warn_about_scale(scores[top[0]].alarm_cells, scores[top[0]].peak, index)
    return Training([rules[n] for n in top], [scores[n] for n in top], last, about)
