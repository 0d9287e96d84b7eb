"""One run of the workflow: its plan, and the checks before its first job."""

import shlex
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from gprl.core.errors import reporting
from gprl.core.outputs import LEDGER
from gprl.core.storage import check_writable
from gprl.plan import internals, queue
from gprl.plan.build import make_plan
from gprl.plan.checks import check_coverage, check_memory
from gprl.plan.environment import prepare_for_jobs
from gprl.plan.locking import hold_lock
from gprl.plan.progress import Progress
from gprl.plan.publishing import enter_true_copies
from gprl.plan.requests import what_to_ask_for
from gprl.plan.staleness import is_ours, is_stale
from gprl.plan.steps import describe_step
from gprl.training.launcher import check_mpi


class Run:
    """`workflow` is Snakemake's, and `config` holds the changes to the defaults."""

    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self._workflow = workflow
        self.progress = Progress(partial(internals.planned_rules, workflow))
        if internals.is_quiet(workflow) and internals.is_main_process(workflow):
            self.progress.listen()
        self.plan = make_plan(config)
        self._is_covered = check_coverage(self.plan, read_up_to_bytes=2e6)
        prepare_for_jobs()
        if internals.is_main_process(workflow):
            advice = partial(what_to_ask_for, self.plan.run_folder)
            internals.review_planned_jobs(workflow, is_stale, advice)
            if not internals.is_module(workflow):
                internals.add_hooks(workflow, self._start, self.progress.succeed)

    def _start(self) -> None:
        workflow = self._workflow
        jobs, is_local = internals.jobs_to_run(workflow), internals.runs_locally(workflow)
        with reporting():
            folders = {Path(path).parent for job in jobs for path in (*job.output, *job.log)}
            for folder in sorted({Path("results"), *folders}):
                check_writable(folder)
            if is_local:
                ours = list(filter(is_ours, jobs))
                check_memory(self.plan, {job.wildcards.get("study", "rules") for job in ours})
                launchers = [job.resources.mpi for job in ours if job.resources.get("mpi")]
                if launchers and not internals.uses_conda(workflow):  # conda brings its own MPI
                    check_mpi(shlex.split(launchers[0])[0])
            if not self._is_covered:
                check_coverage(self.plan)
            self._lock = hold_lock(Path("results/.lock"))
            for job in filter(is_ours, jobs):
                if originals := job.input.get("originals"):
                    enter_true_copies(originals, job.output, Path("results", LEDGER))
            queue.check_no_jobs_are_left(Path("results/.submitted"), not is_local)
        if not is_local:
            queue.explain_waits_in_background()
        if internals.is_quiet(workflow):
            steps = {job.jobid: describe_step(self.plan, job) for job in jobs if job.output}
            self.progress.plan(steps, workflow.cores if is_local else len(steps))
