"""What a rule has seen in training, and so whether a test of it is a fair one."""

from collections.abc import Mapping

from gprl.core.grid import Box
from gprl.epochs.frame import Frame
from gprl.paper.setup import SOUTH
from gprl.plan.experiments import Experiment
from gprl.rule.files import PUBLISHED, read_rule_file

BoxAndMonth = tuple[Box, int]


def trained_on(experiment: Experiment, experiments: Mapping[str, Experiment]) -> list[BoxAndMonth]:
    """The box and target month of a rule's training, then those of its priors. Empty if unknown."""
    if experiment.train:
        earlier = trained_on(experiments[experiment.prior], experiments) if experiment.prior else []
        return [(experiment.train.grid.box, experiment.train.target), *earlier]
    if experiment.stored == PUBLISHED:
        return [(SOUTH.box, SOUTH.target)]
    if trained := read_rule_file(str(experiment.stored)).get("trained"):
        frame = Frame.from_description(trained["frame"])
        return [(frame.grid.box, frame.target)]
    return []


def role_of(frame: Frame, seen: list[BoxAndMonth]) -> str:
    """`training`, `test`, or `hindsight`: where the rule saw that month or a later one."""
    if seen[:1] == [(frame.grid.box, frame.target)]:
        return "training"
    if any(box.overlaps(frame.grid.box) and month >= frame.target for box, month in seen):
        return "hindsight"
    return "test"
