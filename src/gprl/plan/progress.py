"""What a quiet run prints: its progress, each warning once, and then its result or its failure."""

import atexit
import logging
import os
import re
import signal
import sys
import threading
import time
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from gprl.core.errors import QUIET_JOBS
from gprl.core.outputs import MOVED
from gprl.core.relay import Relay
from gprl.core.words import counted

# The pause between lines grows with the run, so that even a long run prints few.
_LEAST_PAUSE_SECONDS, _PAUSE_SHARE = 10, 0.2
_MOST_WARNINGS = 8
# What Snakemake says about its backups after any failed training.
_ON_BACKUPS = re.compile("Cannot restore|Restored previous")
# The guessed pace counts as much as this many seconds of measured work.
_TRUST_IN_GUESS = 60
# What a run ends with, by the rule that it reached.
_FOLDERS = {
    "figures": "The paper's figures and tables are in paper_figures/.",
    "train": "The rules are under results/runs/.",
    **{name: f"The results are in results/{name}/." for name in ("ablations", "frames", "skill")},
}
_CLOSING_FILES = {
    "publish_run": "results/abstract.txt",
    "evidence": "results/evidence/answers.txt",
    "compare_variants": "results/ablations/answer.txt",
}


@dataclass
class Step:
    """A job, in words. `work` is a guess at its seconds on one core."""

    words: str
    work: float
    threads: int = 1
    log: str | None = None
    when_done: str = ""  # news for the user
    started: float | None = None
    is_done: bool = False


class Progress(logging.Handler):
    """Listens to Snakemake's logger, which `--quiet all` silences, errors included."""

    def __init__(
        self, rules: Callable[[], Collection[str]], clock: Callable[[], float] = time.monotonic
    ) -> None:
        """Snakemake knows the run's `rules` only after it has read the Snakefile."""
        super().__init__()
        self._rules, self._clock = rules, clock
        self._steps: dict[int, Step] = {}
        self._failed: dict[int, Step] = {}
        self._errors: list[str] = []
        self._warnings: set[str] = set()
        self._cores, self._started, self._next_line = 1, clock(), 0.0
        self._relays: list[Relay] = []
        self._interrupted, self._kept = False, 0
        self.succeeded = False

    def listen(self) -> None:
        os.environ[QUIET_JOBS] = "1"
        logging.getLogger("snakemake").addHandler(self)
        atexit.register(self.end)
        is_main_thread = threading.current_thread() is threading.main_thread()
        # A run that a script starts in the background ignores Ctrl-C, and must go on doing so.
        if is_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._interrupt)
            streams = filter(None, [sys.__stdout__, sys.__stderr__])
            self._relays = [Relay(stream, lambda: self._interrupted) for stream in streams]
        threading.Thread(target=self._keep_ticking, daemon=True).start()

    def plan(self, steps: dict[int, Step], cores: int) -> None:
        """`steps` are by Snakemake's job numbers."""
        self._steps, self._cores, self._started = steps, cores, self._clock()

    def succeed(self) -> None:
        self.succeeded = True

    def emit(self, record: logging.LogRecord) -> None:
        fields = vars(record)
        number = fields.get("jobid", fields.get("job_id", -1))
        if step := self._steps.get(number):
            if record.levelno >= logging.ERROR:
                self._failed[number], step.started = step, None
                _say(f"this step failed: {step.words}")
            elif "job_id" in fields:
                step.is_done = True
                self._failed.pop(number, None)  # a retry has made up for it
                self._pass_on(lines := _lines_of(step.log))
                self._kept += sum(line.startswith("kept ") for line in lines)
                if step.when_done:
                    _say(f"{self._elapsed()}  {step.when_done}")
            else:
                step.started = self._clock()
        elif record.levelno >= logging.ERROR:
            self._errors.append(record.getMessage().strip())
        elif record.levelno >= logging.WARNING and not _ON_BACKUPS.match(str(record.msg)):
            _say(record.getMessage())
        elif str(record.msg).startswith("Nothing to be done"):
            self.succeeded = True

    def tick(self) -> None:
        """Print a line of progress, if one is due."""
        now, steps = self._clock(), self._steps.values()
        running = [step for step in steps if step.started is not None and not step.is_done]
        if now < self._next_line or not running or self._failed:
            return
        elapsed = now - self._started
        self._next_line = now + max(_LEAST_PAUSE_SECONDS, _PAUSE_SHARE * elapsed)
        done = sum(step.work for step in steps if step.is_done)
        done += sum(min((now - (s.started or 0)) * s.threads, 0.9 * s.work) for s in running)
        pace = (elapsed + _TRUST_IN_GUESS / self._cores) / (done + _TRUST_IN_GUESS)
        minutes = pace * (sum(step.work for step in steps) - done) / 60
        rounded = round(minutes) if minutes > 3 else round(2 * minutes) / 2
        left = f"about {rounded:g} min" if minutes >= 0.9 else "under a minute"
        count = f"{sum(step.is_done for step in steps)} of {len(steps)} steps done"
        largest = max(running, key=lambda step: step.work)
        _say(f"{self._elapsed()}  {count}, {left} left; now {largest.words}")

    def end(self) -> None:
        self._next_line = float("inf")
        for relay in self._relays:
            relay.close()
        if self._interrupted:
            _say("interrupted; the same command resumes the run")
        elif self.succeeded:
            if self._kept:
                _say(f"kept {counted(self._kept, 'rule')} with the same settings and earthquakes")
            for text in filter(None, map(_closing_text, sorted(self._rules()))):
                print(f"\n{text}")
        elif self._failed:
            step = next(iter(self._failed.values()))
            _say(_cause(_lines_of(step.log), self._errors))
            if step.log:
                _say(f"The log of that step is {step.log}.")
        elif self._errors:
            cause = re.sub(r"^\w*(Error|Exception):\s*", "", self._errors[0])
            _say(f"error: {cause}")

    def _elapsed(self) -> timedelta:
        return timedelta(seconds=round(self._clock() - self._started))

    def _interrupt(self, *_: object) -> None:
        self._interrupted = True
        raise KeyboardInterrupt

    def _keep_ticking(self) -> None:
        while True:
            time.sleep(1)
            self.tick()

    def _pass_on(self, lines: Iterable[str]) -> None:
        for line in lines:
            if line.startswith(f"warning: {MOVED}"):
                _say(line)
            elif line.startswith("warning: ") and line not in self._warnings:
                self._warnings.add(line)
                if len(self._warnings) <= _MOST_WARNINGS:
                    _say(line)
                elif len(self._warnings) == _MOST_WARNINGS + 1:
                    _say("warning: there are more, in the report and the logs under results/runs/")


def _cause(log: list[str], snakemakes: list[str]) -> str:
    """The job's own error. A job that was killed has none, and Snakemake's has to do."""
    if own := [line for line in log if line.startswith("error: ")]:
        has_traceback = any(line.startswith("Traceback") for line in log)
        return own[-1] + (f": {log[-1]}" if has_traceback else "")
    last_words = snakemakes[0].rpartition("' ")[2] if snakemakes else "ended without a message"
    return f"error: the step's process {last_words.splitlines()[0]}"


def _closing_text(rule: str) -> str:
    return "\n".join(_lines_of(_CLOSING_FILES.get(rule))) or _FOLDERS.get(rule, "")


def _lines_of(path: str | None) -> list[str]:
    try:
        return Path(path or "").read_text(encoding="utf-8", errors="replace").splitlines()
    except OSError:
        return []


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
