# Stage 4: the genetic algorithm finds a prediction rule, which is a formula with 32 numbers.
# `study` is its folder: `rules` for an experiment's main rule, and `seeds`, `ablations` or `frames`
# for those with another seed, another form or another training month; or `world`.


rule compile_kernel:
    """Compile the code that trains and scores, while other cores read the catalog and draw.

    The code goes to Numba's cache. The output only makes the jobs that need it wait their turn.
    """
    output:
        marker=f"{RUN}/compiled.json",
    log:
        f"{RUN}/logs/compile_kernel.log",
    benchmark:
        f"{RUN}/benchmarks/compile_kernel.tsv"
    priority: 2 * FIRST
    localrule: True
    conda:
        ENV
    params:
        code=code_of("compile_kernel.py"),
    script:
        "../scripts/compile_kernel.py"


rule train_rule:
    """Train one rule as an MPI job, such as rules/large_event.json on the frame large_1992-04.

    Locally the long searches share the cores. A cluster profile sets `mpi`, `tasks` and one thread
    a rank. The checkpoint is not declared as an output, or Snakemake would delete it on a failure.
    """
    input:
        index_file=training_index,
        epochs=training_epochs,
        prior=prior_rule,
        fields=fields_of(row_of),
        kernel=KERNEL,
    output:
        rule_file=f"{RUN}/{{study}}/{{name}}.json",
        generation=f"{RUN}/{{study}}/{{name}}.generation.parquet",
    log:
        f"{RUN}/logs/train_rule/{{study}}/{{name}}.log",
    benchmark:
        f"{RUN}/benchmarks/train_rule/{{study}}/{{name}}.tsv"
    wildcard_constraints:
        name=r"[\w-]+(/seed_\d+|/[NS]\d+[EW]\d+)?",
    priority: training_priority
    conda:
        ENV
    threads: training_ranks
    resources:
        mpi="mpiexec",
        # In `params`, a moved environment would count as a changed job.
        python=python_command(internals.uses_conda(workflow)),
        tasks=lambda wildcards, threads: threads,
        mem_mb_per_cpu=growing(needs.rank_memory_mb, row_of),
        runtime=growing(needs.training_minutes, row_of),
    params:
        setup=training_setup,
        code=code_of(PACKAGE / "training/job.py"),
    shell:
        "OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 NUMBA_NUM_THREADS=1"
        " {resources.mpi} -n {resources.tasks} {resources.python} -m gprl.training.job"
        " --ranks {resources.tasks} --index {input.index_file:q} --epochs {input.epochs:q}"
        " --setup {params.setup:q} --prior {input.prior:q} --output {output.rule_file:q}"
        " --code {params.code} --inputs {input:q} --log {log:q} </dev/null"


rule train_batch:
    """Train the small rules of one experiment in one study, one after another.

    It builds their indexes in memory, as a job for each would cost more than the index does. The
    output only lists the rules, so that Snakemake does not delete the finished ones on a failure.
    """
    input:
        catalog=batch_catalog,
        priors=batch_priors,
        fields=fields_of(batch_of),
        kernel=KERNEL,
    output:
        listing=f"{RUN}/batches/{{study}}/{{experiment}}.json",
    log:
        f"{RUN}/logs/train_batch/{{study}}/{{experiment}}.log",
    benchmark:
        f"{RUN}/benchmarks/train_batch/{{study}}/{{experiment}}.tsv"
    priority: 10  # the scoring of the controls waits for these
    conda:
        ENV
    resources:
        mem_mb=growing(needs.batch_memory_mb, batch_of),
        runtime=growing(needs.batch_minutes, batch_of),
    params:
        rows=described(batch_of),
        folder=run_folder,
        code=code_of("train_batch.py"),
    script:
        "../scripts/train_batch.py"
