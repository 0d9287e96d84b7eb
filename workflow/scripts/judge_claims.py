"""Measure the paper's claims, and tabulate every rule's scores."""

from pathlib import Path

from gprl.catalog.info import CatalogInfo
from gprl.errors import reporting
from gprl.evaluation.claims import claims_table
from gprl.evaluation.scores import scores_table
from gprl.evaluation.study import read_study
from gprl.storage import read_json, write_csv

with reporting(snakemake.log[0]):
    catalog = CatalogInfo(**read_json(snakemake.input.catalog, "catalog_summary")["catalog"])
    tests = {
        key: read_json(path, "summary") | role
        for (key, role), path in zip(
            snakemake.params.predictions.items(), snakemake.input.predictions, strict=True
        )
    }
    studies = {Path(path).stem: read_study(path).facts for path in snakemake.input.studies}
    write_csv(snakemake.output.claims, claims_table(tests, studies, catalog))
    write_csv(snakemake.output.scores, scores_table(tests, catalog))
