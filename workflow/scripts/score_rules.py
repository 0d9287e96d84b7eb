"""Score a study's rules on their months."""

from gprl.catalog.model import read_catalog
from gprl.core.storage import read_json, write_table
from gprl.evaluation.rule_table import Row
from gprl.evaluation.score_table import score_rules
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    rows, folder = list(map(Row.from_description, snakemake.params.rows)), snakemake.params.folder
    files = {row.id: f"{folder}/{row.id}.json" for row in rows}
    for listing in set(snakemake.input.rules) - set(files.values()):
        files |= read_json(listing, "batch")["rules"]
    catalog = read_catalog(snakemake.input.catalog)
    scores, outcomes = score_rules(catalog, [row for row in rows if files[row.id]], files)
    write_table(snakemake.output.scores, "scores", scores, {"catalog": catalog.info.label})
    write_table(snakemake.output.outcomes, "outcomes", outcomes, {})
