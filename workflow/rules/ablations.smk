# The optional target `ablations`: the paper's comparative studies, each with several seeds.

VARIANTS = [variant["name"] for variant in config["ablations"]["variants"]]
ABLATIONS = f"{RUN}/ablations"
ABLATION_FILES = {
    f"{ABLATIONS}/ablations.{kind}": f"results/ablations/ablations.{kind}"
    for kind in ("csv", "png", "pdf")
}


rule train_variant:
    input:
        indexes=lambda wildcards: [
            index_file(named) for named in plan.variant(wildcards.variant).frames.values()
        ],
        epochs=EPOCHS,
        changed=if_changed("train_variant"),
    output:
        runs=f"{ABLATIONS}/variants/{{variant}}.json",
    log:
        f"{RUN}/logs/train_variant/{{variant}}.log",
    benchmark:
        f"{RUN}/benchmarks/train_variant/{{variant}}.tsv"
    conda:
        ENV
    resources:
        mem_mb=lambda wildcards, attempt: needs.rank_memory_mb(
            plan.variant(wildcards.variant), attempt
        ),
        runtime=lambda wildcards, attempt: 2
        * len(config["ablations"]["seeds"])
        * needs.training_minutes(plan.variant(wildcards.variant), attempt),
    params:
        setup=lambda wildcards: asdict(plan.variant(wildcards.variant).setup),
        frames=lambda wildcards: list(plan.variant(wildcards.variant).frames),
        seeds=config["ablations"]["seeds"],
        code=code_of("train_variant.py"),
    script:
        "../scripts/train_variant.py"


rule compare_variants:
    input:
        variants=[f"{ABLATIONS}/variants/{name}.json" for name in VARIANTS],
        changed=if_changed("compare_variants"),
    output:
        png=f"{ABLATIONS}/ablations.png",
        table=f"{ABLATIONS}/ablations.csv",
        pdf=f"{ABLATIONS}/ablations.pdf",
    log:
        f"{RUN}/logs/compare_variants.log",
    benchmark:
        f"{RUN}/benchmarks/compare_variants.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        dpi=config["figures"]["dpi"],
        code=code_of("compare_variants.py"),
    script:
        "../scripts/compare_variants.py"


rule ablations:
    """The table and the figure in results/ablations/."""
    input:
        originals=list(ABLATION_FILES),
        changed=if_copies_differ(ABLATION_FILES, ABLATION_FILES.values()),
    output:
        list(ABLATION_FILES.values()),
    log:
        "results/logs/ablations.log",
    benchmark:
        "results/logs/ablations.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=200,
        runtime=5,
    script:
        "../scripts/publish.py"
