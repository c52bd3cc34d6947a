"""The `intronview` command."""

import gc
import os
import sys
from collections.abc import Sequence

from intronview.core.base.errors import InputError
from intronview.core.base.progress import switch_threads_quickly


def run() -> int:
    """`main`, for a process that does nothing else."""
    # Our matrices are small: BLAS threads would only fight our own for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    switch_threads_quickly()
    # Searching numba's many objects for garbage, during the work and at exit, is slow.
    gc.set_threshold(50_000)
    status = main()
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        from intronview.cli.parser import parse

        options = parse(sys.argv[1:] if arguments is None else arguments)
        status: int | None = options.run(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"intronview: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("intronview: interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Python would flush again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return status or 0
