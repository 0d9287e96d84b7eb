# Stage 6: feasibility tests of stored rules, and the fields behind the paper's figures.


rule apply_rule:
    input:
        rule_file=lambda wildcards: rule_file(wildcards.experiment),
        index_file=lambda wildcards: index_file(case_of(wildcards)),
        epochs=EPOCHS,
    output:
        cells=f"{RUN}/predictions/{{experiment}}/{{case}}.parquet",
        summary=f"{RUN}/predictions/{{experiment}}/{{case}}.json",
    log:
        f"{RUN}/logs/apply_rule/{{experiment}}/{{case}}.log",
    benchmark:
        f"{RUN}/benchmarks/apply_rule/{{experiment}}/{{case}}.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=lambda wildcards, attempt: needs.index_memory_mb(case_of(wildcards), attempt),
        runtime=growing(10),
    params:
        task=lambda wildcards: experiment_of(wildcards).test_settings,
        code=RULE_CODE + code("evaluation/prediction.py"),
    script:
        "../scripts/apply_rule.py"


rule study_index:
    """The index and the energy over the whole region, for Figs. 2 and S2 to S12."""
    input:
        epochs=EPOCHS,
    output:
        study=f"{RUN}/studies/{{study}}.parquet",
    log:
        f"{RUN}/logs/study_index/{{study}}.log",
    benchmark:
        f"{RUN}/benchmarks/study_index/{{study}}.tsv"
    wildcard_constraints:
        study="overview|example",
    conda:
        ENV
    resources:
        mem_mb=growing(2000),
        runtime=growing(15),
    params:
        settings=products.study_settings(plan),
        code=INDEX_CODE + RULE_CODE + code("evaluation/study.py", "evaluation/overview.py"),
    script:
        "../scripts/study_index.py"


rule study_published_rule:
    """Table S2 step by step, on the frame that it was trained on and the one it was tested on."""
    input:
        south=lambda wildcards: index_file(plan.experiments[PUBLISHED].cases[products.SOUTH]),
        north=lambda wildcards: index_file(plan.experiments[PUBLISHED].cases[products.NORTH]),
        epochs=EPOCHS,
    output:
        study=f"{RUN}/studies/anatomy.parquet",
    log:
        f"{RUN}/logs/study_published_rule.log",
    benchmark:
        f"{RUN}/benchmarks/study_published_rule.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=growing(1500),
        runtime=growing(10),
    params:
        task=lambda wildcards: plan.experiments[PUBLISHED].test_settings,
        code=RULE_CODE
        + code("evaluation/study.py", "evaluation/anatomy.py", "evaluation/prediction.py"),
    script:
        "../scripts/study_published_rule.py"
