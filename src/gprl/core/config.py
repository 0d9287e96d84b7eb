"""The workflow's config: its defaults, and the files that change them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import yaml

from gprl.core.documents import parse_json, read_small_text, read_yaml
from gprl.core.errors import InputError
from gprl.core.storage import PACKAGE

# The folder of the Snakefile: inside the package in a wheel, above it in a clone.
WORKFLOW_ROOT = PACKAGE / "_workflow" if (PACKAGE / "_workflow").is_dir() else PACKAGE.parent.parent


def default_config() -> dict[str, Any]:
    return dict(read_yaml(WORKFLOW_ROOT / "config.yaml"))


def check_config_files(paths: Iterable[str | Path]) -> None:
    """Read the files as Snakemake will, since its own errors name neither the file nor the line."""
    # A pipe can be read only once, so it is left to Snakemake, as is a missing file.
    for path in {Path(path).resolve(): Path(path) for path in paths}.values():
        if path.is_file() and not isinstance(_read_as_snakemake(path), dict):
            raise InputError(
                f"{path}, line 1: a config needs lines of `key: value`, such as `catalog: bundled`"
            )


def _read_as_snakemake(path: Path) -> Any:
    """Snakemake tries JSON, and then the Python parser of YAML, which is stricter about tabs."""
    try:
        return parse_json(path, read_small_text(path))
    except InputError:
        raise
    except ValueError:
        return read_yaml(path, yaml.FullLoader)
