"""Apply the magnitude rules to every month, and calibrate them into rates."""

from gprl.catalog.model import read_catalog
from gprl.forecasting.forecasts import write_forecasts
from gprl.forecasting.settings import SkillSettings
from gprl.forecasting.walk_forward import forecast_magnitudes
from gprl.plan.jobs import workflow_job
from gprl.rule.files import load_rule, with_settings

with workflow_job(snakemake):
    settings = SkillSettings.from_mapping(snakemake.params.settings)
    planned = snakemake.params.rules
    rules = {
        name: with_settings(load_rule(file), planned[name]["settings"])
        for name, file in zip(planned, snakemake.input.rules, strict=True)
    }
    forecasts = forecast_magnitudes(read_catalog(snakemake.input.catalog), settings, rules)
    write_forecasts(snakemake.output.forecasts, forecasts)
