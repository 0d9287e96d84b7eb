# The table of scores, and the queries on it that the targets `ablations` and `frames` publish.


rule score_rules:
    """A study's rules on their months, for one catalog."""
    input:
        catalog=catalog_file("{catalog}"),
        rules=lambda wildcards: trained_files(scored_in(wildcards)),
        changed=if_changed("score_rules"),
    output:
        scores=f"{RUN}/scores/{{study}}/{{catalog}}.parquet",
        outcomes=f"{RUN}/outcomes/{{study}}/{{catalog}}.parquet",
    log:
        f"{RUN}/logs/score_rules/{{study}}/{{catalog}}.log",
    benchmark:
        f"{RUN}/benchmarks/score_rules/{{study}}/{{catalog}}.tsv"
    priority: 2  # the longest job that is left once the rules exist
    conda:
        ENV
    resources:
        mem_mb=growing(needs.scoring_memory_mb, scored_in),
        runtime=growing(needs.scoring_minutes, scored_in),
    params:
        rows=lambda wildcards: [row.describe() for row in scored_in(wildcards)],
        folder=lambda wildcards: RUN,
        code=code_of("score_rules.py"),
    script:
        "../scripts/score_rules.py"


for study, tables in {
    "ablations": ["ablations", "claims"],
    "frames": ["months", "summary"],
}.items():

    rule:
        name:
            f"compare_{study}"
        input:
            scores=lambda wildcards, study=study: score_tables(study),
            catalog=lambda wildcards, study=study: catalog_summary(plan.scored(study)[0].catalog),
            changed=if_changed(f"compare_{study}"),
        output:
            figure=[f"{RUN}/{study}/{study}.{kind}" for kind in ("png", "pdf")],
            tables=[f"{RUN}/{study}/{table}.csv" for table in tables],
        log:
            f"{RUN}/logs/compare_{study}.log",
        benchmark:
            f"{RUN}/benchmarks/compare_{study}.tsv"
        localrule: True
        conda:
            ENV
        resources:
            mem_mb=growing(1000),
            runtime=growing(10),
        params:
            departures=products.departures(plan, config["ablations"]["base"]),
            dpi=config["figures"]["dpi"],
            code=code_of("compare.py"),
        script:
            "../scripts/compare.py"
