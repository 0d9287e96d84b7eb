# The optional target `skill`: every month forecast from earlier months, and scored against ETAS.

from gprl.plan.skill import scored_rules, skill_settings
from gprl.skill.settings import SKILL_FIGURES

SKILL = f"{RUN}/skill"
SKILL_SPLIT = ("box", "threshold", "smallest_magnitude", "test_starts", "test_end")


rule forecast_rates:
    """Fit the rate rule, ETAS and the baselines, and forecast every test month."""
    input:
        catalog=catalog_file(plan.catalog),
        changed=if_changed("forecast_rates"),
    output:
        forecasts=f"{SKILL}/rates.parquet",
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
        settings=lambda wildcards: skill_settings(plan, *SKILL_SPLIT, "seed"),
        code=code_of("forecast_rates.py"),
    script:
        "../scripts/forecast_rates.py"


rule forecast_magnitudes:
    """Apply the magnitude rules to every month, and calibrate them into rates."""
    input:
        catalog=catalog_file(plan.catalog),
        rules=lambda wildcards: [
            rule_file(plan.experiments[name])
            for name, rule in scored_rules(plan).items()
            if rule["source"] != PUBLISHED
        ],
        changed=if_changed("forecast_magnitudes"),
    output:
        forecasts=f"{SKILL}/magnitudes.parquet",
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
        settings=lambda wildcards: skill_settings(plan, *SKILL_SPLIT, "rules", "rule_depths_km"),
        rules=lambda wildcards: scored_rules(plan),
        code=code_of("forecast_magnitudes.py"),
    script:
        "../scripts/forecast_magnitudes.py"


rule score_forecasts:
    input:
        catalog=catalog_file(plan.catalog),
        rates=rules.forecast_rates.output.forecasts,
        magnitudes=rules.forecast_magnitudes.output.forecasts,
        changed=if_changed("score_forecasts"),
    output:
        results=f"{SKILL}/results.json",
        scores=f"{SKILL}/scores.csv",
        forecasts=directory(f"{SKILL}/forecasts"),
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
        settings=lambda wildcards: skill_settings(plan),
        rules=lambda wildcards: scored_rules(plan),
        quick=config["quick"],
        code=code_of("score_forecasts.py"),
    script:
        "../scripts/score_forecasts.py"


rule write_skill_report:
    input:
        results=rules.score_forecasts.output.results,
        changed=if_changed("write_skill_report"),
    output:
        page=f"{SKILL}/report.html",
        figures=[f"{SKILL}/figures/{name}.png" for name in SKILL_FIGURES],
    log:
        f"{RUN}/logs/write_skill_report.log",
    benchmark:
        f"{RUN}/benchmarks/write_skill_report.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        dpi=config["figures"]["dpi"],
        code=code_of("write_skill_report.py"),
    script:
        "../scripts/write_skill_report.py"
