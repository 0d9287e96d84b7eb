"""Where the package's own files are, and digests by which stored work notices that they changed."""

import hashlib
from pathlib import Path

PACKAGE = Path(__file__).parent
# The folder of the Snakefile: inside the package in a wheel, above it in a clone.
WORKFLOW_ROOT = PACKAGE / "_workflow" if (PACKAGE / "_workflow").is_dir() else PACKAGE.parent.parent


def source_digest(*parts: str) -> str:
    """A digest of the named folders and files of the package, such as `index` or `grid.py`."""
    digest = hashlib.sha256()
    for part in parts:
        path = PACKAGE / part
        if not path.exists():
            raise FileNotFoundError(path)
        for file in [path] if path.is_file() else sorted(path.rglob("*")):
            hidden = "__pycache__" in file.parts or file.name.startswith(".")
            if file.is_file() and not hidden and not file.name.endswith("~"):
                digest.update(file.read_bytes())
    return digest.hexdigest()[:16]
