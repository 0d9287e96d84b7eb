"""Tabulate, draw and put into words the fair tests at their extended size."""

from pathlib import Path

from gprl.core.storage import read_table, write_csv, write_text
from gprl.figures.draw import draw_entry
from gprl.figures.entry import FigureEntry
from gprl.figures.style import save
from gprl.plan.jobs import workflow_job
from gprl.report.expected import write_world_rules
from gprl.report.plain_text import evidence_text
from gprl.studies.evidence.cases import case_warnings
from gprl.studies.evidence.table import evidence_table, rows_of
from gprl.studies.world.earthquakes import earthquake_table
from gprl.studies.world.sets import files_by_tile

with workflow_job(snakemake):
    params, outputs = snakemake.params, snakemake.output
    cases = [read_table(path, "outcomes")[0] for path in snakemake.input.cases]
    table = evidence_table(cases, [])
    write_csv(outputs.table, table)
    write_text(outputs.answers, evidence_text(table, case_warnings(cases)))
    if outputs.earthquakes:
        write_csv(outputs.earthquakes, earthquake_table(cases))
        write_world_rules(outputs.world_rules, files_by_tile(snakemake.input.world_rules))
    for name, entry in params.figures.items():
        shown = rows_of(table, entry["options"].get("experiment", name))
        figure = draw_entry(FigureEntry(**entry), shown["catalog"].unique())
        save(figure, [path for path in outputs.figures if Path(path).stem == name], params.dpi)
