import os
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numba
import pytest

from intronview import core
from intronview.core.base import jit
from intronview.core.base.app_paths import cache_folder
from intronview.core.base.jit import compiled, sources_behind


def one():
    return 1


def test_kernels_declared_on_several_threads_all_cache_in_our_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    setting = numba.config.CACHE_DIR
    with ThreadPoolExecutor(4) as pool:
        kernels = list(pool.map(compiled, [one] * 200))
    assert all(kernel.stats.cache_path.startswith(str(cache_folder())) for kernel in kernels)
    assert setting == numba.config.CACHE_DIR and not list(tmp_path.iterdir())


def test_a_kernels_cache_depends_on_every_file_that_it_takes_anything_from():
    def names(kernel):
        return {path.name for path in sources_behind(Path(core.__file__).parent / kernel)}

    assert names("history/sampling_kernel.py") >= {"intron_table.py", "jit.py"}
    assert names("history/pruning_kernel.py") >= {"patterns.py", "pruning_kernel.py"}
    assert names("align/step_kernel.py") >= {"alphabet.py", "counts_kernel.py", "vector_kernel.py"}
    assert "step_kernel.py" not in names("history/pruning_kernel.py")


def kernel_in(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "_kernel_cache", lambda _: str(tmp_path / "kernels"))
    kernel = compiled(one)
    assert kernel() == 1
    return kernel


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:200] + bytes([data[200] ^ 1]) + data[201:]]
)
def test_a_damaged_cache_is_compiled_anew_and_mended(tmp_path, monkeypatch, ending, damage):
    kernel_in(tmp_path, monkeypatch)
    (path,) = tmp_path.rglob(f"*.{ending}")
    path.write_bytes(damage(path.read_bytes()))
    assert not kernel_in(tmp_path, monkeypatch).stats.cache_hits
    assert kernel_in(tmp_path, monkeypatch).stats.cache_hits


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path, monkeypatch):
    kernel_in(tmp_path, monkeypatch)
    for path in list(tmp_path.rglob("*.nb?")):
        path.unlink()
        path.mkdir()
    assert not kernel_in(tmp_path, monkeypatch).stats.cache_hits


def test_only_our_own_long_unused_caches_are_removed(tmp_path):
    days = {"kernels-" + "a" * 16: 31, "kernels-" + "b" * 16: 29, "kernels-of-the-user": 99}
    for name, age in days.items():
        (tmp_path / name / "inner").mkdir(parents=True)
        os.utime(tmp_path / name, (time.time() - age * 86_400,) * 2)
    jit.remove_unused_caches(tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == list(days)[1:]
