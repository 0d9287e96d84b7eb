"""Give the verdicts: on the fair tests, on the paper's claims, and on every rule's scores."""

from gprl.catalog.summary import read_info
from gprl.core.storage import read_table, write_csv
from gprl.paper.field_facts import read_field_facts
from gprl.plan.jobs import workflow_job
from gprl.report.run_verdicts import judge_run, write_verdicts
from gprl.studies.controls import Controls
from gprl.studies.experiments import read_tests
from gprl.studies.score_table import read_scores
from gprl.studies.world.earthquakes import earthquake_table

with workflow_job(snakemake):
    inputs, outputs = snakemake.input, snakemake.output
    scores = read_scores(inputs.scores)
    tests = read_tests(snakemake.params.tests, inputs.predictions, scores)
    fields = read_field_facts(*inputs.figure_data) if inputs.figure_data else None
    controls = Controls.read(scores, inputs.controls)
    cases = [read_table(path, "outcomes")[0] for path in inputs.cases]

    catalog = read_info(inputs.catalog)
    verdicts, tables = judge_run(catalog, tests, fields, controls, cases, snakemake.params.stored)

    write_verdicts(outputs.verdicts, verdicts)
    write_csv(outputs.claims, tables.claims)
    write_csv(outputs.scores, tables.scores)
    write_csv(outputs.evidence, tables.evidence)
    if outputs.controls:
        controls.write(*outputs.controls)
    if outputs.earthquakes:
        write_csv(outputs.earthquakes, earthquake_table(cases))
