"""Write the report as one self-contained page, and its abstract and answers as plain text."""

import json
from dataclasses import asdict
from pathlib import Path

from gprl.core.storage import write_json, write_text
from gprl.plan.jobs import workflow_job
from gprl.report.abstract import LeadExperiment
from gprl.report.reproduction import RunFiles, write_report
from gprl.report.run_verdicts import read_verdicts

with workflow_job(snakemake):
    inputs, params, outputs = snakemake.input, snakemake.params, snakemake.output
    verdicts, config = read_verdicts(inputs.verdicts), json.loads(params.config)
    pictures = zip(params.figures.items(), inputs.figures, strict=True)
    files = RunFiles(
        catalog_summary=inputs.catalog,
        evidence=inputs.evidence,
        claims=inputs.claims,
        scores=inputs.scores,
        month_maps=inputs.maps or None,
        tables=inputs.tables,
        pictures={name: {**entry, "png": png} for (name, entry), png in pictures},
        rules=dict(zip(params.experiments, inputs.rules, strict=True)),
    )
    report = write_report(outputs.page, verdicts, files, LeadExperiment(**params.lead), config)
    write_text(outputs.answers, report.answers)
    write_text(outputs.abstract, report.abstract)
    about = {"catalog": asdict(verdicts.catalog), "quick": config["quick"], "rules": params.trained}
    write_json(outputs.run, "run", {**about, "folder": str(Path(inputs.verdicts).parent)})
