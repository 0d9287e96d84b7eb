# Stage 4: the genetic algorithm finds a prediction rule, which is a formula with 32 numbers.
# An experiment, and any search as large as the paper's, is one MPI job. Smaller searches are
# trained in batches, since starting a job costs about as much as one of them. Both give the same rule.

with reporting():
    # The rules of a user's study that collect_rules copies, and train_rule must therefore not match.
    OWN_COPIES = [row.id for row in copied_rows(None)]
NO_COPY = "".join(f"(?!{name}[.])" for name in OWN_COPIES)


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
    priority: FIRST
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
    It goes when the search ends, so --forceall trains from the start. After a change to the
    catalog, the job keeps its rule if the frame's own earthquakes are the same.
    """
    input:
        index_file=training_index,
        epochs=epochs_of(trained_row),
        prior=prior_rules(trained_row),
        fields=fields_of(trained_row),
        kernel=KERNEL,
    output:
        listing=left_in_place([f"{RUN}/batches/{{rule_id}}.listing.json"]),
        rule_file=left_in_place([f"{RUN}/{{rule_id}}.json"]),
        generation=left_in_place([f"{RUN}/{{rule_id}}.generation.parquet"]),
    log:
        f"{RUN}/logs/train_rule/{{rule_id}}.log",
    benchmark:
        f"{RUN}/benchmarks/train_rule/{{rule_id}}.tsv"
    wildcard_constraints:
        rule_id=NO_COPY + r"(rules|(seeds|ablations|variants|world|evidence)/[\w-]+)/[\w-]+",
    priority: training_priority
    conda:
        ENV
    threads: training_ranks
    resources:
        mpi="mpiexec",
        # In `params`, a moved environment would count as a changed job.
        python=job_python,
        tasks=lambda wildcards, threads: threads,
        mem_mb_per_cpu=growing(needs.rank_memory_mb, trained_row),
        runtime=growing(needs.training_minutes, trained_row),
    params:
        setup=training_setup,
        code=code_of(PACKAGE / "training/job.py"),
    shell:
        "OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 NUMBA_NUM_THREADS=1"
        " {resources.mpi} -n {resources.tasks} {resources.python} -m gprl.training.job"
        " --ranks {resources.tasks} --index {input.index_file:q} --epochs {input.epochs:q}"
        " --setup {params.setup:q} --prior {input.prior:q} --output {output.rule_file:q}"
        " --listing {output.listing:q} --code {params.code} --inputs {input:q}"
        " --log {log:q} </dev/null"


rule train_batch:
    """Train a batch of small rules, such as all the seeds of one training month, into its folder.

    It builds their index in memory. `listing` names each rule's file. A forced job trains them
    all again. Any other keeps each rule whose settings and own earthquakes are the same.
    """
    input:
        catalog=catalog_of(batch_rows),
        priors=prior_rules(batch_rows),
        fields=fields_of(batch_rows),
        kernel=KERNEL,
    output:
        listing=left_in_place([f"{RUN}/batches/{{batch}}.json"]),
        folder=left_in_place([directory(f"{RUN}/{{batch}}")]),
    log:
        f"{RUN}/logs/train_batch/{{batch}}.log",
    benchmark:
        f"{RUN}/benchmarks/train_batch/{{batch}}.tsv"
    wildcard_constraints:
        batch=r"(seeds|ablations|frames|world|(evidence|variants)/[\w-]+)/[\w-]+",
    priority: TRAINING
    conda:
        ENV
    resources:
        mem_mb=growing(needs.batch_memory_mb, batch_rows),
        runtime=growing(needs.batch_minutes, batch_rows),
    params:
        rows=described(batch_rows),
        code=code_of("train_batch.py"),
    script:
        "../scripts/train_batch.py"


rule collect_rules:
    """Copy the rules of a user's study into evidence/own_regions_REGION/, for `gprl predict`."""
    input:
        rules=rule_files_of(copied_rows),
        batches=batches_of(copied_rows),
    output:
        sources=f"{RUN}/batches/collected.json",
        copies=expand(
            f"{RUN}/{{copy}}{{end}}", copy=OWN_COPIES, end=[".json", ".generation.parquet"]
        ),
    log:
        f"{RUN}/logs/collect_rules.log",
    localrule: True
    conda:
        ENV
    params:
        rows=described(copied_rows),
        code=code_of("collect_rules.py"),
    script:
        "../scripts/collect_rules.py"
