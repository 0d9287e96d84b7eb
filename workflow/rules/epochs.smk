# Stage 2: one Parquet file for each month, all written by one job.


rule split_epochs:
    input:
        catalog=f"{ANY_DATA}/catalog.parquet",
        changed=if_changed("split_epochs"),
    output:
        epochs=directory(f"{ANY_DATA}/epochs"),
    log:
        f"{ANY_DATA}/logs/split_epochs.log",
    benchmark:
        f"{ANY_DATA}/benchmarks/split_epochs.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=growing(1500),
        runtime=growing(10),
    params:
        code=code_of("split_epochs.py"),
    script:
        "../scripts/split_epochs.py"
