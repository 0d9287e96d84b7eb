"""Tabulate, draw and put into words the four experiments at their extended size."""

from pathlib import Path

from gprl.core.storage import read_table, write_csv, write_text
from gprl.figures.draw import draw_entry
from gprl.figures.entry import FigureEntry
from gprl.figures.style import save
from gprl.plan.jobs import workflow_job
from gprl.report.plain_text import evidence_text
from gprl.studies.evidence.cases import case_warnings
from gprl.studies.evidence.table import evidence_table, rows_of, with_default_verdicts

with workflow_job(snakemake):
    params, outputs = snakemake.params, snakemake.output
    cases = [read_table(path, "outcomes")[0] for path in snakemake.input.cases]
    table = with_default_verdicts(evidence_table(cases, []), cases, params.default_rules)
    write_csv(outputs.table, table)
    write_text(outputs.answers, evidence_text(table, case_warnings(cases)))
    for name, entry in params.figures.items():
        figure = draw_entry(FigureEntry(**entry), rows_of(table, name)["catalog"].unique())
        save(figure, [path for path in outputs.figures if Path(path).stem == name], params.dpi)
