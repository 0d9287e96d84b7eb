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


def code_of(script, figures={}):
    """A digest of a script and of all that it imports, so that an edit to the package reruns it.

    The modules that draw these `figures` count too, as they are imported by their names.
    """

    def digest(wildcards):
        this_snakemake.check_hook()  # fails if planning has begun without our lock and checks
        drawing = (entry.draw.split(".")[:-1] for entry in figures.values())
        modules = {PACKAGE.joinpath("figures", *names).with_suffix(".py") for names in drawing}
        return code_digest(ROOT / "workflow/scripts" / script, *modules)

    return digest


def growing(amount, subject_of=None):
    """A resource that grows with each retry: a number, or a function of the job's subject."""

    def on_attempt(wildcards, attempt):
        return attempt * (amount(subject_of(wildcards)) if subject_of else amount)

    return on_attempt


def undated(files):
    """Inputs whose dates do not count: each result records their content, and is remade by that."""
    paths = (
        os.path.relpath(file) if file.is_relative_to(Path.cwd()) else str(file) for file in files
    )
    # Snakemake would take { or < for a wildcard or a path variable, so such a file is not listed.
    return [ancient(path) for path in paths if not set("{<") & set(path)]


def packaged(name):
    return undated([PACKAGE / "data" / name])[0]


def left_in_place(paths):
    """Outputs that Snakemake leaves for their job, which reuses rules or saves a user's edits.

    A dry run removes nothing, and reads better without the mark on each path.
    """
    return paths if this_snakemake.is_dry_run else [update(path) for path in paths]


def entries(figures):
    return {name: asdict(entry) for name, entry in figures.items()}


def files_of(figures, folder, without=()):
    """Each figure in each of its formats."""
    pairs = ((name, kind) for name, entry in figures.items() for kind in entry.formats)
    return [f"{folder}/{name}.{kind}" for name, kind in pairs if kind not in without]


def in_folder(folder, files):
    return [f"{folder}/{Path(file).name}" for file in files]


def drawn_by(job):
    """The files of one drawing job. Each PNG gets its caption for `snakemake --report`."""
    files = []
    for path in files_of(DRAWN[job], f"{RUN}/figures"):
        entry, caption = FIGURES[Path(path).stem], f"{RUN}/captions/{job}/{Path(path).stem}.rst"
        about = {"category": entry.category, "labels": {"figure": entry.title}}
        is_shown = path.endswith(".png")
        files.append(report(path, os.path.abspath(caption), **about) if is_shown else path)
    return files


def required(originals):
    def files(wildcards):
        if not originals:
            raise InputError("the paper's figures need the paper's experiments in the config")
        return originals

    return files


PUBLISHED_RULE = packaged("published_rule.json")
# See compile_kernel. Do not mark it `ancient`: Snakemake would then skip stale jobs that need it.
KERNEL = f"{RUN}/compiled.json"
