# Stage 3: the information index of each frame, with its gradients and time derivatives.


rule compute_index:
    input:
        epochs=f"{ANY_DATA}/epochs",
        changed=if_changed("compute_index"),
    output:
        index_file=f"{ANY_DATA}/index/{{index}}.parquet",
    log:
        f"{ANY_DATA}/logs/compute_index/{{index}}.log",
    benchmark:
        f"{ANY_DATA}/benchmarks/compute_index/{{index}}.tsv"
    conda:
        ENV
    resources:
        mem_mb=growing(needs.index_memory_mb, lambda wildcards: INDEXES[wildcards.index]),
        runtime=growing(needs.index_minutes, lambda wildcards: INDEXES[wildcards.index]),
    params:
        recipe=lambda wildcards: INDEXES[wildcards.index].index_recipe,
        code=code_of("compute_index.py"),
    script:
        "../scripts/compute_index.py"
