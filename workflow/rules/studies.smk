# Many rules at once: one table of scores for each study, and the comparisons made from it.


rule score_rules:
    """Score a study's rules on their months, for one catalog. `seeds` includes the controls.

    It builds the indexes in memory, each from the last month's, as there are hundreds of them.
    """
    input:
        catalog="results/runs/{catalog}/catalog.parquet",
        rules=scored_rules,
        batches=scored_batches,
        fields=fields_of(scored_in),
        kernel=KERNEL,
    output:
        scores=f"{RUN}/scores/{{study}}/{{catalog}}.parquet",
        outcomes=f"{RUN}/outcomes/{{study}}/{{catalog}}.parquet",
    log:
        f"{RUN}/logs/score_rules/{{study}}/{{catalog}}.log",
    benchmark:
        f"{RUN}/benchmarks/score_rules/{{study}}/{{catalog}}.tsv"
    priority: 15  # the longest job that is left once the rules exist
    conda:
        ENV
    resources:
        mem_mb=growing(needs.scoring_memory_mb, scored_in),
        runtime=growing(needs.scoring_minutes, scored_in),
    params:
        rows=described(scored_in),
        folder=run_folder,
        code=code_of("score_rules.py"),
    script:
        "../scripts/score_rules.py"


rule compare_ablations:
    """Compare changed forms of the rule, and judge the paper's claims on them."""
    input:
        scores=score_tables("ablations"),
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


rule compare_frames:
    """Compare training anew in every month with training once, and with naive forecasts."""
    input:
        scores=score_tables("frames"),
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
