# The checked plan, and the names that all stages share.

import json
import shlex
from dataclasses import asdict
from functools import cache

from gprl.core.code_digest import code_digest
from gprl.core.errors import InputError, reporting
from gprl.core.storage import PACKAGE, check_writable
from gprl.paper import setup as paper
from gprl.plan import products, queue, resources as needs, staleness
from gprl.plan.build import data_folder, is_batched, make_plan
from gprl.plan.checks import check_coverage, check_memory
from gprl.plan.environment import check_mpi, prepare_for_jobs, python_command
from gprl.plan.evidence import DEFAULT, EXTENDED, chosen_experiments, default_rules, evidence_cases
from gprl.plan.locking import hold_lock
from gprl.plan.progress import Progress
from gprl.plan.publishing import check_copies_replaceable
from gprl.plan.steps import describe_step
from gprl.rule.files import PUBLISHED

PROGRESS = Progress(lambda: internals.targets(workflow))
if internals.is_quiet(workflow) and internals.is_main_process(workflow):
    PROGRESS.listen()

with reporting():
    plan = make_plan(config)
    covered = check_coverage(plan, read_up_to_bytes=2e6)
    FIGURES, INDEXES, SEEDS = products.figures(plan), plan.indexes, plan.seeds
    if internals.is_main_process(workflow):
        staleness.date_the_marker()
config.update(plan.config)
prepare_for_jobs()

DATA = data_folder(plan.catalog)
ANY_DATA = data_folder("{catalog}")  # an experiment may name a catalog of its own
RUN = plan.run_folder
EPOCHS = f"{DATA}/epochs"
ENV = str(ROOT / "envs" / "gprl.yaml")


wildcard_constraints:
    catalog=r"[\w-]+",
    study="rules|seeds|ablations|frames",
    experiment=r"[\w-]+",
    index=r"[\w-]+",
    frame=r"[\w-]+",


onstart:
    jobs, is_local = internals.jobs_to_run(workflow), internals.runs_locally(workflow)
    with reporting():
        folders = {Path(path).parent for job in jobs for path in (*job.output, *job.log)}
        for folder in sorted({Path("results"), *folders}):
            check_writable(folder)
        check_copies_replaceable(path for job in jobs for path in job.output)
        if is_local:
            check_memory(plan, {job.wildcards.get("study", "rules") for job in jobs})
            launchers = [job.resources.mpi for job in jobs if job.resources.get("mpi")]
            if launchers and not internals.uses_conda(workflow):  # conda brings its own MPI
                check_mpi(shlex.split(launchers[0])[0])
        if not covered:
            check_coverage(plan)
        globals()["LOCK"] = hold_lock(Path("results/.lock"))
        queue.check_no_jobs_are_left(Path("results/.submitted"), not is_local)
    if not is_local:
        queue.explain_waits_in_background()
    if internals.is_quiet(workflow):
        steps = {job.jobid: step_of(job) for job in jobs if job.output}
        PROGRESS.plan(steps, workflow.cores if is_local else len(steps))


onsuccess:
    PROGRESS.succeeded = True


def step_of(job):
    trained = {
        "train_rule": lambda wildcards: [row_of(wildcards)],
        "train_batch": batch_of,
        "run_case": lambda wildcards: case_of(wildcards).rows,
    }
    rows = trained.get(job.name, lambda wildcards: [])(job.wildcards)
    log = str(job.log[0]) if job.log else None
    return describe_step(job.name, dict(job.wildcards.items()), rows, job.threads, log)


def code_of(script):
    """The digest of a script and of all that it imports, which Snakemake itself does not watch."""
    return lambda wildcards: code_digest(ROOT / "workflow/scripts" / script)


def if_changed(name):
    """The input that reruns a job of this rule if its result has another job's stamp."""
    return lambda wildcards: marker(staleness.is_stale(getattr(rules, name), wildcards))


def if_copies_differ(copies):
    return lambda wildcards: marker(staleness.copies_differ(copies))


def marker(is_stale):
    return staleness.CHANGED if is_stale else ancient(staleness.CHANGED)


def growing(amount, subject_of=None):
    """A resource that grows with each retry: a number, or a function of the job's subject."""
    if subject_of:
        return lambda wildcards, attempt: attempt * amount(subject_of(wildcards))
    return lambda wildcards, attempt: attempt * amount
