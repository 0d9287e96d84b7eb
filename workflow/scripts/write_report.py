"""Write the report as one self-contained page, and its abstract and answers as plain text."""

import json
from pathlib import Path

import pandas as pd

from gprl.core.storage import read_json, write_json, write_text
from gprl.evidence.table import read_evidence
from gprl.plan.jobs import workflow_job
from gprl.report.abstract import Lead, write_abstract
from gprl.report.answers import abstract_text, answers_text, with_stored_answers
from gprl.report.expected import stored_results
from gprl.report.reproduction import RunFiles, write_report
from gprl.rule.files import PUBLISHED

with workflow_job(snakemake):
    inputs, params, outputs = snakemake.input, snakemake.params, snakemake.output
    verdicts, config = read_json(inputs.verdicts, "verdicts"), json.loads(params.config)
    for key in ("findings", "answers"):
        verdicts[key] = with_stored_answers(verdicts[key], stored_results("all_magnitudes"))
    lead, rule_files = Lead(**params.lead), iter(inputs.rules)
    abstract = write_abstract(read_evidence(inputs.evidence), lead, config["quick"])
    pairs = zip(inputs.figures, params.figures, strict=True)
    files = RunFiles(
        *(inputs.catalog, inputs.evidence, inputs.claims, inputs.scores, inputs.maps or None),
        inputs.tables,
        {Path(png).stem: {**entry, "png": png} for png, entry in pairs},
        {name: PUBLISHED if own else next(rule_files) for name, own in params.experiments.items()},
    )
    write_report(outputs.page, abstract, verdicts, files, config, is_own=bool(lead.regions))
    answers = [*verdicts["findings"], *([] if lead.regions else verdicts["answers"])]
    label = "; ".join(pd.read_csv(inputs.scores, dtype=str)["catalog"].unique())
    text = answers_text(abstract, answers, verdicts["warnings"], label, config["quick"])
    write_text(outputs.answers, text)
    write_text(outputs.abstract, abstract_text(abstract))
    about = {"catalog": verdicts["catalog"], "quick": config["quick"], "rules": params.trained}
    write_json(outputs.run, "run", {**about, "folder": str(Path(inputs.verdicts).parent)})
