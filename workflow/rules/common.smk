# The checked plan, and the names that all stages share.

import json
import logging
import shlex
from dataclasses import asdict

from gprl.plan.environment import check_mpi, prepare_for_jobs, python_command
from gprl.core.errors import reporting
from gprl.core.code_digest import code_digest
from gprl.paper import setup as paper
from gprl.plan import products, resources as needs, staleness
from gprl.plan.build import make_plan
from gprl.plan.checks import check_coverage, check_memory
from gprl.plan.locking import check_no_jobs_are_left, hold_lock
from gprl.plan.progress import ProgressLines
from gprl.rule.files import PUBLISHED
from gprl.core.storage import PACKAGE, check_writable

with reporting():
    plan = make_plan(config)
    covered = check_coverage(plan, read_up_to_bytes=2e6)
    FIGURES = products.figures(plan)
    REPEATS = plan.repeats
    INDEXES = plan.indexes
config.update(plan.config)
prepare_for_jobs()
if workflow.is_main_process:
    with reporting():
        staleness.date_the_marker()

DATA = plan.data_folder
RUN = plan.run_folder
EPOCHS = f"{DATA}/epochs"
CATALOG_SUMMARY = f"{DATA}/catalog_summary.json"
ENV = str(ROOT / "envs" / "gprl.yaml")
IN_CONDA = any(each.name == "CONDA" for each in workflow.deployment_settings.deployment_method)


wildcard_constraints:
    experiment=r"[\w-]+",
    index=r"[\w-]+",
    seed=r"\d+",
    frame=r"[\w-]+",


onstart:
    with reporting():
        jobs = list(workflow.dag.needrun_jobs())
        folders = {Path(path).parent for job in jobs for path in (*job.output, *job.log)}
        for folder in sorted({Path("results"), *folders}):
            check_writable(folder)
        if workflow.local_exec:
            check_memory(plan, {job.rule.name for job in jobs})
            trainings = [job for job in jobs if job.rule.name == "train_rule"]
            if trainings and not IN_CONDA:  # a conda job brings its own MPI
                check_mpi(shlex.split(trainings[0].resources.mpi)[0])
        if not covered:
            check_coverage(plan)
        if not workflow.execution_settings.lock:
            globals()["LOCK"] = hold_lock(Path("results/.lock"))
        check_no_jobs_are_left(Path("results/.submitted"), not workflow.local_exec)
    if any(each.name == "ALL" for each in workflow.output_settings.quiet or []):
        logging.getLogger("snakemake").addHandler(ProgressLines())


def code_of(script):
    """The digest of a script and of all that it imports, which Snakemake itself does not watch."""
    return lambda wildcards: code_digest(ROOT / "workflow/scripts" / script)


def if_changed(name):
    """The input that reruns a job of this rule if its result has another job's stamp."""
    return lambda wildcards: marker(staleness.is_stale(getattr(rules, name), wildcards))


def if_copies_differ(originals, copies):
    return lambda wildcards: marker(staleness.copies_differ(originals, copies))


def marker(counts):
    return staleness.CHANGED if counts else ancient(staleness.CHANGED)


def index_file(named):
    return f"{DATA}/index/{named.index_name}.parquet"


def rule_file(name):
    """An experiment's rule as a job's input. Table S2 is inside the package, so it has none."""
    stored = plan.experiments[name].stored
    if stored == PUBLISHED:
        return []
    return stored or f"{RUN}/rules/{name}.json"


def prior_file(wildcards):
    return [rule_file(name) for name in [experiment_of(wildcards).prior] if name]


def experiment_of(wildcards):
    return plan.experiments[wildcards.experiment]


def seed_files(name):
    return [f"{RUN}/seeds/{name}/seed_{seed}.json" for seed in REPEATS.get(name, [])]


def repeat_of(wildcards):
    return REPEATS[wildcards.experiment][int(wildcards.seed)]


def series_of(wildcards):
    return plan.all_series[wildcards.experiment]


def frame_of(wildcards):
    return experiment_of(wildcards).frames[wildcards.frame]


def growing(amount):
    """A resource that grows with each retry."""
    return lambda wildcards, attempt: amount * attempt
