"""Score a study's rules on their months."""

from gprl.catalog.model import read_catalog
from gprl.core.storage import write_table
from gprl.plan.jobs import workflow_job
from gprl.studies.batch import rule_files
from gprl.studies.rule_table import RuleRow
from gprl.studies.score_table import score_rules

with workflow_job(snakemake):
    rows = list(map(RuleRow.from_description, snakemake.params.rows))
    files = rule_files(rows, snakemake.params.folder, snakemake.input.batches)
    catalog = read_catalog(snakemake.input.catalog)
    scores, outcomes = score_rules(catalog, [row for row in rows if row.id in files], files)
    write_table(snakemake.output.scores, "scores", scores, {"catalog": catalog.info.label})
    write_table(snakemake.output.outcomes, "outcomes", outcomes, {})
