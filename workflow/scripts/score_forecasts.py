"""Score every model on every test period, and export the forecasts."""

from gprl.catalog.model import read_catalog
from gprl.core.storage import write_csv, write_json
from gprl.forecasting.forecasts import export_forecasts, read_forecasts
from gprl.forecasting.scoring.results import all_rates, score_forecasts, skill_table
from gprl.forecasting.settings import SkillSettings
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    settings, rules = SkillSettings.from_mapping(snakemake.params.settings), snakemake.params.rules
    catalog = read_catalog(snakemake.input.catalog)
    rates, magnitudes = map(read_forecasts, (snakemake.input.rates, snakemake.input.magnitudes))
    quick = snakemake.params.quick or any(rule["quick"] for rule in rules.values())
    trained_on = {name: rule["trained_on"] for name, rule in rules.items()}
    results = score_forecasts(catalog, settings, rates, magnitudes, trained_on, quick)
    export_forecasts(snakemake.output.forecasts, all_rates(rates, magnitudes), settings)
    write_json(snakemake.output.results, "skill", results)
    write_csv(snakemake.output.scores, skill_table(results))
