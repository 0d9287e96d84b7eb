"""Tabulate and draw the ablations, and judge the paper's claims on them."""

from gprl.catalog.summary import read_info
from gprl.core.storage import write_csv
from gprl.figures.draw import draw
from gprl.figures.learning import ablations
from gprl.figures.style import save, sign_from
from gprl.paper.claims.on_ablations import comparative_claims
from gprl.paper.claims.table import claims_table
from gprl.plan.jobs import workflow_job
from gprl.studies.ablations import ablation_table
from gprl.studies.score_table import read_scores

with workflow_job(snakemake):
    outputs, params = snakemake.output, snakemake.params
    scores = read_scores(snakemake.input.scores)
    table = ablation_table(scores)
    claims = comparative_claims(table, params.departures)
    write_csv(outputs.table, table)
    write_csv(outputs.claims, claims_table(claims, read_info(snakemake.input.catalog)))
    save(sign_from(draw(ablations, scores), scores), outputs.figure, params.dpi)
