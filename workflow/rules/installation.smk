# Before the package is imported: if it or a library is missing, stop and say how to install it.

import tomllib
from importlib import metadata

from packaging.requirements import Requirement

# A site may have its own MPI, and only a cluster needs the plugin.
OPTIONAL_LIBRARIES = ("mpich", "snakemake-executor-plugin-slurm")


def lacking_libraries():
    if not (ROOT / "pyproject.toml").exists():
        return []  # the workflow is part of an installed package, whose libraries pip has seen to
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needed = map(Requirement, project["dependencies"])
    return [str(each) for each in needed if each.name not in OPTIONAL_LIBRARIES and lacks(each)]


def lacks(requirement):
    try:
        version = metadata.version(requirement.name)
    except metadata.PackageNotFoundError:
        return True
    return not requirement.specifier.contains(version, prereleases=True)


if not (ROOT / "Snakefile").exists():
    sys.exit(
        "error: gprl cannot run from a URL, as it needs its package; clone it, and give the path "
        'of its Snakefile, as in `snakefile: "gprl/Snakefile"`'
    )

if lacking := lacking_libraries():
    sys.exit(
        f"error: {sys.executable} lacks {' '.join(lacking)}; in {ROOT}, run `make`, or "
        "`conda env create --file envs/gprl.yaml` and `conda activate gprl` (docs/cluster.md)"
    )
