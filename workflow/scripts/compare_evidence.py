"""Tabulate, draw and put into words the four experiments at their extended size."""

from pathlib import Path

from gprl.core.storage import read_table, write_csv, write_text
from gprl.evidence.cases import case_warnings
from gprl.evidence.findings import agreement, findings
from gprl.evidence.table import evidence_table, with_default_verdicts
from gprl.figures.draw import draw
from gprl.figures.style import save, sign
from gprl.plan.jobs import workflow_job
from gprl.report.answers import findings_text

with workflow_job(snakemake):
    params, outputs = snakemake.params, snakemake.output
    cases = [read_table(path, "outcomes")[0] for path in snakemake.input.cases]
    table = with_default_verdicts(evidence_table(cases, []), cases, params.default_rules)
    write_csv(outputs.table, table)
    found = [*findings(table), agreement(table)]
    write_text(outputs.answers, findings_text(found, case_warnings(cases), "results/evidence"))
    labels = dict(zip(table["experiment"], table["catalog"], strict=True))
    for name, entry in params.figures.items():
        figure = draw(entry["draw"], outputs.table, **entry["options"])
        sign(figure, entry["catalog_label"] or labels[name], entry["quick"])
        save(figure, [path for path in outputs.figures if Path(path).stem == name], params.dpi)
