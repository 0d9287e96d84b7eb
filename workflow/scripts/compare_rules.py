"""Compare the rules with their rivals, and answer each test's three questions."""

from gprl.core.storage import read_table, write_csv, write_json
from gprl.plan.jobs import workflow_job
from gprl.studies.earthquakes import world_earthquakes
from gprl.studies.evidence.table import evidence_table, outcome_warnings

with workflow_job(snakemake):
    inputs, outputs = snakemake.input, snakemake.output
    tests, controls = (
        [read_table(file, "outcomes")[0] for file in files]
        for files in (inputs.fair_tests, inputs.controls)
    )
    write_json(outputs.warnings, "warnings", {"warnings": outcome_warnings(tests)})
    write_csv(outputs.evidence, evidence_table(tests, controls))
    write_csv(outputs.earthquakes, world_earthquakes(tests))
