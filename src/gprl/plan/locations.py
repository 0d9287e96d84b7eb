"""Where the workflow's own files are."""

from gprl.core.storage import PACKAGE

# The folder of the Snakefile: inside the package in a wheel, above it in a clone.
WORKFLOW_ROOT = PACKAGE / "_workflow" if (PACKAGE / "_workflow").is_dir() else PACKAGE.parent.parent
