"""Which figures a plan yields, and the files that each is drawn from. figures.yaml lists them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from gprl.core.documents import read_yaml
from gprl.core.months import month_name
from gprl.core.storage import PACKAGE
from gprl.figures.entry import CHART, FigureEntry
from gprl.paper import setup as paper
from gprl.plan.build import Plan, data_folder
from gprl.plan.evidence import regions_in
from gprl.plan.experiments import naming
from gprl.plan.own_regions import own_regions
from gprl.plan.products import departures_of, illustration_settings
from gprl.plan.story import rules_to_explain
from gprl.rule.files import PUBLISHED
from gprl.studies.evidence.design import DEFAULT, EXTENDED, WORLD
from gprl.studies.rule_table import RuleRow

Figures = dict[str, FigureEntry]  # by file name, without its ending


def all_figures(plan: Plan) -> Figures:
    """In the order of the report."""
    figures = _of_the_paper(plan)
    for name, entry in evidence_figures(plan, DEFAULT).items():
        figures[f"extra_{name}"] = entry
    return figures | _of_any_run(plan) | (_of_the_lead(plan) if plan.experiments else {})


def by_job(plan: Plan, figures: Figures) -> dict[str, Figures]:
    """Four jobs draw them all, as starting one costs more than most figures do."""
    run = plan.run_folder
    verdicts = ["verdicts.json", "controls.json", "evidence.csv", "month_maps.json"]
    verdicts += ["explanation.json", "example/prediction.parquet", "example/index.parquet"]
    jobs: dict[str, Figures] = {"paper": {}, "trained": {}, "experiment": {}, "verdict": {}}
    for name, entry in figures.items():
        if name.startswith("fig_"):
            needs_a_rule = any(path.startswith(f"{run}/predictions/") for path in entry.inputs)
            jobs["trained" if needs_a_rule else "paper"][name] = entry
        else:
            needs_verdicts = any(f"{run}/{file}" in entry.inputs for file in verdicts)
            jobs["verdict" if needs_verdicts else "experiment"][name] = entry
    return jobs


def evidence_figures(plan: Plan, size: str) -> Figures:
    """Those of the fair tests. The footer says what is stored, and not from this run."""
    run, stored = plan.fair_tests(size), plan.presets.stored_tests * (size == DEFAULT)
    table = "evidence.csv" if size == DEFAULT else f"comparisons/{size}/evidence.csv"
    settings = plan.config["evidence"]
    with naming("evidence"):
        bundled = regions_in(settings["regions"], own_regions(plan.config))
        with_etas = regions_in("all" if stored else settings[size]["information_regions"])
    large_events, information = (", ".join(names).title() for names in (bundled, with_etas))
    notes = {name: "Stored result, not from this run." for name in stored if name not in run}
    if size == DEFAULT:
        notes[WORLD] = "Stored rules, scored in this run."
    figures: Figures = {}
    for name, listed in _listed().items():
        if listed.get("of") in (*run, *stored):
            entry = _entry(plan, listed, [f"{plan.run_folder}/{table}"])
            entry = replace(entry, note=notes.get(listed["of"], ""))
            if size == EXTENDED:  # it has no page, so its figures are all files
                entry = replace(entry, formats=["png", "pdf"])
            if "catalog" in listed:
                label = listed["catalog"].format(
                    regions=large_events, information_regions=information
                )
                entry = replace(entry, catalogs=[], catalog_label=label)
            figures.setdefault(listed.get("file", name), entry)
    return figures


def _of_the_paper(plan: Plan) -> Figures:
    """Those whose experiments the config has. A caption says which settings are not the paper's."""
    if not plan.is_papers(PUBLISHED):
        return {}
    # The experiment behind each file that a figure may need.
    made_by = {f"figure_data/{name}": PUBLISHED for name in paper.FIGURE_DATA}
    words = _words_of_captions(illustration_settings(plan))
    for name in plan.papers_among(paper.EXPERIMENTS):
        row = plan.experiments[name]
        made_by |= {f"predictions/{name}/{frame}": name for frame in row.frames}
        training = row.setup.training
        words[f"{name}_cost"] = paper.cost_words(training.alarm_penalty, training.search)
    figures = {}
    for name, listed in read_yaml(PACKAGE / "paper/figures.yaml").items():
        needs = listed.get("needs", [])
        if not all(need in made_by for need in needs):
            continue
        inputs = [f"{plan.run_folder}/{need}.parquet" for need in needs]
        entry = _entry(plan, {"published": name.startswith("fig_"), **listed}, inputs, **words)
        changed = (departures_of(plan, made_by[need]).items() for need in needs)
        if texts := [f"{key} = {value}" for each in changed for key, value in each]:
            remark = f"Settings that differ from the paper's: {', '.join(dict.fromkeys(texts))}."
            note = "Not the paper's settings; see the caption."
            entry = replace(entry, caption=f"{entry.caption} {remark}", note=note)
        figures[name] = entry
    return figures


def _words_of_captions(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "spatial_index_month": month_name(settings["spatial_index_month"]),
        "example_target": month_name(settings["example_target"]),
        "a": settings["example_link"][0],
        "b": settings["example_link"][1],
        "box": ", ".join(f"{edge:g}" for edge in settings["box"]),
        "step": ", ".join(f"{step:g}" for step in settings["index"]["step"]),
    }


def _of_any_run(plan: Plan) -> Figures:
    listed, run, rows = _listed(), plan.run_folder, list(plan.experiments.values())
    # A study's one experiment is only the first of its rules, which must not pass for them all.
    is_study, figures = list(plan.experiments) == own_regions(plan.config), {}
    if not is_study:
        verdicts = [f"{run}/verdicts.json"]
        figures["extra_baselines"] = _entry(plan, listed["baselines"], verdicts, rows)
    if plan.controlled and not is_study:
        for name, file in (("controls", "controls.json"), ("controls_molchan", "evidence.csv")):
            figures[f"extra_{name}"] = _entry(
                plan, listed[name], [f"{run}/{file}"], plan.controlled
            )
    if trained := [row for row in rows if row.train and not is_study]:
        rules = [f"{run}/{row.id}.json" for row in trained]
        figures["extra_training"] = _entry(plan, listed["training"], rules, trained)
    priors = {row.prior for row in trained}
    for end in (row for row in trained if row.prior and row.id not in priors):
        chain, name = [end], end.experiment
        while prior := chain[0].prior:
            chain.insert(0, plan.row(prior))
        files = [f"{run}/{row.id}.generation.parquet" for row in chain]
        figures[f"extra_prior_{name}"] = _entry(plan, listed["chain"], files, chain, name=name)
    for name, row in plan.experiments.items():
        files = [f"{run}/predictions/{name}/{frame}.parquet" for frame in row.frames]
        entry = _entry(plan, listed["map"], files, [row], name=name)
        roles = [plan.role(name, frame) for frame in row.frames]
        # The paper's own figures already show its experiments as PDF.
        formats = ["png"] if plan.is_papers(PUBLISHED) else entry.formats
        figures[f"map_{name}"] = replace(entry, options={"roles": roles}, formats=formats)
    own = [named for row in rows if row.catalog == plan.catalog for named in row.frames.values()]
    boxes = {named.region: named.grid.box.edges for named in own}
    entry = _entry(plan, listed["catalog"], [f"{data_folder(plan.catalog)}/catalog.parquet"])
    options = {"regions": boxes, "only_these": bool(own_regions(plan.config))}
    return figures | {"extra_catalog": replace(entry, options=options)}


def _of_the_lead(plan: Plan) -> Figures:
    """The method in five steps, on the rule and the month that the report follows."""
    listed, run, (row, *_) = _listed(), plan.run_folder, rules_to_explain(plan)
    cells = f"{run}/example/prediction.parquet"
    inputs = {
        "step_events": [f"{data_folder(row.catalog)}/catalog.parquet", cells],
        "step_index": [f"{run}/example/index.parquet"],
        "step_energy": [cells],
        "step_search": [cells, f"{run}/example/rule.json"],
        "step_alarms": [cells],
    }
    if row.first_frame.settings.is_local:
        inputs |= {name: [f"{run}/explanation.json"] for name in ("why", "why_curves")}
    if row.controlled:
        inputs["month"] = [f"{run}/month_maps.json"]
    if row.controlled and not row.test:
        inputs["scoreboard"] = [f"{run}/evidence.csv"]
        listed["scoreboard"]["options"] = {"experiment": row.experiment}
    words = {"name": row.experiment, "threshold": row.setup.cost.threshold}
    return {
        f"extra_{name}": _entry(plan, listed[name], files, [row], **words)
        for name, files in inputs.items()
    }


def _listed() -> dict[str, Any]:
    return dict(read_yaml(PACKAGE / "figures/figures.yaml"))


def _entry(
    plan: Plan,
    listed: Mapping[str, Any],
    inputs: list[str],
    shown: Sequence[RuleRow] = (),
    **words: Any,
) -> FigureEntry:
    """A figure as a figures.yaml lists it, with `words` put into its texts.

    `shown` are the rules in it that may have a catalog, or come from a quick run, of their own.
    """
    title, caption = (listed[key].format(**words) for key in ("title", "caption"))
    options = dict(listed.get("options", {}))
    if "costs" in options:
        options["costs"] = [cost.format(**words) for cost in options["costs"]]
    if "penalties" in options:
        trainings = (plan.experiments[name].setup.training for name in options["penalties"])
        options["penalties"] = [training.alarm_penalty for training in trainings]
    catalogs = list(dict.fromkeys(row.catalog for row in shown)) or [plan.catalog]
    quick = plan.config["quick"] or any(row.setup.quick for row in shown)
    category = listed.get("category", "Figures")
    entry = FigureEntry(title, category, caption, listed["draw"], inputs, catalogs, quick, options)
    # The report shows a chart, or else the PNG. Only a published figure is needed in other formats.
    is_published, is_chart = listed.get("published", False), listed.get("chart", False)
    formats = ["png"] * (is_published or not is_chart) + ["pdf"] * is_published + [CHART] * is_chart
    return replace(entry, formats=formats, is_published=is_published)
