"""Tabulate and draw the ablations, or the runs of frames, from their table of scores."""

from pathlib import Path

from gprl.core.storage import write_csv
from gprl.evaluation.ablations import ablation_table
from gprl.evaluation.frames import compare_forecasts, forecasts_by_month
from gprl.evaluation.score_table import read_scores
from gprl.figures.draw import draw
from gprl.figures.style import save, sign
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    scores, outputs = read_scores(snakemake.input.scores), snakemake.output
    if Path(outputs.figure[0]).stem == "ablations":
        tables, figure = [ablation_table(scores)], draw("learning.ablations", scores)
    else:
        months = forecasts_by_month(scores)
        tables = [months, compare_forecasts(months)]
        figure = draw("frames.comparison", *tables)
    for path, table in zip(outputs.tables, tables, strict=True):
        write_csv(path, table)
    sign(figure, "; ".join(scores["catalog"].unique()), scores["quick"].any())
    save(figure, outputs.figure, snakemake.params.dpi)
