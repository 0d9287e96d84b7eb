# Stage 5: the genetic algorithm, for each row of the table of rules.


rule train_rule:
    """One full-size search, as an MPI job.

    Locally it takes one rank for each core. A cluster profile sets `mpi`, `tasks` and one thread a
    rank. The checkpoint beside the rule is no output, so that it outlives a failed job.
    """
    input:
        index_file=lambda wildcards: index_file(row_of(wildcards), row_of(wildcards).train),
        epochs=lambda wildcards: epochs_of(row_of(wildcards)),
        prior=lambda wildcards: priors_of([row_of(wildcards)]),
        changed=if_changed("train_rule"),
    output:
        rule_file=f"{RUN}/{{study}}/{{name}}.json",
        generation=f"{RUN}/{{study}}/{{name}}.generation.parquet",
    log:
        f"{RUN}/logs/train_rule/{{study}}/{{name}}.log",
    benchmark:
        f"{RUN}/benchmarks/train_rule/{{study}}/{{name}}.tsv"
    wildcard_constraints:
        name=r"[\w-]+(/seed_\d+)?",
    conda:
        ENV
    threads: lambda wildcards: needs.local_ranks(row_of(wildcards))
    resources:
        mpi="mpiexec",
        # In `params`, a moved environment would count as a changed job.
        python=python_command(internals.uses_conda(workflow)),
        tasks=lambda wildcards, threads: threads,
        mem_mb_per_cpu=growing(needs.rank_memory_mb, row_of),
        runtime=growing(needs.training_minutes, row_of),
    params:
        setup=lambda wildcards: json.dumps(asdict(row_of(wildcards).setup)),
        code=lambda wildcards: code_digest(PACKAGE / "training/job.py"),
    shell:
        "OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 NUMBA_NUM_THREADS=1"
        " {resources.mpi} -n {resources.tasks} {resources.python} -m gprl.training.job"
        " --ranks {resources.tasks} --index {input.index_file:q} --epochs {input.epochs:q}"
        " --setup {params.setup:q} --prior {input.prior:q} --output {output.rule_file:q}"
        " --code {params.code} --log {log:q} </dev/null"


rule train_batch:
    """The small rules of one experiment in one study, one after another.

    Snakemake removes a job's outputs before it starts and when it fails. So the output is only a
    list of the rules, and their own files stay.
    """
    input:
        catalog=lambda wildcards: catalog_file(batch_of(wildcards)[0].catalog),
        priors=lambda wildcards: priors_of(batch_of(wildcards)),
        changed=if_changed("train_batch"),
    output:
        listing=f"{RUN}/batches/{{study}}/{{experiment}}.json",
    log:
        f"{RUN}/logs/train_batch/{{study}}/{{experiment}}.log",
    benchmark:
        f"{RUN}/benchmarks/train_batch/{{study}}/{{experiment}}.tsv"
    priority: 1  # the scoring of the controls waits for these
    conda:
        ENV
    resources:
        mem_mb=growing(needs.batch_memory_mb, batch_of),
        runtime=growing(needs.batch_minutes, batch_of),
    params:
        rows=lambda wildcards: [row.describe() for row in batch_of(wildcards)],
        folder=lambda wildcards: RUN,
        code=code_of("train_batch.py"),
    script:
        "../scripts/train_batch.py"
