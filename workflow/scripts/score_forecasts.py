"""Score every model on every test period, and export the forecasts."""

from gprl.catalog.model import read_catalog
from gprl.core.storage import write_csv, write_json
from gprl.plan.jobs import workflow_job
from gprl.skill.forecasts import export_forecasts, read_forecasts
from gprl.skill.scoring.results import all_rates, evaluate, score_table
from gprl.skill.settings import SkillSettings

with workflow_job(snakemake):
    settings = SkillSettings.from_mapping(snakemake.params.settings)
    catalog = read_catalog(snakemake.input.catalog)
    rates, magnitudes = map(read_forecasts, (snakemake.input.rates, snakemake.input.magnitudes))
    rules = snakemake.params.rules
    quick = snakemake.params.quick or any(rule["quick"] for rule in rules.values())
    export_forecasts(snakemake.output.forecasts, all_rates(rates, magnitudes), settings)
    trained_on = {name: rule["trained_on"] for name, rule in rules.items()}
    results = evaluate(catalog, settings, rates, magnitudes, trained_on)
    write_json(snakemake.output.results, "skill", {**results, "quick": quick})
    write_csv(snakemake.output.scores, score_table(results, catalog.info.label, quick))
