# The optional target `skill`: every month forecast from earlier months, and scored against ETAS.

from gprl.forecasting.settings import SKILL_FIGURES

# The settings that every forecast depends on. A change of any other reruns less.
SPLIT = ("box", "threshold", "smallest_magnitude", "test_starts", "test_end")


rule forecast_rates:
    """Fit the rate rule, ETAS and the baselines, and forecast every test month."""
    input:
        catalog=f"{DATA}/catalog.parquet",
        rate_rule=packaged("rate_rule.json"),
    output:
        forecasts=f"{RUN}/skill/rates.parquet",
    log:
        f"{RUN}/logs/forecast_rates.log",
    benchmark:
        f"{RUN}/benchmarks/forecast_rates.tsv"
    conda:
        ENV
    resources:
        mem_mb=growing(4000),
        runtime=growing(40),
    params:
        settings=on_demand(skill.skill_settings, plan, *SPLIT, "seed"),
        code=code_of("forecast_rates.py"),
    script:
        "../scripts/forecast_rates.py"


rule forecast_magnitudes:
    """Apply the magnitude rules to every month, and calibrate them into rates.

    It builds the indexes in memory, each from the last month's, as there are hundreds of them.
    """
    input:
        catalog=f"{DATA}/catalog.parquet",
        rules=rule_files_of(skill_rows),
        fields=fields_of(skill_rows),
    output:
        forecasts=f"{RUN}/skill/magnitudes.parquet",
    log:
        f"{RUN}/logs/forecast_magnitudes.log",
    benchmark:
        f"{RUN}/benchmarks/forecast_magnitudes.tsv"
    conda:
        ENV
    resources:
        mem_mb=growing(4000),
        runtime=growing(40),
    params:
        settings=on_demand(skill.skill_settings, plan, *SPLIT, "rules", "rule_depths_km"),
        rules=on_demand(skill.scored_rules, plan),
        code=code_of("forecast_magnitudes.py"),
    script:
        "../scripts/forecast_magnitudes.py"


rule score_forecasts:
    """Score every model on every test period, and export the forecasts."""
    input:
        catalog=f"{DATA}/catalog.parquet",
        rates=f"{RUN}/skill/rates.parquet",
        magnitudes=f"{RUN}/skill/magnitudes.parquet",
    output:
        results=f"{RUN}/skill/results.json",
        scores=f"{RUN}/skill/scores.csv",
        forecasts=directory(f"{RUN}/skill/forecasts"),
    log:
        f"{RUN}/logs/score_forecasts.log",
    benchmark:
        f"{RUN}/benchmarks/score_forecasts.tsv"
    conda:
        ENV
    resources:
        mem_mb=growing(2000),
        runtime=growing(15),
    params:
        settings=on_demand(skill.skill_settings, plan),
        rules=on_demand(skill.scored_rules, plan),
        quick=config["quick"],
        code=code_of("score_forecasts.py"),
    script:
        "../scripts/score_forecasts.py"


rule write_skill_report:
    """Draw the scores of the forecasts, and write them into one page."""
    input:
        results=f"{RUN}/skill/results.json",
    output:
        page=f"{RUN}/skill/report.html",
        figures=expand(f"{RUN}/skill/figures/{{name}}.png", name=SKILL_FIGURES),
    log:
        f"{RUN}/logs/write_skill_report.log",
    localrule: True
    conda:
        ENV
    params:
        dpi=DPI,
        code=code_of("write_skill_report.py"),
    script:
        "../scripts/write_skill_report.py"
