"""Copy a study's rules from the jobs that trained them into one folder."""

from pathlib import Path

from gprl.core.storage import atomic, write_json
from gprl.plan.jobs import files_by_rule, workflow_job
from gprl.studies.rule_table import RuleRow
from gprl.training.generation import generation_path

with workflow_job(snakemake):
    rows = list(map(RuleRow.from_description, snakemake.params.rows))
    files = files_by_rule(rows, snakemake.input.rules, snakemake.input.batches)
    originals = [each for file in files.values() for each in (file, generation_path(file))]
    for original, copy in zip(originals, snakemake.output.copies, strict=True):
        with atomic(copy) as scratch:
            scratch.write_bytes(Path(original).read_bytes())
    write_json(snakemake.output.sources, "collected", {"rules": files})
