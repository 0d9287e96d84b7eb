"""Measure what the paper's three quantities add to ETAS in one region."""

from gprl.catalog.model import read_catalog
from gprl.core.storage import write_table
from gprl.plan.jobs import workflow_job
from gprl.studies.evidence.information import gains_in_region
from gprl.studies.rule_table import RuleRow

with workflow_job(snakemake):
    (row,) = map(RuleRow.from_description, snakemake.params.rows)
    gains = gains_in_region(read_catalog(snakemake.input.catalog), row)
    write_table(snakemake.output.gains, "outcomes", gains, {})
