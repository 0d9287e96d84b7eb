"""List each earthquake of the run's main test, with the rules that caught it."""

import pandas as pd

from gprl.catalog.model import read_catalog
from gprl.core.storage import read_table, write_csv, write_json
from gprl.plan.jobs import workflow_job
from gprl.studies.earthquakes import listed_earthquakes
from gprl.studies.rule_table import RuleRow

with workflow_job(snakemake):
    inputs, rows = snakemake.input, list(map(RuleRow.from_description, snakemake.params.rows))
    outcomes = pd.concat([read_table(file, "outcomes")[0] for file in inputs.outcomes])
    table, shown = listed_earthquakes(read_catalog(inputs.catalog), rows, outcomes)
    write_json(snakemake.output.for_report, "earthquakes", shown)
    write_csv(snakemake.output.table, table)
