# Stage 6: feasibility tests of stored rules, and the fields behind the paper's figures.


rule apply_rule:
    """An experiment's rule on one of its frames, with every cell kept for the maps."""
    input:
        rule_file=lambda wildcards: rule_file(experiment_of(wildcards)),
        index_file=lambda wildcards: index_file(experiment_of(wildcards), frame_of(wildcards)),
        epochs=lambda wildcards: epochs_of(experiment_of(wildcards)),
        changed=if_changed("apply_rule"),
    output:
        cells=f"{RUN}/predictions/{{experiment}}/{{frame}}.parquet",
        summary=f"{RUN}/predictions/{{experiment}}/{{frame}}.json",
    log:
        f"{RUN}/logs/apply_rule/{{experiment}}/{{frame}}.log",
    benchmark:
        f"{RUN}/benchmarks/apply_rule/{{experiment}}/{{frame}}.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=growing(needs.index_memory_mb, frame_of),
        runtime=growing(10),
    params:
        setup=lambda wildcards: experiment_of(wildcards).test_settings,
        code=code_of("apply_rule.py"),
    script:
        "../scripts/apply_rule.py"


rule compute_illustrations:
    """The index and the energy over the whole region, for Figs. 2 and S2 to S12."""
    input:
        epochs=EPOCHS,
        changed=if_changed("compute_illustrations"),
    output:
        data=f"{RUN}/figure_data/{{illustration}}.parquet",
    log:
        f"{RUN}/logs/compute_illustrations/{{illustration}}.log",
    benchmark:
        f"{RUN}/benchmarks/compute_illustrations/{{illustration}}.tsv"
    wildcard_constraints:
        illustration="overview|example",
    conda:
        ENV
    resources:
        mem_mb=growing(2000),
        runtime=growing(15),
    params:
        settings=products.illustration_settings(plan),
        code=code_of("compute_illustrations.py"),
    script:
        "../scripts/compute_illustrations.py"


rule trace_published_rule:
    """Table S2 step by step, on the frame that it was trained on and the one it was tested on."""
    input:
        south=lambda wildcards: published_index(paper.SOUTH),
        north=lambda wildcards: published_index(paper.NORTH),
        epochs=EPOCHS,
        changed=if_changed("trace_published_rule"),
    output:
        data=f"{RUN}/figure_data/published_rule.parquet",
    log:
        f"{RUN}/logs/trace_published_rule.log",
    benchmark:
        f"{RUN}/benchmarks/trace_published_rule.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=growing(1500),
        runtime=growing(10),
    params:
        setup=lambda wildcards: plan.experiments[PUBLISHED].test_settings,
        code=code_of("trace_published_rule.py"),
    script:
        "../scripts/trace_published_rule.py"
