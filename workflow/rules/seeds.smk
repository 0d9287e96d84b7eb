# Experiments repeated with further seeds, and their rules applied to every later month.

CONTROL_PARTS = 2  # stretches of months, which run side by side

with reporting():
    CONTROLLED = {
        file: name for name in plan.controlled for file in [rule_file(name), *seed_files(name)]
    }


rule train_seed:
    input:
        index_file=lambda wildcards: index_file(experiment_of(wildcards).train),
        epochs=EPOCHS,
        prior=prior_file,
        changed=if_changed("train_seed"),
    output:
        rule_file=f"{RUN}/seeds/{{experiment}}/seed_{{seed}}.json",
        generation=f"{RUN}/seeds/{{experiment}}/seed_{{seed}}.generation.parquet",
    log:
        f"{RUN}/logs/train_seed/{{experiment}}/{{seed}}.log",
    benchmark:
        f"{RUN}/benchmarks/train_seed/{{experiment}}/{{seed}}.tsv"
    conda:
        ENV
    resources:
        mem_mb=lambda wildcards, attempt: needs.rank_memory_mb(repeat_of(wildcards), attempt),
        runtime=lambda wildcards, attempt: 2 * needs.training_minutes(repeat_of(wildcards), attempt),
    params:
        setup=lambda wildcards: asdict(repeat_of(wildcards).setup),
        code=code_of("train_seed.py"),
    script:
        "../scripts/train_seed.py"


rule score_seeds:
    input:
        rules=lambda wildcards: seed_files(wildcards.experiment),
        indexes=lambda wildcards: list(map(index_file, experiment_of(wildcards).frames.values())),
        epochs=EPOCHS,
        changed=if_changed("score_seeds"),
    output:
        scores=f"{RUN}/seeds/{{experiment}}.json",
    log:
        f"{RUN}/logs/score_seeds/{{experiment}}.log",
    benchmark:
        f"{RUN}/benchmarks/score_seeds/{{experiment}}.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=growing(1500),
        runtime=growing(10),
    params:
        frames=lambda wildcards: list(experiment_of(wildcards).frames),
        code=code_of("score_seeds.py"),
    script:
        "../scripts/score_seeds.py"


rule apply_controls:
    input:
        rules=list(CONTROLLED),
        catalog=f"{DATA}/catalog.parquet",
        changed=if_changed("apply_controls"),
    output:
        months=f"{RUN}/controls/part_{{part}}.parquet",
    log:
        f"{RUN}/logs/apply_controls/{{part}}.log",
    benchmark:
        f"{RUN}/benchmarks/apply_controls/{{part}}.tsv"
    priority: 1  # the longest jobs that are left once the rules exist
    conda:
        ENV
    resources:
        mem_mb=lambda wildcards, attempt: max(
            needs.controls_memory_mb(plan.experiments[name].train, attempt)
            for name in plan.controlled
        ),
        runtime=growing(30),
    params:
        experiments=list(CONTROLLED.values()),
        parts=CONTROL_PARTS,
        code=code_of("apply_controls.py"),
    script:
        "../scripts/apply_controls.py"


rule summarise_controls:
    input:
        parts=[f"{RUN}/controls/part_{part}.parquet" for part in range(CONTROL_PARTS)],
        changed=if_changed("summarise_controls"),
    output:
        tallies=f"{RUN}/controls.json",
        table=f"{RUN}/controls.csv",
    log:
        f"{RUN}/logs/summarise_controls.log",
    benchmark:
        f"{RUN}/benchmarks/summarise_controls.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        quick=config["quick"],
        code=code_of("summarise_controls.py"),
    script:
        "../scripts/summarise_controls.py"
