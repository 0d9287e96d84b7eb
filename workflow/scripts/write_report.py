"""Write the report as one self-contained page, and its abstract and answers as plain text."""

import json
from dataclasses import asdict
from pathlib import Path

from gprl.core.storage import write_json, write_text
from gprl.figures.entry import pictures_for_page
from gprl.plan.jobs import workflow_job
from gprl.report.abstract import LeadExperiment
from gprl.report.reproduction import RunFiles, write_report
from gprl.studies.verdicts import read_verdicts

with workflow_job(snakemake):
    inputs, params, outputs = snakemake.input, snakemake.params, snakemake.output
    verdicts, config = read_verdicts(inputs.verdicts), json.loads(params.config)
    files = RunFiles(
        catalog_summary=inputs.catalog,
        evidence=inputs.evidence,
        claims=inputs.claims,
        scores=inputs.scores,
        month_maps=inputs.maps or None,
        tables=inputs.tables,
        pictures=pictures_for_page(params.figures, inputs.figures),
        rules=dict(zip(params.experiments, inputs.rules, strict=True)),
        explanation=inputs.explanation or None,
        earthquakes=inputs.earthquakes or None,
        example=inputs.example,
    )
    lead = LeadExperiment(**params.lead)
    report = write_report(outputs.page, verdicts, files, lead, config, params.own_setups)
    for name in ("answers", "abstract", "methods"):
        if outputs[name]:
            write_text(outputs[name], getattr(report, name))
    about = {"catalog": asdict(verdicts.catalog), "quick": config["quick"], "rules": params.trained}
    write_json(outputs.run, "run", {**about, "folder": str(Path(inputs.verdicts).parent)})
