"""The rules that the report shows one by one: on its map of earthquakes, and month by month."""

from typing import NamedTuple

from gprl.plan.build import Plan
from gprl.studies.evidence.design import DEFAULT, OWN_REGIONS, SMALL_EVENTS, WORLD
from gprl.studies.evidence.small_events import FULL
from gprl.studies.rule_table import RuleRow

_MOST_MAPPED = 30  # rules, as each adds to the size of the page


class ScoredRules(NamedTuple):
    """Some rows, and the scoring jobs that have them, as `STUDY/JOB`."""

    rows: list[RuleRow]
    jobs: list[str]


def rules_of_main_test(plan: Plan) -> ScoredRules:
    """The user's study, or else our widest test, or else the lead experiment's seeds."""
    for test, variant in ((OWN_REGIONS, ""), (WORLD, ""), (SMALL_EVENTS, FULL)):
        if (found := _of_test(plan, test, variant)).rows:
            return found
    return _of_the_lead(plan)


def rules_to_map(plan: Plan) -> ScoredRules:
    """Those of the user's first region, or else the lead experiment's seeds."""
    rows, jobs = (
        _of_test(plan, OWN_REGIONS, "")
        if OWN_REGIONS in plan.fair_tests(DEFAULT)
        else _of_the_lead(plan)
    )
    alike = [row for row in rows if row.experiment == rows[0].experiment]
    return ScoredRules(alike[:_MOST_MAPPED], jobs[:1])


def rules_to_explain(plan: Plan) -> list[RuleRow]:
    return rules_to_map(plan).rows or [plan.lead]


def _of_test(plan: Plan, test: str, variant: str) -> ScoredRules:
    jobs = {
        f"{DEFAULT}/{job}": own
        for job, rows in plan.score_jobs(DEFAULT).items()
        if (own := [row for row in rows if (row.test, row.variant) == (test, variant)])
    }
    return ScoredRules([*{row.id: row for own in jobs.values() for row in own}.values()], [*jobs])


def _of_the_lead(plan: Plan) -> ScoredRules:
    if not plan.controlled:
        return ScoredRules([], [])
    lead = plan.lead
    seeds = [row for row in plan.rows("seeds") if row.experiment == lead.experiment]
    return ScoredRules([lead, *seeds], [f"seeds/{lead.catalog}"])
