"""Tabulate and draw the runs of frames."""

from gprl.core.storage import write_csv
from gprl.figures.draw import draw
from gprl.figures.frames import comparison
from gprl.figures.style import save, sign_from
from gprl.plan.jobs import workflow_job
from gprl.studies.frames import compare_forecasts, forecasts_by_month
from gprl.studies.score_table import read_scores

with workflow_job(snakemake):
    scores, outputs = read_scores(snakemake.input.scores), snakemake.output
    months = forecasts_by_month(scores)
    summary = compare_forecasts(months)
    write_csv(outputs.months, months)
    write_csv(outputs.summary, summary)
    figure = sign_from(draw(comparison, months, summary), scores)
    save(figure, outputs.figure, snakemake.params.dpi)
