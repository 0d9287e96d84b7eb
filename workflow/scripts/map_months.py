"""Map some rules' alarms and their rivals' zones in every later month, for the report."""

from gprl.catalog.model import read_catalog
from gprl.core.storage import read_table, write_json
from gprl.plan.jobs import workflow_job
from gprl.studies.month_maps import month_maps
from gprl.studies.rule_table import RuleRow
from gprl.studies.score_table import read_scores

with workflow_job(snakemake):
    inputs, rows = snakemake.input, list(map(RuleRow.from_description, snakemake.params.rows))
    catalog, outcomes = read_catalog(inputs.catalog), read_table(inputs.outcomes[0], "outcomes")[0]
    maps = month_maps(catalog, rows, read_scores(inputs.scores), outcomes)
    write_json(snakemake.output.maps, "month_maps", maps)
