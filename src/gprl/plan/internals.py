"""All that the workflow asks of Snakemake's `workflow` object beyond its public interface.

Snakemake offers no other way to any of these. If a later version moves an attribute, a default
takes its place and only a convenience is lost. The last two functions have no default.
"""

import re
from collections.abc import Callable
from operator import attrgetter
from typing import Any

from gprl.core.errors import InputError, reporting


def _read(workflow: Any, attribute: str, default: Any) -> Any:
    try:
        return attrgetter(attribute)(workflow)
    except AttributeError:
        return default


def is_main_process(workflow: Any) -> bool:
    """Each cluster job reads the Snakefile again, and must not repeat its side effects."""
    return bool(_read(workflow, "is_main_process", True))


def is_module(workflow: Any) -> bool:
    """A workflow that uses ours as a module has a config.yaml of its own, which is not for us."""
    return _read(workflow, "modifier.parent_modifier", None) is not None


def runs_locally(workflow: Any) -> bool:
    """This machine's memory and MPI matter only if the jobs run on it."""
    return bool(_read(workflow, "local_exec", True))


def local_cores(workflow: Any) -> int | None:
    """The number after --cores, if the jobs run on this machine."""
    return _read(workflow, "resource_settings.cores", None) if runs_locally(workflow) else None


def uses_conda(workflow: Any) -> bool:
    """A conda job has its own Python, which the MPI command must then start."""
    methods = _read(workflow, "deployment_settings.deployment_method", [])
    return any(each.name == "CONDA" for each in methods)


def is_dry_run(workflow: Any) -> bool:
    return bool(_read(workflow, "output_settings.dryrun", False))


def is_quiet(workflow: Any) -> bool:
    """With `--quiet all`, our lines of progress take the place of Snakemake's log."""
    return any(each.name == "ALL" for each in _read(workflow, "output_settings.quiet", None) or [])


def planned_rules(workflow: Any) -> set[str]:
    """Those whose results this run makes or finds current. `--until` leaves out the later ones."""
    return {job.name for job in _read(workflow, "dag.jobs", [])}


def config_files(workflow: Any) -> list[Any]:
    """The files of `--configfile`, so that a fault can be blamed on the right one."""
    return list(_read(workflow, "overwrite_configfiles", []))


def jobs_to_run(workflow: Any) -> list[Any]:
    """So that their folders, memory and MPI are checked before the first of them starts."""
    return list(_read(workflow, "dag.needrun_jobs", list)())


def add_hooks(workflow: Any, on_start: Callable[[], None], on_success: Callable[[], None]) -> None:
    """Snakemake keeps only the last `onstart:` and `onsuccess:`, which may be a user's own.

    So these join them once every Snakefile is read, which is so when the DAG is built.
    """
    build_dag = workflow._build_dag

    def before(ours: Callable[[], None], theirs: Callable[[Any], None]) -> Callable[[Any], None]:
        def both(log: Any) -> None:
            ours()
            theirs(log)

        return both

    def join_and_build() -> None:
        workflow._onstart = before(on_start, workflow._onstart)
        workflow._onsuccess = before(on_success, workflow._onsuccess)
        workflow._build_dag = build_dag
        build_dag()

    workflow._build_dag = join_and_build


def review_planned_jobs(
    workflow: Any, is_stale: Callable[[Any], bool], advice: Callable[[str], str]
) -> None:
    """Once Snakemake has chosen its jobs, add those that are stale; or say in a line why it failed.

    It has no hook for that moment, so this wraps the method that builds the DAG. `advice` says what
    to ask for in place of a file that no rule makes.
    """
    build_dag = workflow._build_dag

    def build_and_review() -> None:
        try:
            build_dag()
            dag = workflow.dag
            stale = [job for job in dag.jobs if not dag.needrun(job) and is_stale(job)]
            for job in dag.needrun_jobs():
                _ = job.params  # a fault in the settings should show now, and not as the job starts
        except Exception as error:
            if cause := _input_error_behind(error, workflow, advice):
                with reporting():
                    raise cause from None
            raise
        if stale:
            dag.forcefiles.update(file for job in stale for file in job.output)
            workflow.async_run(dag.update_needrun())

    workflow._build_dag = build_and_review


def _input_error_behind(
    error: Exception, workflow: Any, advice: Callable[[str], str]
) -> InputError | None:
    if type(error).__name__ == "MissingRuleException":
        for file in sorted(workflow.dag.targetfiles):
            if not any(rule.is_producer(file) for rule in workflow.rules):
                return InputError(f"no rule makes {file} by itself; {advice(file)}")
    # Of what an input function raises, Snakemake keeps only the name and the message.
    found = re.search(rf"^\s*{InputError.__name__}: (.+)", str(error), re.MULTILINE)
    return InputError(found[1]) if found else None
