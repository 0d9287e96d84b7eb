# Stage 2: the catalog in calendar months.


rule split_epochs:
    """Write a Parquet file for each month, such as epochs/2019-07.parquet, all in one job."""
    input:
        catalog="results/runs/{catalog}/catalog.parquet",
    output:
        epochs=directory("results/runs/{catalog}/epochs"),
    log:
        "results/runs/{catalog}/logs/split_epochs.log",
    priority: FIRST
    localrule: True
    conda:
        ENV
    params:
        code=code_of("split_epochs.py"),
    script:
        "../scripts/split_epochs.py"
