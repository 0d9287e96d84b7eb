# Stage 3: the information index of each frame, with its gradients and time derivatives.


rule compute_index:
    input:
        epochs=EPOCHS,
        changed=if_changed("compute_index"),
    output:
        index_file=f"{DATA}/index/{{index}}.parquet",
    log:
        f"{DATA}/logs/compute_index/{{index}}.log",
    benchmark:
        f"{DATA}/benchmarks/compute_index/{{index}}.tsv"
    conda:
        ENV
    resources:
        mem_mb=lambda wildcards, attempt: needs.index_memory_mb(INDEXES[wildcards.index], attempt),
        runtime=lambda wildcards, attempt: needs.index_minutes(INDEXES[wildcards.index], attempt),
    params:
        recipe=lambda wildcards: INDEXES[wildcards.index].describe(),
        code=code_of("compute_index.py"),
    script:
        "../scripts/compute_index.py"
