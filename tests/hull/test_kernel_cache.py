"""A fault in the cache of compiled kernels costs a compilation, and never the run."""

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from cadnav.hull.kernel.jit import kernel


@pytest.fixture
def fresh_kernel(tmp_path, monkeypatch):
    """Makes the same kernel as a new process would, with its cache in `tmp_path`."""

    def fresh_kernel():
        def doubled(x):
            return 2.0 * x

        return kernel(doubled)

    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    return fresh_kernel


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[: len(data) // 2], lambda data: bytes(len(data))],
    ids=["empty", "cut short", "zeros"],
)
def test_a_damaged_file_is_compiled_again_and_mended(fresh_kernel, tmp_path, pattern, damage):
    fresh_kernel()(1.0)
    (file,) = tmp_path.rglob(pattern)
    file.write_bytes(damage(file.read_bytes()))

    for hits in (0, 1):
        doubled = fresh_kernel()
        assert doubled(4.0) == 8.0
        assert doubled.stats.cache_hits.total() == hits


def test_a_damaged_index_that_cannot_be_replaced(fresh_kernel, tmp_path, monkeypatch):
    def refuse(self, path):
        raise OSError(28, "No space left on device")

    fresh_kernel()(1.0)
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(b"")
    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", refuse)
    assert fresh_kernel()(4.0) == 8.0
