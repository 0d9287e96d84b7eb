"""Fit the rate models before the test periods, and forecast every test month."""

from gprl.catalog.model import read_catalog
from gprl.forecasting.forecasts import write_forecasts
from gprl.forecasting.settings import SkillSettings
from gprl.forecasting.walk_forward import forecast_rates
from gprl.plan.jobs import workflow_job

with workflow_job(snakemake):
    settings = SkillSettings.from_mapping(snakemake.params.settings)
    forecasts = forecast_rates(read_catalog(snakemake.input.catalog), settings)
    write_forecasts(snakemake.output.forecasts, forecasts)
