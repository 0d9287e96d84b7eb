"""Tabulate and draw each series beside a rule trained once, and the naive forecasts."""

import pandas as pd

from gprl.core.storage import read_table, write_csv
from gprl.evaluation.series import compare_forecasts
from gprl.figures.draw import draw
from gprl.figures.style import save, sign
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    tables, abouts = zip(
        *(read_table(path, "series") for path in snakemake.input.series), strict=True
    )
    months, outputs = pd.concat(tables), snakemake.output
    comparison = compare_forecasts(months)
    labels = {"quick": abouts[0]["series"]["setup"]["quick"], "catalog": abouts[0]["catalog"]}
    warnings = months.groupby("experiment")["warnings"].first()
    write_csv(outputs.months, months.drop(columns="warnings").assign(**labels))
    write_csv(outputs.summary, comparison.assign(**labels).join(warnings, on="experiment"))
    figure = sign(draw("series.comparison", months, comparison), labels["catalog"], labels["quick"])
    save(figure, [outputs.png, outputs.pdf], snakemake.params.dpi)
