"""Put a set of the world's rules to the alarm test, in one part of the tiles."""

from gprl.catalog.model import read_catalog
from gprl.core.storage import write_table
from gprl.plan.jobs import workflow_job
from gprl.studies.world.sets import files_by_tile, set_outcomes

with workflow_job(snakemake):
    inputs, wildcards = snakemake.input, snakemake.wildcards
    catalog, files = read_catalog(inputs.catalog), files_by_tile(inputs.rules)
    outcomes = set_outcomes(catalog, wildcards.rule_set, files, int(wildcards.part))
    write_table(snakemake.output.outcomes, "outcomes", outcomes, {})
