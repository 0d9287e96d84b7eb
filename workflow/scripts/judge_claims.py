"""Measure the paper's claims, answer the five questions, and tabulate every rule's scores."""

from pathlib import Path

from gprl.catalog.info import CatalogInfo
from gprl.core.storage import read_json, write_csv, write_json
from gprl.evaluation.claims import baseline_claims, claims_table
from gprl.evaluation.controls import control_months, summarise_controls
from gprl.evaluation.prediction_table import costs_by_frame, run_warnings, scores_table
from gprl.evaluation.score_table import read_scores
from gprl.evaluation.seeds import seed_results
from gprl.paper.answers import answers
from gprl.paper.claims import paper_claims
from gprl.paper.figure_data import read_figure_data
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    inputs, outputs = snakemake.input, snakemake.output
    about = read_json(inputs.catalog, "catalog_summary")["catalog"]
    roles = zip(snakemake.params.predictions.items(), inputs.predictions, strict=True)
    tests = {key: read_json(path, "summary") | role for (key, role), path in roles}
    facts = {Path(path).stem: read_figure_data(path).facts for path in inputs.figure_data}
    scores = read_scores(inputs.scores)
    for key, seeds in seed_results(scores).items():
        tests[key]["seeds"] = seeds
    later = scores[scores["role"] == "control"]
    tallies = summarise_controls(later)
    if outputs.controls:
        write_json(outputs.controls[0], "controls", tallies)
        write_csv(outputs.controls[1], control_months(later))

    claims = [*paper_claims(tests, facts, tallies["rules"]), *baseline_claims(tests)]
    table = claims_table(claims, CatalogInfo(**about))
    write_csv(outputs.claims, table)
    write_csv(outputs.scores, scores_table(tests))
    found = {"answers": answers(table, tests, facts, tallies["rules"]), "catalog": about}
    found |= {"costs": costs_by_frame(tests), "warnings": run_warnings(tests, later)}
    write_json(outputs.verdicts, "verdicts", found)
