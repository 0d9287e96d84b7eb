"""Numba's cache may be damaged or unwritable, and a run must still give its answer."""

import errno
import importlib.util
import os

import numpy as np
import pytest
from numba.core.caching import IndexDataCacheFile

from gprl.core import compiled

SOURCE = """
from gprl.core.compiled import compiled

@compiled
def double(values):
    values[0] *= 2
"""
DAMAGE = {
    "empty": lambda content: b"",
    "cut off": lambda content: content[: len(content) // 2],
    "garbage": lambda content: np.random.default_rng(0).bytes(len(content)),
    "a hole": lambda content: content[:300] + bytes(200) + content[500:],
}


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Load and call a function as a new process would. Returns whether the cache served it."""
    monkeypatch.setattr(compiled._NUMBA, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "kernel.py").write_text(SOURCE)

    def run(directly=True):
        spec = importlib.util.spec_from_file_location("kernel", tmp_path / "kernel.py")
        module, values = importlib.util.module_from_spec(spec), np.array([3.0])
        spec.loader.exec_module(module)
        module.double(values) if directly else compiled.call_compiled(module.double, values)
        assert values[0] == 6
        return bool(module.double.stats.cache_hits)

    return run


@pytest.mark.parametrize("directly", [True, False])
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_again_and_mended(run, tmp_path, damage, suffix, directly):
    run(directly)
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert not run(directly)
    assert run(directly)


def test_the_cache_goes_by_the_sources_content_and_not_by_its_date(run, tmp_path):
    run()
    os.utime(tmp_path / "kernel.py", (1e9, 1e9))
    assert run()
    (tmp_path / "callee.py").write_text("EDITED = True\n")
    compiled._cache_folder.cache_clear()
    assert not run()


@pytest.mark.parametrize("directly", [True, False])
def test_a_full_disk_does_not_stop_a_run(run, monkeypatch, directly):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    monkeypatch.setattr("pathlib.Path.touch", full)
    assert not run(directly)
