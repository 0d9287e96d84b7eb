"""Join the parts of the controls, and tally each rule's hits, misses and false alarms."""

import pandas as pd

from gprl.core.storage import read_table, write_csv, write_json
from gprl.evaluation.controls import COLUMNS, summarise_controls
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    tables, abouts = zip(
        *(read_table(path, "control_months") for path in snakemake.input.parts), strict=True
    )
    months = pd.concat(tables).sort_values(["experiment", "seed", "month"])
    labels = {"quick": snakemake.params.quick, "catalog": abouts[0]["catalog"]}
    write_csv(snakemake.output.table, months[COLUMNS].assign(**labels))
    tallies = summarise_controls(months) | {"warnings": abouts[0]["warnings"]}
    write_json(snakemake.output.tallies, "controls", labels | tallies)
