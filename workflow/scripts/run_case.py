"""Run one case of an experiment of the evidence."""

from gprl.catalog.model import read_catalog
from gprl.core.storage import write_table
from gprl.evidence.cases import run_case
from gprl.evidence.design import Case
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    params, own = snakemake.params, snakemake.input.catalog
    catalog = read_catalog(own) if own else None
    table = run_case(Case.from_description(params.case), catalog, params.folder, params.training)
    write_table(snakemake.output.outcomes, "outcomes", table, {})
