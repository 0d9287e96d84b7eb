"""Run one case of an experiment of the evidence."""

from gprl.catalog.model import read_catalog
from gprl.core.storage import write_table
from gprl.plan.jobs import workflow_job
from gprl.studies.evidence.cases import run_case
from gprl.studies.evidence.design import Case

with workflow_job(snakemake):
    params, catalog = snakemake.params, read_catalog(snakemake.input.catalog)
    table = run_case(Case.from_description(params.case), catalog, params.folder, params.training)
    write_table(snakemake.output.outcomes, "outcomes", table, {})
