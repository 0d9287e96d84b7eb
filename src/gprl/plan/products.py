"""Which figures, tables and predictions a plan yields.

A product of the paper is made only when the experiments that it shows are declared, under their
default names and on the paper's frames. Other experiments get a map each.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from gprl.core.grid import Grid
from gprl.core.machine import require_plannable
from gprl.core.months import month_name, parse_epoch
from gprl.core.storage import PACKAGE, read_yaml
from gprl.evaluation.rule_table import Row
from gprl.index.settings import IndexSettings
from gprl.paper import setup as paper
from gprl.plan.build import Plan, data_folder
from gprl.plan.evidence import DEFAULT, chosen_experiments
from gprl.plan.experiments import COARSER_GRID, naming, region_box
from gprl.rule.files import PUBLISHED

_VERDICT_FILES = ("/verdicts.json", "/controls.json", "/evidence.csv", "/month_maps.json")


@dataclass(frozen=True)
class FigureEntry:
    title: str
    category: str
    caption: str
    draw: str
    inputs: list[str]
    catalogs: list[str]  # the folders of those that it shows
    quick: bool
    options: dict[str, Any] = field(default_factory=dict)
    note: str = ""  # for the figure's footer
    catalog_label: str = ""  # in place of `catalogs`, for the bundled regions


def predictions(plan: Plan) -> dict[str, dict[str, Any]]:
    """`experiment/frame` for every prediction, with what its claims must know of its experiment."""
    return {
        f"{name}/{frame}": {
            "role": plan.role(name, frame),
            "papers": plan.is_papers(name),
            "trained": experiment.stored != PUBLISHED,
            "trained_on_cost": cost_words(experiment),
            "departures": departures(plan, name),
        }
        for name, experiment in plan.experiments.items()
        for frame in experiment.frames
    }


def cost_words(experiment: Row) -> str:
    training = experiment.setup.training
    search = "" if training.search == "paper" else f" ({training.search} search)"
    penalty = training.alarm_penalty
    return f"alarm penalty {penalty:g}{search}" if penalty else "printed cost"


def departures(plan: Plan, name: str) -> dict[str, Any]:
    """The settings in which one of the paper's experiments differs from the paper."""
    if not plan.is_papers(name):
        return {}
    experiment = plan.experiments[name]
    index = experiment.first_frame.settings
    return paper.departures(name, index, experiment.setup)


def figure_data(plan: Plan) -> list[str]:
    """The names of the stored fields behind the paper's figures."""
    return ["overview", "example", "published_rule"] if plan.is_papers(PUBLISHED) else []


def illustration_settings(plan: Plan) -> dict[str, Any]:
    """The config's `paper` block, checked, with its box and months resolved."""
    if not figure_data(plan):
        return {}
    chosen, index = plan.config["paper"], plan.config["index"]
    with naming("setting paper"):
        box = region_box(plan.config, chosen["overview_region"])
        months = {
            key: parse_epoch(chosen[key]) for key in ("spatial_index_month", "example_target")
        }
        grid = IndexSettings.from_mapping(index).frame(box, months["example_target"]).grid
        # The illustrations hold one layer at a time, with as many ranges as the default index.
        layer = Grid(replace(box, bottom=box.top + grid.step[2]), grid.step)
        work = f"a map of {layer.size:,} cells"
        require_plannable(IndexSettings().memory_bytes(layer), work, COARSER_GRID)
    return {**chosen, **months, "box": box.edges, "index": index}


def tables(plan: Plan) -> list[str]:
    declared = all(plan.is_papers(name) for name in paper.RETRAINED)
    return [f"table_{name}" for name in paper.TABLES] if declared else []


def figures(plan: Plan) -> dict[str, FigureEntry]:
    """By file name, in the order of the report."""
    run, settings = plan.run_folder, illustration_settings(plan)
    paths = {f"data {name}": f"{run}/figure_data/{name}.parquet" for name in figure_data(plan)}
    paths |= {
        f"prediction {key}": f"{run}/predictions/{key}.parquet"
        for key, role in predictions(plan).items()
        if role["papers"]
    }
    words = {
        f"{name}_cost": cost_words(plan.experiments[name])
        for name in paper.EXPERIMENTS
        if name in plan.experiments
    }
    if settings:
        words |= {
            key: month_name(settings[key]) for key in ("spatial_index_month", "example_target")
        }
        words |= {"a": settings["example_link"][0], "b": settings["example_link"][1]}
        words |= {"box": ", ".join(f"{edge:g}" for edge in settings["box"])}
        words |= {"step": ", ".join(f"{step:g}" for step in settings["index"]["step"])}

    entries = {}
    for name, entry in read_yaml(PACKAGE / "paper/figures.yaml").items():
        if settings and all(need in paths for need in entry.get("needs", [])):
            inputs = [paths[need] for need in entry.get("needs", [])]
            entries[name] = _with_departures(plan, entry, _entry(plan, entry, inputs, [], **words))
    for name, entry in evidence_figures(plan, DEFAULT).items():
        entries[f"extra_{name}"] = replace(entry, inputs=[f"{run}/evidence.csv"])
    entries |= _figures_of_any_run(plan)
    entries |= _figures_of_the_lead(plan) if plan.experiments else {}
    return entries


def evidence_figures(plan: Plan, size: str) -> dict[str, FigureEntry]:
    """Those of the four experiments, still without their input."""
    settings, chosen = plan.config["evidence"], chosen_experiments(plan, size)
    regions = {
        key: ", ".join(map(str.title, names))
        for key, names in (settings | settings[size]).items()
        if key.endswith("regions")
    }
    entries = {}
    for name, listed in read_yaml(PACKAGE / "figures/figures.yaml").items():
        if listed.get("of") in chosen:
            entries[name] = entry = _entry(plan, listed, [], [])
            if label := listed.get("catalog"):
                entries[name] = replace(entry, catalogs=[], catalog_label=label.format(**regions))
    return entries


def _with_departures(plan: Plan, listed: dict[str, Any], entry: FigureEntry) -> FigureEntry:
    """A figure of the paper says in its caption which settings are not the paper's."""
    needs = [need.split() for need in listed.get("needs", [])]
    names = [PUBLISHED if kind == "data" else key.partition("/")[0] for kind, key in needs]
    changes = dict.fromkeys(
        f"{key} = {value}" for name in names for key, value in departures(plan, name).items()
    )
    if not changes:
        return entry
    caption = f"{entry.caption} Settings that differ from the paper's: {', '.join(changes)}."
    return replace(entry, caption=caption, note="Not the paper's settings; see the caption.")


def figure_batches(entries: dict[str, FigureEntry]) -> dict[str, list[str]]:
    """Figures are drawn by four jobs, as starting one costs more than most figures do.

    The first needs no trained rule, so it waits for none. The second has the rest of the paper's.
    The last two have our own, and only one of them waits for the verdicts.
    """
    batches: dict[str, list[str]] = {}
    for name, entry in entries.items():
        needs_rules = not all("/figure_data/" in path for path in entry.inputs)
        of_paper = "trained_figures" if needs_rules else "paper_figures"
        needs_verdicts = any(path.endswith(_VERDICT_FILES) for path in entry.inputs)
        of_ours = "verdict_figures" if needs_verdicts else "experiment_figures"
        batch = of_paper if name.startswith("fig_") else of_ours
        batches.setdefault(batch, []).append(name)
    return batches


def _figures_of_any_run(plan: Plan) -> Iterator[tuple[str, FigureEntry]]:
    listed = read_yaml(PACKAGE / "figures/figures.yaml")
    run, rows = plan.run_folder, list(plan.experiments.values())
    trained = [row for row in rows if row.train]
    yield "extra_baselines", _entry(plan, listed["baselines"], [f"{run}/verdicts.json"], rows)
    if controlled := plan.controlled:
        yield (
            "extra_controls",
            _entry(plan, listed["controls"], [f"{run}/controls.json"], controlled),
        )
        evidence = [f"{run}/evidence.csv"]
        yield (
            "extra_controls_molchan",
            _entry(plan, listed["controls_molchan"], evidence, controlled),
        )
    if trained:
        rules = [f"{run}/{row.id}.json" for row in trained]
        yield "extra_training", _entry(plan, listed["training"], rules, trained)
    for end in trained:
        chain, name = [end], end.experiment
        while prior := chain[0].prior:
            chain.insert(0, plan.row(prior))
        if end.prior and all(row.prior != end.id for row in trained):
            generations = [f"{run}/{row.id}.generation.parquet" for row in chain]
            yield (
                f"extra_prior_{name}",
                _entry(plan, listed["chain"], generations, chain, name=name),
            )
    for name, row in plan.experiments.items():
        cells = [f"{run}/predictions/{name}/{frame}.parquet" for frame in row.frames]
        options = {"roles": [plan.role(name, frame) for frame in row.frames]}
        yield (
            f"map_{name}",
            _entry(plan, listed["map"] | {"options": options}, cells, [row], name=name),
        )
    own = [named for row in rows if row.catalog == plan.catalog for named in row.frames.values()]
    boxes = {"regions": {named.region: named.grid.box.edges for named in own}}
    catalog = [f"{data_folder(plan.catalog)}/catalog.parquet"]
    yield "extra_catalog", _entry(plan, listed["catalog"] | {"options": boxes}, catalog, [])


def _figures_of_the_lead(plan: Plan) -> dict[str, FigureEntry]:
    listed, run, row = read_yaml(PACKAGE / "figures/figures.yaml"), plan.run_folder, plan.lead
    frame, named = list(row.frames.items())[-1]
    cells, data = f"{run}/predictions/{row.experiment}/{frame}.parquet", data_folder(row.catalog)
    inputs = {
        "step_events": [f"{data}/catalog.parquet", cells],
        "step_index": [f"{data}/index/{named.index_name}.parquet"],
        "step_energy": [cells],
        "step_search": [cells, *([f"{run}/{row.id}.json"] if row.train else [])],
        "step_alarms": [cells],
    }
    if row.controlled:
        inputs |= {"scoreboard": [f"{run}/evidence.csv"], "month": [f"{run}/month_maps.json"]}
        listed["scoreboard"]["options"] = {"experiment": row.experiment}
    words = {"name": row.experiment, "threshold": row.setup.cost.threshold}
    return {
        f"extra_{name}": _entry(plan, listed[name], files, [row], **words)
        for name, files in inputs.items()
    }


def report_lead(plan: Plan) -> dict[str, Any]:
    """The report names the regions if none of the experiments is the paper's."""
    rows, lead = plan.experiments.values(), plan.lead
    regions = [named.region for row in rows for named in row.frames.values()]
    is_own = not any(map(plan.is_papers, plan.experiments))
    about = {"experiment": lead.experiment, "threshold": lead.setup.cost.threshold}
    about["is_penalised"] = lead.setup.training.alarm_penalty > 0
    return about | {"regions": list(dict.fromkeys(regions)) if is_own else []}


def _entry(
    plan: Plan, listed: dict[str, Any], inputs: list[str], shown: list[Row], **words: Any
) -> FigureEntry:
    """A figure as a figures.yaml lists it, with `words` put into its texts.

    `shown` are the rules in it that may have a catalog, or come from a quick run, of their own.
    """
    title, caption = (listed[key].format(**words) for key in ("title", "caption"))
    category = listed.get("category", "Supplementary figures" if "Fig. S" in title else "Figures")
    options = dict(listed.get("options", {}))
    if "costs" in options:
        options["costs"] = [cost.format(**words) for cost in options["costs"]]
    catalogs = list(dict.fromkeys(row.catalog for row in shown)) or [plan.catalog]
    quick = plan.config["quick"] or any(row.setup.quick for row in shown)
    return FigureEntry(title, category, caption, listed["draw"], inputs, catalogs, quick, options)
