"""Errors that a user can cure, and how commands and workflow jobs show them."""

import logging
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

logger = logging.getLogger("gprl")

NOT_A_WARNING = "Research output, not an earthquake warning."

# While this environment variable is set, a job's messages go to its log file alone.
QUIET_JOBS = "GPRL_QUIET_JOBS"
# As a message's `extra`, this marks a warning that a run's report gives once, as a finding.
FINDING = {"is_finding": True}


class InputError(ValueError):
    """Bad input. The message is one line that names the file, row or key, and the cure."""


_SETTING_NAMES: ContextVar[Mapping[str, str]] = ContextVar("setting_names")


def name_of(key: str) -> str:
    """A setting such as `skill.seed`, by the name under which this user gave it."""
    return _SETTING_NAMES.get({}).get(key, key)


@contextmanager
def settings_named(names: Mapping[str, str]) -> Iterator[None]:
    """Meanwhile, `name_of` gives these names, such as a command's flags. The outermost wins."""
    token = _SETTING_NAMES.set({**names, **_SETTING_NAMES.get({})})
    try:
        yield
    finally:
        _SETTING_NAMES.reset(token)


def warned(warnings: list[str]) -> list[str]:
    """Log each of these, and return them, so that the result can carry them too."""
    for warning in warnings:
        logger.warning("%s", warning)
    return warnings


class _Formatter(logging.Formatter):
    def __init__(self, marks_findings: bool) -> None:
        super().__init__()
        self.marks_findings = marks_findings

    def format(self, record: logging.LogRecord) -> str:
        if self.marks_findings and hasattr(record, "is_finding"):
            return f"finding: {super().format(record)}"
        prefix = "" if record.levelno == logging.INFO else f"{record.levelname.lower()}: "
        return prefix + super().format(record)


@contextmanager
def reporting(log_file: str | Path | None = None) -> Iterator[None]:
    """Send messages to standard error and `log_file`; end on bad input with no traceback."""
    handlers: list[logging.Handler] = [logging.StreamHandler(sys.stderr)]
    if log_file is not None:
        handlers[0].addFilter(lambda record: not hasattr(record, "is_finding"))
        if os.environ.get(QUIET_JOBS):
            handlers[0].setLevel(logging.CRITICAL)
        handlers.append(logging.FileHandler(log_file, "w", "utf-8", delay=True, errors="replace"))
    for handler in handlers:
        handler.setFormatter(_Formatter(marks_findings=log_file is not None))
        logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        if log_file is not None:
            Path(log_file).write_text("")
        yield
    except InputError as error:
        logger.error("%s", error)
        raise SystemExit(2) from None
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        logger.error("%s%s", where, error.strerror or error)
        raise SystemExit(2) from None
    except MemoryError:
        logger.error(
            "out of memory; use a smaller catalog, box or population, a larger step, or more memory"
        )
        raise SystemExit(2) from None
    except KeyboardInterrupt:
        logger.error("interrupted")
        raise SystemExit(130) from None
    except Exception:
        logger.exception("this is a fault in gprl, not in your input")
        raise SystemExit(1) from None
    finally:
        for handler in handlers:
            logger.removeHandler(handler)
            handler.close()


def no_mpi_library(reason: str) -> InputError:
    return InputError(
        f"the MPI library is missing or broken ({reason}); run `pip install --force-reinstall "
        "mpich mpi4py`, or load your site's MPI module (docs/cluster.md)"
    )
