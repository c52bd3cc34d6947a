from concurrent.futures import ThreadPoolExecutor

import numba

from intronview.core.compiling import compiled
from intronview.core.folders import cache_folder


def one():
    return 1


def test_kernels_declared_on_several_threads_all_cache_in_our_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    setting = numba.config.CACHE_DIR
    with ThreadPoolExecutor(4) as pool:
        kernels = list(pool.map(compiled, [one] * 200))
    assert all(kernel.stats.cache_path.startswith(str(cache_folder())) for kernel in kernels)
    assert setting == numba.config.CACHE_DIR and not list(tmp_path.iterdir())
