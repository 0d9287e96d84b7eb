"""Draw the fair tests at their extended size, and put them into words."""

from pathlib import Path

from gprl.core.storage import read_json, write_text
from gprl.figures.draw import draw_entry
from gprl.figures.entry import FigureEntry
from gprl.figures.style import save
from gprl.plan.jobs import workflow_job
from gprl.report.expected import write_world_rules
from gprl.report.plain_text import evidence_text
from gprl.studies.evidence.table import read_evidence, rows_of

with workflow_job(snakemake):
    inputs, params, outputs = snakemake.input, snakemake.params, snakemake.output
    table, warnings = read_evidence(inputs.evidence), read_json(inputs.warnings, "warnings")
    write_text(outputs.answers, evidence_text(table, warnings["warnings"]))
    if outputs.world_rules:
        files = inputs.world_rules or read_json(inputs.world_batch[0], "batch")["rules"].values()
        write_world_rules(outputs.world_rules, {Path(file).stem: file for file in files})
    for name, entry in params.figures.items():
        shown = rows_of(table, entry["options"].get("experiment", name))
        figure = draw_entry(FigureEntry(**entry), shown["catalog"].unique())
        save(figure, [path for path in outputs.figures if Path(path).stem == name], params.dpi)
