# The world test: 17 rules, each trained in one tile of the globe in 1990 or 1991, and tested on
# every later large earthquake. `make` scores the rules that the package stores. `make evidence`
# first trains three sets: `paper` by train_rule, and `ranked` and `planted` by train_batch.


rule plant_foreshocks:
    """Add made-up foreshocks to the world catalog, to show that the test can say yes."""
    input:
        catalog="results/runs/world/catalog.parquet",
    output:
        catalog="results/runs/world_planted/catalog.parquet",
    log:
        "results/runs/world_planted/logs/plant_foreshocks.log",
    localrule: True
    conda:
        ENV
    params:
        code=code_of("plant_foreshocks.py"),
    script:
        "../scripts/plant_foreshocks.py"


rule score_world:
    """Put a set of rules to the alarm test, in one part of the world's tiles.

    It builds its indexes in memory, as there are thousands and each is used once.
    """
    input:
        catalog=world_catalog,
        rules=world_rules,
        kernel=KERNEL,
    output:
        outcomes=f"{RUN}/outcomes/world/{{rule_set}}/part_{{part}}.parquet",
    log:
        f"{RUN}/logs/score_world/{{rule_set}}/part_{{part}}.log",
    benchmark:
        f"{RUN}/benchmarks/score_world/{{rule_set}}/part_{{part}}.tsv"
    wildcard_constraints:
        rule_set="stored|paper|ranked|planted",
        part=f"[1-{world.PARTS}]",
    priority: 1  # before the drawing, which can fill the wait for the verdicts
    conda:
        ENV
    resources:
        mem_mb=growing(2000),
        runtime=growing(15),
    params:
        code=code_of("score_world.py"),
    script:
        "../scripts/score_world.py"
