"""Running another program, so that it can be cancelled."""

import os
import shutil
import signal
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress


def find_program(*names: str) -> str | None:
    """The first that is on PATH, by a path that holds in any working folder."""
    found = next(filter(None, map(shutil.which, names)), None)
    return found and str(Path(found).absolute())


def run_program(command: Sequence[str], folder: Path, progress: Progress, remedy: str) -> bytes:
    """In this scratch folder. Returns what it printed."""
    printed, complaints, name = folder / "printed", folder / "complaints", Path(command[0]).name
    with printed.open("wb") as out, complaints.open("wb") as err:
        try:
            process = subprocess.Popen(
                command,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
                start_new_session=True,
            )
        except OSError as error:
            raise InputError(f"{name} cannot be started ({error.strerror})", remedy) from None
    try:
        while process.poll() is None:
            progress(0, 1)
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.1)
    finally:
        if process.poll() is None:
            # It may be a script, whose children would live on.
            os.killpg(process.pid, signal.SIGKILL) if hasattr(os, "killpg") else process.kill()
            process.wait()
    if process.returncode:
        last_words = " ".join(complaints.read_text(errors="replace").split()[-30:])
        raise InputError(f"{name} failed ({last_words or process.returncode})", remedy)
    return printed.read_bytes()
