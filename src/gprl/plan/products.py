"""Which predictions, fields and tables a plan yields, and what the report must know of them.

A product of the paper is made only when the experiments that it shows are declared, under their
default names and on the paper's frames.
"""

from dataclasses import replace
from typing import Any

from gprl.core.errors import InputError
from gprl.core.grid import Grid
from gprl.core.machine import require_plannable
from gprl.core.months import month_label, parse_epoch
from gprl.index.settings import IndexSettings
from gprl.paper import setup as paper
from gprl.plan.build import Plan
from gprl.plan.experiments import COARSER_GRID, naming, region_box
from gprl.rule.files import PUBLISHED
from gprl.studies.evidence.design import DEFAULT, OWN_REGIONS


def own_setups(plan: Plan) -> list[dict[str, Any]]:
    """For each of the user's regions that the default run tests, its first row as plain values."""
    firsts = (rows[0] for rows in plan.score_jobs(DEFAULT).values())
    return [row.describe() for row in firsts if row.test == OWN_REGIONS]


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
