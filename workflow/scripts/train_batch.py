"""Train those rules of a batch that are missing or out of date, and list them all."""

from gprl.plan.jobs import workflow_job
from gprl.studies.batch import train_batch
from gprl.studies.rule_table import RuleRow
from gprl.training.reuse import rules_to_keep, write_listing

with workflow_job(snakemake):
    params, listing = snakemake.params, snakemake.output.listing[0]
    rows = list(map(RuleRow.from_description, params.rows))
    run_folder = snakemake.output.folder[0].removesuffix(f"/{snakemake.wildcards.batch}")
    earlier = rules_to_keep(listing)
    files = train_batch(rows, snakemake.input.catalog, run_folder, params.code, earlier)
    write_listing(listing, files)
