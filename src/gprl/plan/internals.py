"""All that the workflow asks of Snakemake's `workflow` object beyond its public interface.

Snakemake offers no other way to learn any of these. If a later version moves one, the function
gives its default, and the workflow loses a convenience but still computes the same results.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any


def _by_default(default: Any) -> Callable[[Callable[[Any], Any]], Callable[[Any], Any]]:
    def decorate(ask: Callable[[Any], Any]) -> Callable[[Any], Any]:
        @wraps(ask)
        def tolerant(workflow: Any) -> Any:
            try:
                return ask(workflow)
            except AttributeError:
                return default

        return tolerant

    return decorate


@_by_default(True)
def is_main_process(workflow: Any) -> bool:
    """Each cluster job reads the Snakefile again, and must not repeat its side effects."""
    return bool(workflow.is_main_process)


@_by_default(True)
def runs_locally(workflow: Any) -> bool:
    """This machine's memory and MPI matter only if the jobs run on it."""
    return bool(workflow.local_exec)


@_by_default(False)
def uses_conda(workflow: Any) -> bool:
    """A conda job has its own Python, which the MPI command must then start."""
    return any(each.name == "CONDA" for each in workflow.deployment_settings.deployment_method)


@_by_default(False)
def is_quiet(workflow: Any) -> bool:
    """With `--quiet all`, our lines of progress take the place of Snakemake's log."""
    return any(each.name == "ALL" for each in workflow.output_settings.quiet or [])


@_by_default([])
def targets(workflow: Any) -> list[str]:
    """Those on the command line, which decide what a quiet run ends with."""
    return sorted(workflow.dag_settings.targets)


@_by_default([])
def config_files(workflow: Any) -> list[Any]:
    """The files of `--configfile`, so that a fault can be blamed on the right one."""
    return list(workflow.overwrite_configfiles)


@_by_default([])
def jobs_to_run(workflow: Any) -> list[Any]:
    """So that their folders, memory and MPI are checked before the first of them starts."""
    return list(workflow.dag.needrun_jobs())
