# Stage 5: every rule meets the earthquakes that it was not trained on.


rule score_rules:
    """Score trained rules month by month: which earthquakes they catch, and which their rivals do.

    A job takes the rules that share a catalog and a test, such as default/own_regions_my_region,
    default/world_stored_1 or seeds/bundled. `outcomes` has a row for each rule and earthquake, and
    `scores` the paper's cost in each month. The monthly indexes are built in memory. A variant
    with a catalog of its own meets the earthquakes of the study's, which is `judged_on`.
    """
    input:
        catalog=catalog_of(scored_rows),
        judged_on=judged_catalog,
        rules=rule_files_of(scored_rows),
        batches=batches_of(scored_rows),
        fields=fields_of(scored_rows),
        kernel=KERNEL,
    output:
        scores=f"{RUN}/scores/{{study}}/{{job}}.parquet",
        outcomes=f"{RUN}/outcomes/{{study}}/{{job}}.parquet",
    log:
        f"{RUN}/logs/score_rules/{{study}}/{{job}}.log",
    benchmark:
        f"{RUN}/benchmarks/score_rules/{{study}}/{{job}}.tsv"
    priority: scoring_priority
    conda:
        ENV
    resources:
        mem_mb=growing(needs.scoring_memory_mb, scored_rows),
        runtime=growing(needs.scoring_minutes, scored_rows),
    params:
        rows=described(scored_rows),
        code=code_of("score_rules.py"),
    script:
        "../scripts/score_rules.py"


rule score_beside_etas:
    """Measure what the paper's three quantities add to ETAS in a region. It involves no alarms."""
    input:
        catalog=catalog_of(scored_rows),
        rule_file=PUBLISHED_RULE,
    output:
        gains=f"{RUN}/gains/{{study}}/{{job}}.parquet",
    log:
        f"{RUN}/logs/score_beside_etas/{{study}}/{{job}}.log",
    priority: LONG
    conda:
        ENV
    resources:
        mem_mb=growing(4000),
        runtime=growing(40),
    params:
        rows=described(scored_rows),
        code=code_of("score_beside_etas.py"),
    script:
        "../scripts/score_beside_etas.py"
