"""Map the lead rule's zone and its rivals' in every later month, for the report's explorer."""

from gprl.catalog.model import read_catalog
from gprl.core.storage import read_table, write_json
from gprl.plan.jobs import workflow_job
from gprl.studies.month_maps import month_maps
from gprl.studies.rule_table import RuleRow
from gprl.studies.score_table import read_scores

with workflow_job(snakemake):
    inputs, row = snakemake.input, RuleRow.from_description(snakemake.params.row)
    catalog, outcomes = read_catalog(inputs.catalog), read_table(inputs.outcomes, "outcomes")[0]
    maps = month_maps(catalog, row, read_scores([inputs.scores]), outcomes)
    write_json(snakemake.output.maps, "month_maps", maps)
