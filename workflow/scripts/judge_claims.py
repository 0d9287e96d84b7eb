"""Measure the paper's claims, answer the five questions, and tabulate every rule's scores."""

from pathlib import Path

from gprl.catalog.info import CatalogInfo
from gprl.core.storage import read_json, write_csv, write_json
from gprl.evaluation.claims import baseline_claims, claims_table
from gprl.evaluation.score_table import costs_by_frame, run_warnings, scores_table
from gprl.paper.answers import answers
from gprl.paper.claims import paper_claims
from gprl.paper.figure_data import read_figure_data
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    inputs, outputs = snakemake.input, snakemake.output
    about = read_json(inputs.catalog, "catalog_summary")["catalog"]
    roles = zip(snakemake.params.predictions.items(), inputs.predictions, strict=True)
    tests = {key: read_json(path, "summary") | role for (key, role), path in roles}
    for path in inputs.seeds:
        for frame, seeds in read_json(path, "seeds")["frames"].items():
            tests[f"{Path(path).stem}/{frame}"]["seeds"] = seeds
    facts = {Path(path).stem: read_figure_data(path).facts for path in inputs.figure_data}
    controlled = [read_json(path, "controls") for path in inputs.controls]
    controls = [rule for each in controlled for rule in each["rules"]]

    catalog = CatalogInfo(**about)
    claims = claims_table([*paper_claims(tests, facts, controls), *baseline_claims(tests)], catalog)
    write_csv(outputs.claims, claims)
    write_csv(outputs.scores, scores_table(tests, catalog))
    found = {"answers": answers(claims, tests, facts, controls), "costs": costs_by_frame(tests)}
    found["warnings"] = run_warnings(tests, controlled)
    write_json(outputs.verdicts, "verdicts", {"catalog": about, **found})
