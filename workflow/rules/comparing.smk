# Stage 6: from outcomes and scores to answers.


rule compare_rules:
    """Decide the verdict: do the rules know where earthquakes strike, and when?

    Their rivals are a random zone, maps of past earthquakes, and their own alarms of a year before.
    `controls` has the same test for each experiment and its further seeds, outside any fair test.
    """
    input:
        fair_tests=fair_test_outcomes,
        controls=control_outcomes,
    output:
        warnings=f"{RUN}/comparisons/{{study}}/warnings.json",
        evidence=f"{RUN}/comparisons/{{study}}/evidence.csv",
        earthquakes=f"{RUN}/comparisons/{{study}}/world_earthquakes.csv",
    log:
        f"{RUN}/logs/compare_rules/{{study}}.log",
    priority: EARLY
    localrule: True
    conda:
        ENV
    params:
        code=code_of("compare_rules.py"),
    script:
        "../scripts/compare_rules.py"


rule judge_claims:
    """Write the run's final evidence.csv from compare_rules' one, and judge the paper's claims.

    Stored results join here, marked as such, for the tests that take too long for the default run.
    """
    input:
        predictions=[
            f"{RUN}/predictions/{name}/{frame}.json"
            for name, row in plan.experiments.items()
            for frame in row.frames
        ],
        figure_data=expand(
            f"{RUN}/figure_data/{{name}}.parquet",
            name=["overview", "published_rule"] if plan.is_papers("published") else [],
        ),
        scores=on_demand(results_of, "seeds", "scores"),
        controls=on_demand(results_of, "seeds", "outcomes"),
        evidence=f"{RUN}/comparisons/default/evidence.csv",
        warnings=f"{RUN}/comparisons/default/warnings.json",
        catalog=f"{DATA}/catalog_summary.json",
        stored=[packaged("expected/all_magnitudes.json"), packaged("expected/bundled.json")],
    output:
        verdicts=f"{RUN}/verdicts.json",
        claims=report(f"{RUN}/claims.csv", caption="../captions/claims.rst", category="Results"),
        scores=report(f"{RUN}/scores.csv", caption="../captions/scores.rst", category="Results"),
        evidence=report(
            f"{RUN}/evidence.csv", caption="../captions/evidence.rst", category="Results"
        ),
        controls=multiext(f"{RUN}/controls", ".json", ".csv") if plan.controlled else [],
        for_report=f"{RUN}/evidence_for_report.csv",
    log:
        f"{RUN}/logs/judge_claims.log",
    priority: EARLY
    localrule: True
    conda:
        ENV
    params:
        tests=products.planned_tests(plan),
        stored=plan.presets.stored_tests,
        code=code_of("judge_claims.py"),
    script:
        "../scripts/judge_claims.py"


rule compare_ablations:
    """Compare changed forms of the rule, and judge the paper's claims on them."""
    input:
        scores=on_demand(results_of, "ablations", "scores"),
        catalog=ablation_catalog,
    output:
        figure=multiext(f"{RUN}/ablations/ablations", ".png", ".pdf"),
        table=f"{RUN}/ablations/ablations.csv",
        claims=f"{RUN}/ablations/claims.csv",
    log:
        f"{RUN}/logs/compare_ablations.log",
    localrule: True
    conda:
        ENV
    params:
        departures=products.departures_of(plan, config["ablations"]["base"]),
        dpi=DPI,
        code=code_of("compare_ablations.py"),
    script:
        "../scripts/compare_ablations.py"


rule compare_variants:
    """Decide whether each of a user's variants does better than their study's own rules."""
    input:
        study=own_outcomes,
        variants=on_demand(results_of, "variants", "outcomes"),
    output:
        figure=multiext(f"{RUN}/ablations/comparison", ".png", ".pdf"),
        table=f"{RUN}/ablations/comparison.csv",
        answer=f"{RUN}/ablations/answer.txt",
    log:
        f"{RUN}/logs/compare_variants.log",
    localrule: True
    conda:
        ENV
    params:
        dpi=DPI,
        code=code_of("compare_variants.py"),
    script:
        "../scripts/compare_variants.py"


rule compare_frames:
    """Compare training anew in every month with training once, and with naive forecasts."""
    input:
        scores=on_demand(results_of, "frames", "scores"),
    output:
        figure=multiext(f"{RUN}/frames/frames", ".png", ".pdf"),
        months=f"{RUN}/frames/months.csv",
        summary=f"{RUN}/frames/summary.csv",
    log:
        f"{RUN}/logs/compare_frames.log",
    localrule: True
    conda:
        ENV
    params:
        dpi=DPI,
        code=code_of("compare_frames.py"),
    script:
        "../scripts/compare_frames.py"
