import argparse
import compileall
import os
import tempfile
from importlib import import_module
from pathlib import Path

PARTS = (
    "peers",
    "aligning",
    "window",
    "scale",
    "balibase",
    "accuracy",
    "evidence",
    "curation",
    "histories",
    "repair",
    "gene_trees",
)

parser = argparse.ArgumentParser("python -m tests.benchmarks")
parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)} (all)")
chosen = parser.parse_args().parts or PARTS
if not set(chosen) <= set(PARTS):
    parser.error(f"choose among {', '.join(PARTS)}")

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# As pip does. Where Python may not write bytecode, each start would compile the source anew.
compileall.compile_dir(Path(__file__).parents[2] / "intronview", quiet=1)
import_module("intronview.core.precompile").compile_kernels()
for part in chosen:
    module = import_module(f"tests.benchmarks.{part}")
    print(f"\n{module.__doc__}\n", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["INTRONVIEW_STATE"] = f"{folder}/state"
        module.run(Path(folder))
