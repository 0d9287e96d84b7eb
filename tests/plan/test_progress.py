"""The lines of a quiet run, from made-up records of Snakemake's logger and a made-up clock."""

import logging

import pytest

from gprl.plan.progress import Progress, Step


class Run:
    def __init__(self, folder, count=4, work=600):
        self.now, self.log = 0.0, folder / "step.log"
        self.progress = Progress(list, lambda: self.now)
        steps = {n: Step(f"training rule_{n}", work, log=str(self.log)) for n in range(count)}
        self.progress.plan(steps, 1)

    def tell(self, level=logging.INFO, text="", **fields):
        self.progress.emit(logging.makeLogRecord({"levelno": level, "msg": text, **fields}))

    def work(self, number, seconds):
        self.tell(jobid=number)
        for _ in range(seconds):
            self.progress.tick()
            self.now += 1
        self.tell(job_id=number)


@pytest.mark.parametrize("seconds", [300, 1200])
def test_the_time_left_follows_the_measured_pace_in_few_lines(tmp_path, capsys, seconds):
    run = Run(tmp_path)
    for number in range(4):
        run.work(number, seconds)
    lines = capsys.readouterr().err.splitlines()
    assert len(lines) < 35
    line = next(line for line in lines if "2 of 4 steps done" in line)
    hours, minutes, _ = map(int, line.split()[0].split(":"))
    left = int(line.split("about ")[1].split()[0])
    assert 60 * hours + minutes + left == pytest.approx(4 * seconds / 60, rel=0.25)
    assert line.endswith("now training rule_2")


def test_news_is_told_as_its_step_ends_and_only_then(tmp_path, capsys):
    run = Run(tmp_path)
    run.progress.plan({0: Step("drawing", 9), 1: Step("copying", 1, when_done="Ready.")}, 1)
    run.work(0, 65)
    assert "Ready" not in capsys.readouterr().err
    run.work(1, 0)
    assert capsys.readouterr().err == "0:01:05  Ready.\n"


def test_a_warning_is_given_once_and_a_finding_not_at_all(tmp_path, capsys):
    run = Run(tmp_path)
    run.log.write_text("generation 1\nwarning: a gap\nfinding: impossible magnitudes\n")
    for number in range(4):
        run.work(number, 0)
    assert capsys.readouterr().err == "warning: a gap\n"


@pytest.mark.parametrize(
    ("log", "cause"),
    [
        ("error: a.csv, line 3: no magnitude\n", "error: a.csv, line 3: no magnitude"),
        ("error: a fault\nTraceback (most recent call last):\nKeyError: 7\n", "KeyError: 7"),
        ("generation 3\n", "process died with <Signals.SIGKILL: 9>."),
    ],
)
def test_a_failure_ends_with_its_cause_and_its_log(tmp_path, capsys, log, cause):
    run = Run(tmp_path)
    run.log.write_text(log)
    run.tell(logging.ERROR, "RuleException:\nCommand 'python x' died with <Signals.SIGKILL: 9>.")
    run.tell(logging.ERROR, jobid=1)
    run.work(2, 0)
    run.progress.end()
    *_, error, where = capsys.readouterr().err.splitlines()
    assert error.endswith(cause)
    assert str(run.log) in where
