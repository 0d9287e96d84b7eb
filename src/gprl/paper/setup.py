"""The paper's boxes, months and depths, and the experiments that stand for its own."""

from dataclasses import dataclass
from typing import Any

from gprl.core.grid import Box
from gprl.core.months import month_label, parse_epoch
from gprl.index.settings import IndexSettings
from gprl.rule.files import PUBLISHED
from gprl.rule.settings import CostSettings
from gprl.training.settings import TrainingSettings, TrainingSetup

REGIONS = {
    "south": Box(-120, -115, 30, 40, -10, 30),  # Table S3
    "north": Box(-125, -120, 35, 50, -10, 30),  # Table S5
    "large": Box(-130, -110, 30, 45, -5, 20),  # the text on Fig. 5
}


@dataclass(frozen=True)
class PaperFrame:
    """One of the paper's regions, with the month that it predicts there."""

    region: str
    target: int

    @property
    def box(self) -> Box:
        return REGIONS[self.region]

    @property
    def name(self) -> str:
        return f"{self.region}_{month_label(self.target)}"


SOUTH, NORTH = (PaperFrame(region, parse_epoch("2019-07")) for region in ("south", "north"))
LARGE_1992, LARGE_2010 = (PaperFrame("large", parse_epoch(m)) for m in ("1992-04", "2010-04"))

RETRAINED = ("south", "south_penalty")
LARGE_EVENT = ("large_event", "large_event_penalty")
# By its name in config.yaml: the frame on which each rule is trained, and the one that tests it.
EXPERIMENTS = {
    **dict.fromkeys((PUBLISHED, *RETRAINED), (SOUTH, NORTH)),
    **dict.fromkeys(LARGE_EVENT, (LARGE_1992, LARGE_2010)),
}

# The two layers that the paper maps. A figure with a single layer shows the deep one.
SHALLOW_KM, DEEP_KM = 2.5, 12.5
# Fig. 2 shows a quiet month and an active one, and Fig. S2 a whole year.
QUIET_MONTH, ACTIVE_MONTH = 10470, 10474
YEAR_OF_EVENTS = range(10465, 10477)
# Fig. S5's two frames. Its caption counts 12 epochs: these 11 of history, then a target.
QUIET_HISTORY, ACTIVE_HISTORY = range(10462, 10473), range(10465, 10476)

FIGURE_DATA = ("overview", "example", "published_rule")  # the stored fields behind its figures
TABLES = (
    "S1_epochs",
    "S2_parameters",
    "S3_training",
    "S4_evolution",
    "S5_test",
    "S6_test_evolution",
)

LARGE_EVENT_THRESHOLD = 6.8
# The paper leaves the first two to the user. The third is ours, and is always named in words.
_FREE_SETTINGS = ("index.events_per_epoch", "training.seed", "training.alarm_penalty")


def cost_words(alarm_penalty: float, search: str) -> str:
    """What a rule was trained on, as claims and captions name it."""
    if not alarm_penalty:
        return "printed cost"
    return f"alarm penalty {alarm_penalty:g}" + ("" if search == "paper" else f" ({search} search)")


def departures(name: str, index: IndexSettings, setup: TrainingSetup) -> dict[str, Any]:
    """The settings of one of EXPERIMENTS that are not those of Tables S3 to S6."""
    cost = CostSettings(LARGE_EVENT_THRESHOLD) if name in LARGE_EVENT else CostSettings()
    # A rule with our penalty may use our search too. That is named in words beside the penalty.
    search = setup.training.search if setup.training.alarm_penalty else "paper"
    usual = TrainingSetup(cost=cost, training=TrainingSettings(search=search))
    sections: dict[str, tuple[Any, Any]] = {
        "index": (index, IndexSettings()),
        "shape": (setup.shape, usual.shape),
    }
    sections["cost"] = setup.cost, usual.cost
    if not setup.quick:  # a quick run is marked as such
        sections["training"] = setup.training, usual.training
    return {
        f"{section}.{key}": list(value) if isinstance(value, tuple) else value
        for section, (ours, papers) in sections.items()
        for key, value in vars(ours).items()
        if value != vars(papers)[key]
        and f"{section}.{key}" not in (*_FREE_SETTINGS, "shape.fields")
    }
