from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numba

from intronview import core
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
