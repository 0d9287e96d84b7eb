# Stage 3: past earthquakes, smoothed in space and time.


rule compute_index:
    """The information index of one frame, with its gradients and time derivatives.

    `index` is the frame and a digest of the settings, as in large_1992-04_1a2b3c.
    """
    input:
        epochs="results/runs/{catalog}/epochs",
    output:
        index_file="results/runs/{catalog}/index/{index}.parquet",
    log:
        "results/runs/{catalog}/logs/compute_index/{index}.log",
    benchmark:
        "results/runs/{catalog}/benchmarks/compute_index/{index}.tsv"
    priority: index_priority
    conda:
        ENV
    resources:
        mem_mb=growing(needs.index_memory_mb, index_of),
        runtime=growing(needs.index_minutes, index_of),
    params:
        recipe=index_recipe,
        code=code_of("compute_index.py"),
    script:
        "../scripts/compute_index.py"
