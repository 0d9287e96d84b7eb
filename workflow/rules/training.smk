# Stage 5: the genetic algorithm on one epoch frame, as an MPI job.
#
# Locally it takes one rank for each core. A cluster profile sets `mpi`, `tasks` and one thread a
# rank. The checkpoint beside the rule is no output, so that it outlives a failed job.

PYTHON = python_command(IN_CONDA)


rule train_rule:
    input:
        index_file=lambda wildcards: index_file(experiment_of(wildcards).train),
        epochs=EPOCHS,
        prior=prior_file,
        changed=if_changed("train_rule"),
    output:
        rule_file=f"{RUN}/rules/{{experiment}}.json",
        generation=f"{RUN}/rules/{{experiment}}.generation.parquet",
    log:
        f"{RUN}/logs/train_rule/{{experiment}}.log",
    benchmark:
        f"{RUN}/benchmarks/train_rule/{{experiment}}.tsv"
    conda:
        ENV
    threads: lambda wildcards: needs.local_ranks(experiment_of(wildcards))
    resources:
        mpi="mpiexec",
        python=PYTHON,  # in `params`, a moved environment would count as a changed job
        tasks=lambda wildcards, threads: threads,
        mem_mb_per_cpu=lambda wildcards, attempt: needs.rank_memory_mb(
            experiment_of(wildcards), attempt
        ),
        runtime=lambda wildcards, attempt: needs.training_minutes(experiment_of(wildcards), attempt),
    params:
        setup=lambda wildcards: json.dumps(asdict(experiment_of(wildcards).setup)),
        code=lambda wildcards: code_digest(PACKAGE / "training/job.py"),
    shell:
        "OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 NUMBA_NUM_THREADS=1"
        " {resources.mpi} -n {resources.tasks} {resources.python} -m gprl.training.job"
        " --ranks {resources.tasks} --index {input.index_file:q} --epochs {input.epochs:q}"
        " --setup {params.setup:q} --prior {input.prior:q} --output {output.rule_file:q}"
        " --code {params.code} --log {log:q} </dev/null"
