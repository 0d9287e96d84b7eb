# What the rules of every stage share.

import json
from dataclasses import asdict

from gprl.core.code_digest import code_digest
from gprl.core.errors import InputError
from gprl.core.storage import PACKAGE
from gprl.plan import figure_list, products, resources as needs
from gprl.plan.environment import python_command


def on_demand(function, *arguments):
    """Call it only for a job that is asked for: a fault in unused settings must stop no run."""
    return lambda wildcards: function(*arguments)


def run_folder(wildcards):
    """Where a batch saves its rules. It is a function because `snakemake --lint` asks for one."""
    return RUN


def code_of(script):
    """A digest of a script and of all that it imports, so that an edit to the package reruns it."""
    return on_demand(code_digest, ROOT / "workflow/scripts" / script)


def growing(amount, subject_of=None):
    """A resource that grows with each retry: a number, or a function of the job's subject."""

    def on_attempt(wildcards, attempt):
        return attempt * (amount(subject_of(wildcards)) if subject_of else amount)

    return on_attempt


def described(rows_of):
    """A job's rows of the table of rules, as plain values."""
    return lambda wildcards: [row.describe() for row in rows_of(wildcards)]


def undated(files):
    """Inputs whose content is in the job's `params` as a digest, so their dates do not count."""
    paths = (
        os.path.relpath(file) if file.is_relative_to(Path.cwd()) else str(file)
        for file in sorted(files)
    )
    return [ancient(path) for path in paths if not set("{<") & set(path)]  # Snakemake's own marks


def packaged(name):
    return undated([PACKAGE / "data" / name])[0]


def pictures(folder, names):
    return expand(f"{folder}/{{name}}.{{kind}}", name=list(names), kind=["png", "pdf"])


def copies(paths):
    """Outputs that a user may have edited. Snakemake leaves them for the job to move aside.

    A dry run removes nothing, and reads better without the mark on each path.
    """
    return paths if internals.is_dry_run(workflow) else [update(path) for path in paths]


def entries(figures):
    return {name: asdict(entry) for name, entry in figures.items()}


def captioned(paths):
    """For `snakemake --report`. A template cannot tell outputs apart, so each gets a file."""
    marked = []
    for path in paths:
        name = Path(path).stem
        entry, caption = FIGURES[name], Path(f".snakemake/captions/{name}.rst").absolute()
        if internals.is_main_process(workflow):
            caption.parent.mkdir(parents=True, exist_ok=True)
            caption.write_text(entry.caption, encoding="utf-8")
        marked.append(report(path, str(caption), entry.category, labels={"figure": entry.title}))
    return marked


def required(originals):
    def files(wildcards):
        if not originals:
            raise InputError("the paper's figures need the paper's experiments in the config")
        return originals

    return files


PUBLISHED_RULE = packaged("published_rule.json")
# See compile_kernel. Were it marked `ancient`, Snakemake would miss changes to the jobs after it.
KERNEL = f"{RUN}/compiled.json"
