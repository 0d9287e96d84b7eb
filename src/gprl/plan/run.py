"""One run of the workflow: its plan, and the checks before its first job."""

import re
import shlex
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from gprl.core.errors import InputError, reporting
from gprl.core.outputs import LEDGER
from gprl.core.storage import check_writable
from gprl.plan import queue, staleness
from gprl.plan.build import make_plan
from gprl.plan.checks import check_coverage, check_memory
from gprl.plan.environment import prepare_for_jobs
from gprl.plan.internals import SnakemakeRun
from gprl.plan.locking import hold_lock
from gprl.plan.progress import Progress
from gprl.plan.publishing import enter_true_copies
from gprl.plan.requests import what_to_ask_for
from gprl.plan.steps import describe_step, rows_of_job
from gprl.training.launcher import check_mpi


class Run:
    """`config` holds the changes to the defaults."""

    def __init__(self, snakemake: SnakemakeRun, config: Mapping[str, Any]) -> None:
        self._snakemake, self._workflow = snakemake, snakemake.workflow
        self._progress = Progress(lambda: {job.name for job in self._workflow.dag.jobs})
        if snakemake.is_quiet and snakemake.is_main_process:
            self._progress.listen()
        self.plan = make_plan(config)
        self._is_covered = check_coverage(self.plan, read_up_to_bytes=2e6)
        prepare_for_jobs()
        if snakemake.is_main_process:
            snakemake.around_planning(self._plan_jobs)
        self._has_handlers = snakemake.is_module  # those are for the importing workflow to set

    def _plan_jobs(self, build_dag: Callable[[], None]) -> None:
        """Add the stale jobs to those that Snakemake chooses; or say in a line why it cannot."""
        if not self._has_handlers:  # by now every Snakefile is read, a user's own too
            self._snakemake.add_handlers(self._start, self._progress.succeed)
            self._has_handlers = True
        try:
            build_dag()
            dag = self._workflow.dag
            for job in dag.needrun_jobs():
                _ = job.params  # a fault in the settings should show now, and not as the job starts
            if self._snakemake.is_touching and not self._snakemake.is_dry_run:
                staleness.accept(dag.jobs)
            stale = [job for job in dag.jobs if not dag.needrun(job) and staleness.is_stale(job)]
        except Exception as error:
            if cause := self._input_error_behind(error):
                with reporting():
                    raise cause from None
            raise
        if stale:
            dag.forcefiles.update(file for job in stale for file in job.output)
            self._workflow.async_run(dag.update_needrun())

    def _input_error_behind(self, error: Exception) -> InputError | None:
        if type(error).__name__ == "MissingRuleException":
            for file in sorted(self._workflow.dag.targetfiles):
                if not any(rule.is_producer(file) for rule in self._workflow.rules):
                    advice = what_to_ask_for(self.plan.run_folder, file)
                    return InputError(f"no rule makes {file} by itself; {advice}")
        # Of what an input function raises, Snakemake keeps only the name and the message.
        found = re.search(rf"^\s*{InputError.__name__}: (.+)", str(error), re.MULTILINE)
        return InputError(found[1]) if found else None

    def _start(self) -> None:
        snakemake, jobs = self._snakemake, list(self._workflow.dag.needrun_jobs())
        ours = list(filter(staleness.is_ours, jobs))
        with reporting():
            folders = {Path(path).parent for job in jobs for path in (*job.output, *job.log)}
            for folder in sorted({Path("results"), *folders}):
                check_writable(folder)
            if snakemake.is_local:
                rows = [row for job in ours for row in rows_of_job(self.plan, job)]
                check_memory([*self.plan.experiments.values(), *rows])
                launchers = [job.resources.mpi for job in ours if job.resources.get("mpi")]
                if launchers and not snakemake.uses_conda:  # conda brings its own MPI
                    check_mpi(shlex.split(launchers[0])[0])
            if not self._is_covered:
                check_coverage(self.plan)
            self._lock = hold_lock(Path("results/.lock"))
            enter_true_copies(ours, Path(self.plan.run_folder), Path("results", LEDGER))
            queue.check_no_jobs_are_left(Path("results/.submitted"), not snakemake.is_local)
        snakemake.drop_backups(ours)
        if not snakemake.is_local:
            queue.explain_waits_in_background()
        if snakemake.is_quiet:
            steps = {job.jobid: describe_step(self.plan, job) for job in jobs if job.output}
            self._progress.plan(steps, snakemake.local_cores or len(steps))
