"""Score some rows of the table of rules on their months."""

from gprl.catalog.model import read_catalog
from gprl.core.storage import write_table
from gprl.plan.jobs import files_by_rule, workflow_job
from gprl.studies.rule_table import RuleRow
from gprl.studies.score_table import score_rules

with workflow_job(snakemake):
    inputs, outputs = snakemake.input, snakemake.output
    rows = list(map(RuleRow.from_description, snakemake.params.rows))
    files = files_by_rule(rows, inputs.rules, inputs.batches)
    catalog, with_rule = read_catalog(inputs.catalog), [row for row in rows if row.id in files]
    judged = read_catalog(inputs.judged_on) if inputs.judged_on else None
    scores, outcomes = score_rules(catalog, with_rule, files, judged)
    write_table(outputs.scores, "scores", scores, {"catalog": catalog.info.label})
    write_table(outputs.outcomes, "outcomes", outcomes, {})
