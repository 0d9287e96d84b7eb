"""Give the verdicts: on the fair tests, on the paper's claims, and on every rule's scores."""

from pathlib import Path

from gprl.catalog.info import CatalogInfo
from gprl.core.storage import read_json, read_table, write_csv, write_json
from gprl.evaluation.claims import claims_table
from gprl.evaluation.controls import control_months, summarise_controls
from gprl.evaluation.prediction_table import (
    costs_by_frame,
    impossible_magnitudes,
    run_warnings,
    scores_table,
)
from gprl.evaluation.score_table import read_scores
from gprl.evaluation.seeds import seed_results
from gprl.evidence.cases import case_warnings
from gprl.evidence.findings import findings
from gprl.evidence.table import control_rows, evidence_table
from gprl.paper.answers import answers
from gprl.paper.claims import paper_claims
from gprl.paper.comparative_claims import stored_comparative_claims
from gprl.paper.figure_data import read_figure_data
from gprl.plan.jobs import workflow_job
from gprl.report.expected import stored_results

with workflow_job(snakemake):
    inputs, outputs, params = snakemake.input, snakemake.output, snakemake.params
    about = read_json(inputs.catalog, "catalog_summary")["catalog"]
    roles = zip(params.predictions.items(), inputs.predictions, strict=True)
    tests = {key: read_json(path, "summary") | role for (key, role), path in roles}
    facts = {Path(path).stem: read_figure_data(path).facts for path in inputs.figure_data}
    scores = read_scores(inputs.scores)
    for key, seeds in seed_results(scores).items():
        tests[key]["seeds"] = seeds
    later = scores[scores["role"] == "control"]
    cases, controls = (
        [read_table(path, "outcomes")[0] for path in paths]
        for paths in (inputs.cases, inputs.controls)
    )
    if outputs.controls:
        write_json(outputs.controls[0], "controls", summarise_controls(later, controls))
        write_csv(outputs.controls[1], control_months(later))

    evidence, catalog = evidence_table(cases, controls), CatalogInfo(**about)
    compared = stored_comparative_claims(stored_results("all_magnitudes") if facts else None)
    claims = claims_table([*paper_claims(tests, facts), *compared], catalog)
    write_csv(outputs.evidence, evidence)
    write_csv(outputs.claims, claims)
    write_csv(outputs.scores, scores_table(tests))
    papers = {key.split("/")[0] for key, test in tests.items() if test["papers"]}
    found = {"findings": findings(evidence, papers, catalog.thin), "catalog": about}
    found |= {"answers": answers(claims, tests, facts, control_rows(evidence))}
    found["costs"] = costs_by_frame(tests)
    found["warnings"] = run_warnings(tests, later) + case_warnings(cases)
    found["impossible_magnitudes"] = impossible_magnitudes(tests)
    write_json(outputs.verdicts, "verdicts", found)
