"""Which predictions, fields and tables a plan yields, and what the report must know of them.

A product of the paper is made only when the experiments that it shows are declared, under their
default names and on the paper's frames.
"""

from dataclasses import replace
from typing import Any

from gprl.catalog.sources import service_url
from gprl.core.errors import InputError
from gprl.core.grid import Grid
from gprl.core.machine import require_plannable
from gprl.core.months import month_label, parse_epoch
from gprl.index.settings import IndexSettings
from gprl.paper import setup as paper
from gprl.plan.build import Plan
from gprl.plan.experiments import COARSER_GRID, naming, region_box
from gprl.plan.own_regions import own_regions
from gprl.rule.files import PUBLISHED
from gprl.studies.evidence.design import DEFAULT, OWN_REGIONS


def own_setups(plan: Plan) -> list[dict[str, Any]]:
    """For each of the user's regions that the default run tests, its first row as plain values."""
    firsts = (rows[0] for rows in plan.score_jobs(DEFAULT).values())
    return [row.describe() for row in firsts if row.test == OWN_REGIONS]


def settings_in_use(plan: Plan) -> dict[str, Any]:
    """Those parts of the config that bear on the default target."""
    config, presets = plan.config, plan.presets
    unused = {"ablations", "frames", "skill"}
    unused |= set() if config["quick"] else {"quick_training"}
    unused |= set() if service_url(config["catalog"]) else {"download"}
    used = {key: value for key, value in config.items() if key not in unused}
    if plan.papers_among(plan.experiments):
        return used
    rows, tests = [*plan.experiments.values(), *plan.rows(DEFAULT)], plan.fair_tests(DEFAULT)
    regions = {named.region for row in rows for named in row.frames.values()}
    used["regions"] = {name: box for name, box in config["regions"].items() if name in regions}
    used["catalog_options"] = {
        key: each for key, each in config["catalog_options"].items() if each is not None
    }
    dropped = ["paper", *["seeds"] * (not presets.seeded), *["evidence"] * (not tests)]
    if tests == [OWN_REGIONS]:
        evidence = {
            key: config["evidence"][key] for key in ("regions", "training_months", "blind_from")
        }
        used["evidence"] = evidence | {DEFAULT: {"seeds": config["evidence"][DEFAULT]["seeds"]}}
        if list(plan.experiments) == own_regions(config):  # they are only the study's first rules
            used["training"] = config["training"] | config["evidence"]["training"]
            dropped += ["experiments", "controls"]
    return {key: value for key, value in used.items() if key not in dropped}


def planned_tests(plan: Plan) -> list[dict[str, Any]]:
    """For every experiment and frame, the fields of its FrameTest that the config decides."""
    return [
        {
            "experiment": name,
            "region": named.region,
            "month": month_label(named.target),
            "role": plan.role(name, frame),
            "is_papers": plan.is_papers(name),
            "departures": departures_of(plan, name),
            "alarm_penalty": row.setup.training.alarm_penalty,
            "search": row.setup.training.search,
        }
        for name, row in plan.experiments.items()
        for frame, named in row.frames.items()
    ]


def departures_of(plan: Plan, name: str) -> dict[str, Any]:
    """The settings in which one of the paper's experiments differs from the paper."""
    if not plan.is_papers(name):
        return {}
    row = plan.experiments[name]
    return paper.departures(name, row.first_frame.settings, row.setup)


def illustration_settings(plan: Plan) -> dict[str, Any]:
    """The config's `paper` block, checked, with its box and months resolved."""
    if not plan.is_papers(PUBLISHED):
        raise InputError("the paper's figures need its experiment `published` in the config")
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


def table_names(plan: Plan) -> list[str]:
    is_declared = all(map(plan.is_papers, paper.RETRAINED))
    return [f"table_{name}" for name in paper.TABLES] if is_declared else []


def report_lead(plan: Plan) -> dict[str, Any]:
    """The fields of a LeadExperiment. It names the regions if no experiment is the paper's."""
    rows, setup = plan.experiments.values(), plan.lead.setup
    regions = dict.fromkeys(named.region for row in rows for named in row.frames.values())
    return {
        "experiment": plan.lead.experiment,
        "is_penalised": setup.training.alarm_penalty > 0,
        "regions": [] if plan.papers_among(plan.experiments) else list(regions),
    }
