"""Draw the skill figures, and write them into one self-contained page."""

from pathlib import Path

from gprl.core.storage import read_json
from gprl.figures.skill import save_figures
from gprl.plan.jobs import workflow_job
from gprl.report.skill import write_skill_page

with workflow_job(snakemake):
    results = read_json(snakemake.input.results, "skill")
    figures = {Path(path).stem: path for path in snakemake.output.figures}
    charts = save_figures(results, figures, snakemake.params.dpi)
    write_skill_page(snakemake.output.page, results, charts)
