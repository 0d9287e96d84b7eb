"""Tabulate and draw the ablations, or the runs of frames, from their table of scores."""

from pathlib import Path

from gprl.catalog.info import CatalogInfo
from gprl.core.storage import read_json, write_csv
from gprl.evaluation.ablations import ablation_table
from gprl.evaluation.claims import claims_table
from gprl.evaluation.frames import compare_forecasts, forecasts_by_month
from gprl.evaluation.score_table import read_scores
from gprl.figures.draw import draw
from gprl.figures.style import save, sign
from gprl.paper.comparative_claims import comparative_claims
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    scores, outputs = read_scores(snakemake.input.scores), snakemake.output
    if Path(outputs.figure[0]).stem == "ablations":
        table, figure = ablation_table(scores), draw("learning.ablations", scores)
        about = read_json(snakemake.input.catalog, "catalog_summary")["catalog"]
        claims = comparative_claims(table.to_dict("records"), snakemake.params.departures)
        tables = [table, claims_table(claims, CatalogInfo(**about))]
    else:
        months = forecasts_by_month(scores)
        tables = [months, compare_forecasts(months)]
        figure = draw("frames.comparison", *tables)
    for path, table in zip(outputs.tables, tables, strict=True):
        write_csv(path, table)
    sign(figure, "; ".join(scores["catalog"].unique()), scores["quick"].any())
    save(figure, outputs.figure, snakemake.params.dpi)
