# The optional target `frames`: training per epoch frame, for a run of months.
#
# Each month's rule is kept in a folder beside the job's output. It is no output itself, so that it
# outlives a failed job.

FRAMES = f"{RUN}/frames"
FRAMES_FILES = {
    f"{FRAMES}/{name}": f"results/frames/{name}"
    for name in ("frames.png", "frames.pdf", "months.csv", "summary.csv")
}


rule train_series:
    input:
        catalog=f"{DATA}/catalog.parquet",
        changed=if_changed("train_series"),
    output:
        months=f"{FRAMES}/{{experiment}}.parquet",
    log:
        f"{RUN}/logs/train_series/{{experiment}}.log",
    benchmark:
        f"{RUN}/benchmarks/train_series/{{experiment}}.tsv"
    conda:
        ENV
    resources:
        mem_mb=lambda wildcards, attempt: 1000
        + needs.rank_memory_mb(series_of(wildcards).first, attempt),
        runtime=lambda wildcards, attempt: needs.series_minutes(series_of(wildcards), attempt),
    params:
        series=lambda wildcards: series_of(wildcards).describe(),
        code=code_of("train_series.py"),
    script:
        "../scripts/train_series.py"


rule compare_series:
    input:
        series=lambda wildcards: [f"{FRAMES}/{name}.parquet" for name in plan.all_series],
        changed=if_changed("compare_series"),
    output:
        png=f"{FRAMES}/frames.png",
        pdf=f"{FRAMES}/frames.pdf",
        months=f"{FRAMES}/months.csv",
        summary=f"{FRAMES}/summary.csv",
    log:
        f"{RUN}/logs/compare_series.log",
    benchmark:
        f"{RUN}/benchmarks/compare_series.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        dpi=config["figures"]["dpi"],
        code=code_of("compare_series.py"),
    script:
        "../scripts/compare_series.py"


rule frames:
    """The tables and the figure in results/frames/."""
    input:
        originals=list(FRAMES_FILES),
        changed=if_copies_differ(FRAMES_FILES, FRAMES_FILES.values()),
    output:
        list(FRAMES_FILES.values()),
    log:
        "results/logs/frames.log",
    benchmark:
        "results/logs/frames.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=200,
        runtime=5,
    script:
        "../scripts/publish.py"
