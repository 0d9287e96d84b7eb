"""Write the reproduction report as one self-contained page, and its answers as plain text."""

import json
from pathlib import Path

import pandas as pd

from gprl.core.storage import read_json, write_json, write_text
from gprl.plan.jobs import workflow_job
from gprl.report.answers import answers_text, with_stored_answers
from gprl.report.expected import stored_results
from gprl.report.reproduction import write_report
from gprl.rule.files import PUBLISHED

with workflow_job(snakemake):
    inputs, params, files = snakemake.input, snakemake.params, iter(snakemake.input.rules)
    verdicts, config = read_json(inputs.verdicts, "verdicts"), json.loads(params.config)
    answers = [*verdicts["findings"], *verdicts["answers"]]
    answers = with_stored_answers(answers, stored_results("all_magnitudes"))
    label = "; ".join(pd.read_csv(inputs.scores, dtype=str)["catalog"].unique())
    write_report(
        snakemake.output.page,
        answers=answers,
        warnings=verdicts["warnings"],
        catalog_summary=inputs.catalog,
        catalog_label=label,
        evidence=inputs.evidence,
        claims=inputs.claims,
        scores=inputs.scores,
        tables=inputs.tables,
        figures=list(zip(inputs.figures, params.figures, strict=True)),
        rules={name: PUBLISHED if own else next(files) for name, own in params.experiments.items()},
        config=config,
    )
    text = answers_text(answers, verdicts["warnings"], label, config["quick"])
    write_text(snakemake.output.answers, text)
    about = {"catalog": verdicts["catalog"], "quick": config["quick"], "rules": params.trained}
    write_json(snakemake.output.run, "run", {**about, "folder": str(Path(inputs.verdicts).parent)})
