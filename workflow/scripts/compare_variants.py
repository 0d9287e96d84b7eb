"""Tabulate and draw each variant's difference from the study's own rules."""

import pandas as pd

from gprl.core.storage import read_table, write_csv, write_text
from gprl.figures.draw import draw
from gprl.figures.style import save, sign
from gprl.figures.variants import comparison
from gprl.plan.jobs import workflow_job
from gprl.report.plain_text import filled
from gprl.report.variants import catalogs_in, variants_text
from gprl.studies.variants import compare_variants

with workflow_job(snakemake):
    inputs, outputs = snakemake.input, snakemake.output
    study, changed = (
        pd.concat([read_table(file, "outcomes")[0] for file in files], ignore_index=True)
        for files in (inputs.study, inputs.variants)
    )
    variants = dict(list(changed.groupby("variant", sort=False)))
    table = compare_variants(study[study["variant"] == ""], variants)
    write_csv(outputs.table, table)
    write_text(outputs.answer, filled(variants_text(table)) + "\n")
    figure = sign(draw(comparison, table), catalogs_in(table), table["quick"].any())
    save(figure, outputs.figure, snakemake.params.dpi)
