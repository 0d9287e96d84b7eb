"""A whole training on one frame: checks, progress and the final ranking."""

import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np

from gprl.catalog.model import Catalog
from gprl.core.errors import InputError, logger, name_of, warned
from gprl.core.months import month_label
from gprl.core.outputs import check_ending
from gprl.core.storage import PathLike, atomic_files
from gprl.epochs.coverage import IF_REAL, check_history
from gprl.epochs.frame import Frame
from gprl.epochs.recording import outside_the_depths, target_shortfall, why_unrecorded
from gprl.epochs.select import observed_magnitudes
from gprl.index.model import Index
from gprl.rule.cost import Score
from gprl.rule.field_table import with_scale
from gprl.rule.files import as_trained, write_rule
from gprl.rule.model import Rule
from gprl.rule.scale import warn_about_scale
from gprl.training.checkpoints import checkpoint_path, checkpoint_writer, fingerprint, resume
from gprl.training.generation import Generation, generation_path, write_generation
from gprl.training.kernel.scorer import CompiledScorer
from gprl.training.kernel.stencils import is_compiled
from gprl.training.paper_search import PaperSearch
from gprl.training.ranked_search import RankedSearch
from gprl.training.ranks import Ranks
from gprl.training.scoring import Scorer, numpy_scorer, objective, score_in_numpy
from gprl.training.settings import TrainingSetup

SEARCHES = {"paper": PaperSearch, "ranked": RankedSearch}

TOP = 5
_RESCORED = 12


@dataclass(frozen=True)
class Training:
    """The outcome of a search, as `gprl.train` returns it.

    Parameters
    ----------
    rules : list of Rule
        The five best distinct rules, best first.
    scores : list of Score
        Each one's `cost`, `alarm_cells`, `observed_cells` and `peak` on the training month.
    generation : Generation
        The last generation. Its `history` has a row for each generation.
    about : dict
        The catalog, frame and settings of the search, and `warnings` about what was left out.

    Examples
    --------
    >>> import gprl
    >>> box, small = [-118, -117, 35, 36, 0, 15], {"population": 200, "generations": 3}
    >>> training = gprl.train(gprl.load_catalog(), box, "2019-07", training=small)
    >>> training.save("rule.json")
    >>> str(gprl.load_rule("rule.json")) == str(training.rule)
    True
    """

    rules: list[Rule]
    scores: list[Score]
    generation: Generation
    about: dict[str, Any]

    @property
    def rule(self) -> Rule:
        """The best rule."""
        return self.rules[0]

    @property
    def summary(self) -> dict[str, Any]:
        """The best rule's scores, and `about`."""
        return {**asdict(self.scores[0]), **self.about}

    def save(self, path: PathLike) -> None:
        """Write the rule and, beside it, the generation that makes it usable as a prior.

        Parameters
        ----------
        path : str or path
            The rule's JSON file.
        """
        check_ending(path, "JSON", ".json")
        runners_up = [
            {**asdict(result), "parameters": rule.parameters.tolist()}
            for rule, result in zip(self.rules[1:], self.scores[1:], strict=True)
        ]
        extras = {"history": self.generation.history, "runners_up": runners_up}
        with atomic_files(Path(path).parent) as scratch:
            file = scratch / Path(path).name
            write_generation(generation_path(file), self.generation, self.about)
            write_rule(file, self.rule, {"trained": self.summary, **extras})


def with_recorded_threshold(setup: TrainingSetup, catalog: Catalog, frame: Frame) -> TrainingSetup:
    """For a user who gave no threshold: the default, or if the box is thinner, its completeness."""
    while shortfall := target_shortfall(catalog, frame, setup.cost.threshold):
        least = shortfall.least_threshold
        logger.warning(
            "%s; the threshold is raised to %g", shortfall.words(setup.cost.threshold), least
        )
        setup = replace(setup, cost=replace(setup.cost, threshold=least))
    return setup


def training_month(
    index: Index, catalog: Catalog, setup: TrainingSetup
) -> tuple[np.ndarray, list[str]]:
    """The magnitudes to fit, and what they leave out. `catalog` holds the frame's months."""
    frame, threshold = index.frame, setup.cost.threshold
    warnings = check_history(catalog, frame, index.settings.memory)
    if why := why_unrecorded(catalog, frame, threshold):
        raise InputError(f"{why}, so {frame} cannot train a rule; choose another month. {IF_REAL}")
    if shortfall := target_shortfall(catalog, frame, threshold):
        raise InputError(
            f"{shortfall.words(threshold)}; raise {name_of('cost.threshold')} to "
            f"{shortfall.least_threshold:g}. {IF_REAL}"
        )
    warnings += outside_the_depths(catalog.events, frame.grid.box, frame.months[-1:], threshold)
    return observed_magnitudes(catalog.events, frame.grid, frame.target), warnings


def check_trainable(
    index: Index,
    observed: np.ndarray,
    setup: TrainingSetup,
    prior: Generation | None,
    warnings: Sequence[str] = (),
) -> None:
    if not (observed > setup.cost.threshold).any():
        raise InputError(
            f"catalog {index.catalog.name} has no event above M{setup.cost.threshold:g} in "
            f"{index.frame}, so there is nothing to train on; choose another month or lower "
            "the threshold" + "".join(f". Note that {warning}" for warning in warnings)
        )
    if prior and prior.names != setup.shape.parameter_names(index.settings.pairs):
        raise InputError(
            "the prior has other links than this rule; give both the same L, T, index_link "
            "and factors"
        )


def train(
    index: Index,
    observed: np.ndarray,
    setup: TrainingSetup,
    prior: Generation | None = None,
    checkpoint: Path | None = None,
    ranks: Ranks | None = None,
    warn: bool = True,
    warnings: Sequence[str] = (),
) -> Training:
    """Every rank of `ranks` calls this with the same arguments, and gets the same result."""
    ranks = ranks or Ranks()
    check_trainable(index, observed, setup, prior, warnings)
    setup.check_memory(index.settings, index.frame.grid)
    fields = tuple(map(with_scale, setup.shape.used_fields.values()))
    setup = replace(setup, shape=replace(setup.shape, fields=fields))
    names = setup.shape.parameter_names(index.settings.pairs)
    search = SEARCHES[setup.training.search](
        _scorer(index, observed, setup), names, setup.training, ranks
    )
    about = {
        **replace(index, settings=index.stated_settings).describe(),
        "training": asdict(setup.training),
        "quick": setup.quick,
        "fingerprint": fingerprint(index, observed, setup, prior),
        "prior": prior is not None,
        "warnings": list(warnings),
    }
    if prior:
        about["priors"] = [{"box": box.edges, "month": month_label(at)} for box, at in prior.seen]
    if warn and ranks.rank == 0:
        warned(about["warnings"])
    last = ranks.from_leader(lambda: resume(checkpoint, about["fingerprint"]))
    name, started = f"{checkpoint.name.partition('.')[0]}, " if checkpoint else "", time.monotonic()
    with checkpoint_writer(checkpoint if ranks.rank == 0 else None, about) as write_checkpoint:
        for generation in search.evolve(prior, last):
            last = generation
            write_checkpoint(generation)
            _log_progress(name, generation, setup, time.monotonic() - started)
            started = time.monotonic()
    assert last
    training = _rank_in_float64(last, index, observed, setup, about, ranks)
    if warn and ranks.rank == 0:
        warn_about_scale(training.scores[0], index)
    return training


def _scorer(index: Index, observed: np.ndarray, setup: TrainingSetup) -> Scorer:
    """The index keeps its latest compiled scorer, which a training with another seed can use."""
    if not is_compiled(setup.shape):
        return numpy_scorer(index, observed, setup)
    purpose = observed.tobytes(), setup.shape, setup.cost, setup.training.alarm_penalty
    if index.prepared.get("purpose") != purpose:
        index.prepared.update(scorer=CompiledScorer(index, observed, setup), purpose=purpose)
    scorer: Scorer = index.prepared["scorer"]
    return scorer


def _log_progress(name: str, generation: Generation, setup: TrainingSetup, seconds: float) -> None:
    latest, total = generation.history[-1], setup.training.rounds * setup.training.generations
    left = timedelta(seconds=round(seconds * (total - latest["generation"])))
    logger.info(
        f"{name}generation {latest['generation']}/{total}: best cost {latest['cost']:.4f} with "
        f"{latest['alarm_cells']:,} alarm cells; {left} left"
    )


def train_to_file(
    index: Index,
    catalog: Catalog,
    setup: TrainingSetup,
    prior: Generation | None,
    output: PathLike,
    ranks: Ranks | None = None,
    warn: bool = True,
) -> None:
    """Train with a checkpoint beside `output`, which goes once the rule is safely written."""
    checkpoint = checkpoint_path(output)
    observed, warnings = training_month(index, catalog, setup)
    training = train(index, observed, setup, prior, checkpoint, ranks, warn, warnings)
    if ranks is None or ranks.rank == 0:
        training.save(output)
        checkpoint.unlink(missing_ok=True)
        logger.info("%s", training.rule)


def _rank_in_float64(
    last: Generation,
    index: Index,
    observed: np.ndarray,
    setup: TrainingSetup,
    about: dict[str, Any],
    ranks: Ranks,
) -> Training:
    """Score the best few distinct organisms again with the NumPy rule, which has the last word."""
    distinct: dict[bytes, np.ndarray] = {}
    for organism in np.argsort(last.objective, kind="stable"):
        distinct.setdefault(last.levels[organism].tobytes(), last.levels[organism])
        if len(distinct) == _RESCORED:
            break
    candidates = last.lattice.decode(np.array(list(distinct.values())))
    scores = ranks.map(lambda each: score_in_numpy(index, observed, setup, each), candidates)
    objectives = [objective(each, setup.training.alarm_penalty) for each in scores]
    top = np.argsort(objectives, kind="stable")[:TOP]
    rules = [Rule(candidates[n], setup.shape, index.stated_settings, setup.cost) for n in top]
    rules = [as_trained(rule, index.catalog, index.events_per_epoch) for rule in rules]
    return Training(rules, [scores[n] for n in top], last, about)
