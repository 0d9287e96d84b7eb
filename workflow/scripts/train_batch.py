"""Train those rules of a batch that are missing or out of date, and list them all."""

from gprl.core.fingerprints import identity
from gprl.core.storage import write_json
from gprl.plan.jobs import workflow_job
from gprl.studies.batch import train_batch
from gprl.studies.rule_table import RuleRow

with workflow_job(snakemake):
    params = snakemake.params
    rows = list(map(RuleRow.from_description, params.rows))
    run_folder = snakemake.output.folder[0].removesuffix(f"/{snakemake.wildcards.batch}")
    files = train_batch(rows, snakemake.input.catalog, run_folder, params.code)
    kept = {file: identity(file) for file in files.values() if file}
    write_json(snakemake.output.listing, "batch", {"rules": files, "kept_files": kept})
