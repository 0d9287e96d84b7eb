"""Give the run's verdicts. This is the one job in which stored results join the run's own."""

from dataclasses import asdict

from gprl.catalog.summary import read_info
from gprl.core.storage import read_json, write_csv, write_json
from gprl.paper.claims.table import claims_table, paper_claims, stored_comparative_claims
from gprl.paper.field_facts import read_field_facts
from gprl.plan.jobs import workflow_job
from gprl.studies.controls import Controls
from gprl.studies.evidence.table import read_evidence
from gprl.studies.experiments import experiment_table, read_tests
from gprl.studies.score_table import read_scores
from gprl.studies.stored import with_stored_rows
from gprl.studies.verdicts import run_verdicts

with workflow_job(snakemake):
    inputs, outputs = snakemake.input, snakemake.output
    catalog, scores = read_info(inputs.catalog), read_scores(inputs.scores)
    tests = read_tests(snakemake.params.tests, inputs.predictions, scores)
    controls, own = Controls.read(scores, inputs.controls), read_evidence(inputs.evidence)
    warnings = controls.warnings + read_json(inputs.warnings, "warnings")["warnings"]
    write_json(outputs.verdicts, "verdicts", asdict(run_verdicts(catalog, tests, own, warnings)))
    write_csv(outputs.scores, experiment_table(tests))
    if outputs.controls:
        controls.write(*outputs.controls)

    fields = read_field_facts(*inputs.figure_data) if inputs.figure_data else None
    claims = [*paper_claims(tests, fields), *(stored_comparative_claims() if fields else [])]
    evidence, for_report = with_stored_rows(own, snakemake.params.stored, catalog)
    write_csv(outputs.claims, claims_table(claims, catalog))
    write_csv(outputs.evidence, evidence)
    write_csv(outputs.for_report, for_report)
