import shutil

import pytest
from running import ROOT, Folder, walk_through, write_tonga_catalog


@pytest.fixture(scope="session")
def tonga(tmp_path_factory):
    """A finished run of docs/your-own-data.md, from a copy of the workflow that tests may edit."""
    base = tmp_path_factory.mktemp("tonga")
    clone, work = base / "a clone", base / "my work"
    for name in ("src", "workflow", "profiles", "envs"):
        shutil.copytree(ROOT / name, clone / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("Snakefile", "config.yaml", "pyproject.toml"):
        shutil.copy(ROOT / name, clone)
    work.mkdir()
    write_tonga_catalog(work / "events.csv")
    (work / "config.yaml").write_text(walk_through("experiments:"))
    folder = Folder(work, clone)
    folder.shell(walk_through("quick=true"))
    return folder


@pytest.fixture(scope="module")
def browser():
    from browsing import chromium  # here, as it skips every test that imports it without Selenium

    with chromium() as browser:
        yield browser
