"""The rule files show the chain, and a dry run shows what each job reads."""

import re
import shutil
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest
from running import ROOT, Folder

from gprl.core.code_digest import files_used
from gprl.core.errors import InputError
from gprl.core.storage import PACKAGE
from gprl.plan.build import make_plan
from gprl.plan.figure_list import all_figures, by_job
from gprl.plan.internals import SnakemakeRun

RULE_FILES = "".join(
    path.read_text() for path in [ROOT / "Snakefile", *ROOT.glob("workflow/rules/*")]
)
RUN = "results/runs/bundled/full"
KERNEL = f"{RUN}/compiled.json"


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


def inputs_by_output(dry_run):
    jobs = re.findall(r"rule \w+:\n(?:    input: (.*)\n)?    output: (.*)", dry_run)
    return {made: inputs.split(", ") for inputs, outputs in jobs for made in outputs.split(", ")}


def test_every_rule_is_written_out_with_a_docstring(folder):
    listed = folder.run("gprl", "run", "--list-rules").stdout
    described = set(re.findall(r"^(\w+) \(\w", listed, re.MULTILINE))
    assert described == set(re.findall(r"^rule (\w+):", RULE_FILES, re.MULTILINE))
    assert {"figures", "draw_trained_figures", "compare_frames"} < described
    assert not re.search(r"^ +rule\b", RULE_FILES, re.MULTILINE)
    assert RULE_FILES.count("lambda ") <= 10


@pytest.mark.slow
def test_every_job_leads_back_to_a_catalogs_file(folder):
    dry_run = folder.run("gprl", "run", "-n", "all", "evidence", "skill").stdout
    reads = inputs_by_output(dry_run)
    assert reads.pop(KERNEL) == [""]  # the one job that reads no data

    def sources(file):
        return (
            {source for each in set(reads[file]) - {KERNEL} for source in sources(each)}
            if file in reads
            else {file}
        )

    names = {file: {path.rpartition("/")[2] for path in sources(file)} for file in reads}
    assert names[f"{RUN}/figures/fig_5_large_events.png"] == {"bundled_catalog.csv.gz"}
    assert "world_catalog.csv.gz" in names[f"{RUN}/outcomes/extended/large_events_japan.parquet"]
    assert names[f"{RUN}/outcomes/extended/world_paper_1.parquet"] == {"world_catalog.csv.gz"}
    assert "N40W130.json" in names[f"{RUN}/outcomes/default/world_stored_1.parquet"]
    assert all(any(name.endswith(".csv.gz") for name in each) for each in names.values())
    assert not any(".snakemake" in path for paths in reads.values() for path in paths)


@pytest.mark.slow
def test_all_that_the_papers_figures_need_comes_before_any_long_job(folder):
    dry_run = folder.run("gprl", "run", "-n", "--cores", 2).stdout
    reads, priority = inputs_by_output(dry_run), {}
    for job in re.split(r"rule \w+:\n", dry_run):
        if outputs := re.search(r"output: (.*)", job):
            found = re.search(r"priority: (\d+)", job)
            priority |= dict.fromkeys(outputs[1].split(", "), int(found[1]) if found else 0)

    def needed(file):
        return {file}.union(*map(needed, reads[file])) if file in reads else set()

    on_the_way = needed("paper_figures/fig_5_large_events.png")
    assert {KERNEL, f"{RUN}/rules/large_event.json"} < on_the_way
    long_jobs = {
        file for file in reads if re.search(r"/rules/\w+.json|/batches/(?!rules)|/outcomes/", file)
    }
    assert min(map(priority.get, on_the_way)) > max(map(priority.get, long_jobs - on_the_way))
    assert "threads:" not in dry_run  # on two cores, a job that asked for both would start last


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("sbatch"), reason="needs Slurm's commands")
def test_the_default_run_submits_at_most_15_jobs_to_slurm(folder):
    dry_run = folder.run("gprl", "run", "-n", "--profile", ROOT / "workflow/profiles/slurm").stdout
    blocks = re.split(r"^rule (?=\w+:)", RULE_FILES, flags=re.MULTILINE)[1:]
    submitted = {block.partition(":")[0] for block in blocks if "localrule: True" not in block}
    alone = [name for name in re.findall(r"^rule (\w+):", dry_run, re.M) if name in submitted]
    assert alone.count("train_rule") == 7
    assert len(alone) + dry_run.count("Group job") <= 15


def test_a_dry_run_writes_nothing_of_ours(folder):
    folder.run("gprl", "run", "-n", "figures")
    files = [path for path in folder.path.rglob("*") if path.is_file()]
    assert [path for path in files if path.parent.name != "iocache"] == []  # Snakemake's own


def test_an_edit_to_etas_does_not_redraw_the_papers_figures():
    plan = make_plan({})
    entries = by_job(plan, all_figures(plan))["trained"].values()
    modules = {entry.draw.rpartition(".")[0] for entry in entries}
    drawing = [Path(import_module(f"gprl.figures.{name}").__file__) for name in modules]
    used = set().union(*map(files_used, [ROOT / "workflow/scripts/draw_figures.py", *drawing]))
    assert set(drawing) < used
    assert not [file for file in used if file.is_relative_to(PACKAGE / "forecasting")]


def test_a_snakemake_that_no_longer_calls_our_hook_is_refused():
    with pytest.raises(InputError, match="no longer calls"):
        SnakemakeRun(SimpleNamespace()).around_planning(lambda build: build())
    workflow = SimpleNamespace(_build_dag=lambda: None)
    run = SnakemakeRun(workflow)
    run.around_planning(lambda build: build())
    with pytest.raises(InputError, match="no longer calls"):
        run.check_hook()
    workflow._build_dag()
    run.check_hook()


def test_a_new_month_is_planned_with_its_own_index(folder):
    file = f"{RUN}/predictions/south/north_2015-03.parquet"
    reads = inputs_by_output(folder.run("gprl", "run", "-n", file).stdout)
    assert any("index/north_2015-03_" in path for path in reads[file])


@pytest.mark.parametrize(
    ("file", "advice"),
    [
        ("results/runs/bundled/epochs/2019-07.parquet", "ask for results/runs/bundled/epochs"),
        (f"{RUN}/predictions/nobody/north_2019-07.parquet", "no experiment nobody; add it, or ask"),
        (f"{RUN}/predictions/south/mars_2019-07.parquet", "there is no region mars"),
        ("results/runs/other/catalog.parquet", "no catalog other"),
        (f"{RUN}/rules/published.json", "is not trained"),
        *(
            pytest.param(*case, marks=pytest.mark.slow)
            for case in [
                (f"{RUN}/frames/south_afresh/2010-01.json", f"ask for {RUN}/frames/south_afresh"),
                (f"{RUN}/evidence/planted_k3_0/1992-04_seed_0.json", "is trained in a batch"),
                (f"{RUN}/outcomes/default/nothing.parquet", "no scoring job nothing"),
                ("results/runs/bundled/quick/report.html", "give the --config of that other run"),
                ("results/runs/bundled/index/north_2019-07_000000.parquet", "one of: north_2019"),
                ("paper_figures/fig_6.png", "ask for all, figures"),
            ]
        ),
    ],
)
def test_a_file_that_cannot_be_built_gets_one_line(folder, file, advice):
    assert advice in folder.error("gprl", "run", "-n", file)
