"""All that the workflow asks of Snakemake's `workflow` object beyond its public interface."""

from collections.abc import Callable, Iterable
from operator import attrgetter
from pathlib import Path
from typing import Any

from gprl.core.errors import InputError


class SnakemakeRun:
    """How Snakemake was started. If a later version moves an attribute, a default stands in."""

    def __init__(self, workflow: Any) -> None:
        self.workflow, read = workflow, self._read
        # Each cluster job reads the Snakefile again, and must not repeat its side effects.
        self.is_main_process = bool(read("is_main_process", True))
        # A workflow that uses ours as a module has a config.yaml of its own, which is not for us.
        self.is_module = read("modifier.parent_modifier", None) is not None
        self.config_files = list(read("overwrite_configfiles", []))
        self.is_dry_run = bool(read("output_settings.dryrun", False))
        self.is_quiet = self._lists("output_settings.quiet", "ALL")
        self.uses_conda = self._lists("deployment_settings.deployment_method", "CONDA")
        self._is_hooked = self._was_called = False

    @property
    def is_local(self) -> bool:
        return bool(self._read("local_exec", True))

    @property
    def local_cores(self) -> int | None:
        """The number after --cores, if the jobs run on this machine."""
        return self._read("resource_settings.cores", None) if self.is_local else None

    @property
    def is_touching(self) -> bool:
        return bool(self._read("touch", False))

    def around_planning(self, wrapper: Callable[[Callable[[], None]], None]) -> None:
        """Have `wrapper` call the method that chooses the jobs, which has no public hook."""
        if not (build_dag := getattr(self.workflow, "_build_dag", None)):
            raise _unsupported()

        def wrapped() -> None:
            self._was_called = True
            wrapper(build_dag)

        self.workflow._build_dag, self._is_hooked = wrapped, True

    def check_hook(self) -> None:
        """Call it while a job is planned. Without the hook there would be no lock and no checks."""
        if self._is_hooked and not self._was_called:
            raise _unsupported()

    def drop_backups(self, jobs: Iterable[Any]) -> None:
        """Snakemake copies an `update` folder aside, and fails on the copy that a kill has left."""
        for job in jobs:
            for path in job.output:
                self.workflow.persistence.cleanup_backup(Path(path))

    def add_handlers(self, on_start: Callable[[], None], on_success: Callable[[], None]) -> None:
        """Snakemake keeps only the last `onstart:` and `onsuccess:`, which may be a user's own."""
        self._run_before("_onstart", on_start)
        self._run_before("_onsuccess", on_success)

    def _run_before(self, handler: str, ours: Callable[[], None]) -> None:
        theirs = getattr(self.workflow, handler)

        def both(log: Any) -> None:
            ours()
            theirs(log)

        setattr(self.workflow, handler, both)

    def _read(self, attribute: str, default: Any) -> Any:
        try:
            return attrgetter(attribute)(self.workflow)
        except AttributeError:
            return default

    def _lists(self, attribute: str, name: str) -> bool:
        return any(each.name == name for each in self._read(attribute, None) or [])


def _unsupported() -> InputError:
    return InputError(
        "this Snakemake no longer calls Workflow._build_dag, on which gprl's lock and checks rest; "
        "install the version in envs/requirements.txt"
    )
