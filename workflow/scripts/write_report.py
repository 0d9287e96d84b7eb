"""Write the reproduction report as one self-contained page."""

import json

from gprl.errors import reporting
from gprl.report.reproduction import write_report
from gprl.rule.files import PUBLISHED

with reporting(snakemake.log[0]):
    files = iter(snakemake.input.rules)
    experiments = snakemake.params.experiments.items()
    write_report(
        snakemake.output.page,
        catalog_summary=snakemake.input.catalog,
        claims=snakemake.input.claims,
        scores=snakemake.input.scores,
        tables=snakemake.input.tables,
        figures=list(zip(snakemake.input.figures, snakemake.params.figures, strict=True)),
        rules={name: PUBLISHED if published else next(files) for name, published in experiments},
        config=json.loads(snakemake.params.config),
    )
