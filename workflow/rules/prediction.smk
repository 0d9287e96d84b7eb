# The paper's feasibility tests, which apply one rule to one frame, and the data behind its figures.


rule apply_rule:
    """Predict one frame, such as large_2010-04, with an experiment's rule, and score that."""
    input:
        rule_file=rule_files_of(experiment_row),
        index_file=frame_index,
        epochs=epochs_of(experiment_row),
        fields=fields_of(experiment_row),
    output:
        cells=f"{RUN}/predictions/{{experiment}}/{{frame}}.parquet",
        summary=f"{RUN}/predictions/{{experiment}}/{{frame}}.json",
    log:
        f"{RUN}/logs/apply_rule/{{experiment}}/{{frame}}.log",
    priority: prediction_priority
    localrule: True
    conda:
        ENV
    params:
        setup=test_settings,
        is_papers=is_papers,
        code=code_of("apply_rule.py"),
    script:
        "../scripts/apply_rule.py"


rule compute_illustrations:
    """Map the index and the energy over the whole region, for Figs. 2, S2 to S8 and S12.

    It builds its indexes in memory, as they are one cell deep and no other job could use them.
    """
    input:
        epochs=f"{DATA}/epochs",
        rule_file=PUBLISHED_RULE,
    output:
        data=f"{RUN}/figure_data/{{illustration}}.parquet",
    log:
        f"{RUN}/logs/compute_illustrations/{{illustration}}.log",
    benchmark:
        f"{RUN}/benchmarks/compute_illustrations/{{illustration}}.tsv"
    wildcard_constraints:
        illustration="overview|example",
    priority: PAPER_FIGURES
    conda:
        ENV
    resources:
        mem_mb=growing(2000),
        runtime=growing(15),
    params:
        settings=on_demand(products.illustration_settings, plan),
        code=code_of("compute_illustrations.py"),
    script:
        "../scripts/compute_illustrations.py"


rule trace_published_rule:
    """Take the paper's published rule apart on its two frames, for Figs. 3, 4 and most from S9."""
    input:
        rule_file=PUBLISHED_RULE,
        south=published_index("south_2019-07"),
        north=published_index("north_2019-07"),
        epochs=f"{DATA}/epochs",
    output:
        data=f"{RUN}/figure_data/published_rule.parquet",
    log:
        f"{RUN}/logs/trace_published_rule.log",
    priority: PAPER_FIGURES
    localrule: True
    conda:
        ENV
    params:
        setup=lambda wildcards: plan.experiments["published"].test_settings,
        code=code_of("trace_published_rule.py"),
    script:
        "../scripts/trace_published_rule.py"
