# Stage 3: the information index of each frame, with its gradients and time derivatives.


rule compute_index:
    input:
        epochs=EPOCHS,
    output:
        index_file=f"{DATA}/index/{{frame}}.parquet",
    log:
        f"{DATA}/logs/compute_index/{{frame}}.log",
    benchmark:
        f"{DATA}/benchmarks/compute_index/{{frame}}.tsv"
    conda:
        ENV
    resources:
        mem_mb=lambda wildcards, attempt: needs.index_memory_mb(
            plan.cases[wildcards.frame], attempt
        ),
        runtime=lambda wildcards, attempt: needs.index_minutes(plan.cases[wildcards.frame], attempt),
    params:
        case=lambda wildcards: plan.cases[wildcards.frame].describe(),
        code=INDEX_CODE,
    script:
        "../scripts/compute_index.py"
