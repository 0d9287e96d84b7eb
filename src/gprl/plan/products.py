"""Which figures, tables and studies a plan yields.

A product of the paper is made only when the experiments that it shows are declared, under their
default names and on the paper's frames. Other experiments get a map each.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from gprl.grid import Box
from gprl.index.settings import IndexSettings
from gprl.months import month_name, parse_epoch
from gprl.plan.build import Plan
from gprl.plan.experiments import naming, region_box
from gprl.rule.files import PUBLISHED, read_rule_file
from gprl.schema import read_yaml
from gprl.sources import PACKAGE

SOUTH, NORTH = "south_2019-07", "north_2019-07"
RETRAINED = ("south", "south_penalty")
_LARGE = ["large_1992-04", "large_2010-04"]
_PAPER_CASES = {PUBLISHED: [SOUTH, NORTH], "large_event": _LARGE, "large_event_penalty": _LARGE}
_PAPER_CASES |= {name: [SOUTH, NORTH] for name in RETRAINED}
_PAPER_BOXES = {
    "south": [-120, -115, 30, 40, -10, 30],
    "north": [-125, -120, 35, 50, -10, 30],
    "large": [-130, -110, 30, 45, -5, 20],
}
_TABLES = (
    "S1_epochs",
    "S2_parameters",
    "S3_training",
    "S4_evolution",
    "S5_test",
    "S6_test_evolution",
)


@dataclass(frozen=True)
class FigureEntry:
    title: str
    category: str
    caption: str
    draw: str
    inputs: list[str]
    quick: bool
    options: dict[str, Any] = field(default_factory=dict)


def is_papers(plan: Plan, name: str) -> bool:
    experiment = plan.experiments.get(name)
    if experiment is None or name not in _PAPER_CASES:
        return False
    cases = [experiment.cases.get(case) for case in _PAPER_CASES[name]]
    return (
        experiment.stored == (PUBLISHED if name == PUBLISHED else None)
        and all(case and case.frame.grid.box.edges == _PAPER_BOXES[case.region] for case in cases)
        and _role(plan, name, _PAPER_CASES[name][0]) == "training"
    )


def predictions(plan: Plan) -> dict[str, dict[str, Any]]:
    """`experiment/case` for every prediction, with its role."""
    return {
        f"{name}/{case}": {
            "role": _role(plan, name, case),
            "papers": is_papers(plan, name),
            "trained": experiment.stored != PUBLISHED,
        }
        for name, experiment in plan.experiments.items()
        for case in experiment.cases
    }


def _role(plan: Plan, name: str, case: str) -> str:
    """`hindsight` is a test on ground where the rule has seen that month or a later one."""
    frame, seen = plan.experiments[name].cases[case].frame, _training_frames(plan, name)
    if seen[:1] == [(frame.grid.box, frame.target)]:
        return "training"
    if any(box.overlaps(frame.grid.box) and target >= frame.target for box, target in seen):
        return "hindsight"
    return "test"


def _training_frames(plan: Plan, name: str) -> list[tuple[Box, int]]:
    """The box and target of the rule's training, then those of its priors."""
    experiment = plan.experiments[name]
    if case := experiment.train:
        earlier = _training_frames(plan, experiment.prior) if experiment.prior else []
        return [(case.frame.grid.box, case.frame.target), *earlier]
    if experiment.stored == PUBLISHED:
        return [(Box(*_PAPER_BOXES["south"]), parse_epoch("2019-07"))]
    trained = read_rule_file(str(experiment.stored)).get("trained")
    return (
        [(Box(*trained["frame"]["box"]), parse_epoch(trained["frame"]["target"]))]
        if trained
        else []
    )


def studies(plan: Plan) -> list[str]:
    return ["overview", "example", "anatomy"] if is_papers(plan, PUBLISHED) else []


def study_settings(plan: Plan) -> dict[str, Any]:
    if not studies(plan):
        return {}
    paper, index = plan.config["paper"], plan.config["index"]
    with naming("setting paper"):
        box = region_box(plan.config, paper["overview_region"])
        months = {key: parse_epoch(paper[key]) for key in ("spatial_index_month", "example_target")}
        IndexSettings.from_mapping(index).frame(box, months["example_target"])
    return {**paper, **months, "box": box.edges, "index": index}


def tables(plan: Plan) -> list[str]:
    declared = all(is_papers(plan, name) for name in RETRAINED)
    return [f"table_{name}" for name in _TABLES] if declared else []


def figures(plan: Plan) -> dict[str, FigureEntry]:
    """By file name, in the order of the report."""
    run, settings = plan.run_folder, study_settings(plan)
    paths = {f"study {name}": f"{run}/studies/{name}.parquet" for name in studies(plan)}
    paths |= {
        f"prediction {key}": f"{run}/predictions/{key}.parquet"
        for key, role in predictions(plan).items()
        if role["papers"]
    }
    words = {}
    if settings:
        words = {
            key: month_name(settings[key]) for key in ("spatial_index_month", "example_target")
        }
        words |= {"a": settings["example_link"][0], "b": settings["example_link"][1]}
        words |= {"box": ", ".join(f"{edge:g}" for edge in settings["box"])}
        words |= {"step": ", ".join(f"{step:g}" for step in settings["index"]["step"])}

    listed = read_yaml(PACKAGE / "figures" / "figures.yaml")
    entries = {}
    for name, entry in listed["paper"].items():
        if settings and all(need in paths for need in entry.get("needs", [])):
            entries[name] = _entry(
                plan, entry, [paths[need] for need in entry.get("needs", [])], words
            )
    entries |= _figures_of_any_run(plan, listed["any"])
    return entries


def _figures_of_any_run(plan: Plan, listed: dict[str, Any]) -> Iterator[tuple[str, FigureEntry]]:
    run, experiments = plan.run_folder, plan.experiments
    if plan.trained:
        rules = [f"{run}/rules/{name}.json" for name in plan.trained]
        yield "extra_training", _entry(plan, listed["training"], rules, {})
    for end in plan.trained:
        chain = [end]
        while prior := experiments[chain[0]].prior:
            chain.insert(0, prior)
        if len(chain) > 1 and all(each.prior != end for each in experiments.values()):
            generations = [f"{run}/rules/{name}.generation.parquet" for name in chain]
            yield f"extra_prior_{end}", _entry(plan, listed["chain"], generations, {"name": end})
    for name, experiment in experiments.items():
        cells = [f"{run}/predictions/{name}/{case}.parquet" for case in experiment.cases]
        options = {"roles": [_role(plan, name, case) for case in experiment.cases]}
        yield (
            f"map_{name}",
            _entry(plan, listed["map"], cells, {"name": name}, options, experiment.task.quick),
        )
    boxes = {
        case.region: case.frame.grid.box.edges
        for each in experiments.values()
        for case in each.cases.values()
    }
    catalog = [f"{plan.data_folder}/catalog.parquet"]
    yield "extra_catalog", _entry(plan, listed["catalog"], catalog, {}, {"regions": boxes})


def _entry(
    plan: Plan,
    entry: dict[str, Any],
    inputs: list[str],
    words: dict[str, Any],
    options: dict[str, Any] | None = None,
    quick: bool = False,
) -> FigureEntry:
    title = entry["title"].format(**words)
    category = entry.get(
        "category", "Supplementary figures" if title.startswith("Fig. S") else "Figures"
    )
    caption = entry["caption"].format(**words)
    options = entry.get("options", {}) | (options or {})
    return FigureEntry(
        title, category, caption, entry["draw"], inputs, quick or plan.config["quick"], options
    )
