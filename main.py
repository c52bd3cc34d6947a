#!/usr/bin/env python3
"""Sets up what is missing, then starts intronview. Arguments pass through.

`python3 main.py --test [pytest arguments]` runs the tests instead.
"""

# Older Pythons must get as far as the message about their version.
from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ENVIRONMENT = HERE / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def succeeds(*command: str | Path, quietly: bool = False) -> bool:
    # Standard output is kept for the program's own results.
    output = subprocess.DEVNULL if quietly else sys.stderr
    return subprocess.run(command, stdout=output, stderr=output, check=False).returncode == 0


def create_environment() -> None:
    if not os.access(HERE, os.W_OK):
        sys.exit(f"{HERE} is read-only. Copy it elsewhere, or run: pipx install {HERE}")
    print(f"Setting up {ENVIRONMENT}. This happens once.", file=sys.stderr)
    if not succeeds(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
        shutil.rmtree(ENVIRONMENT, ignore_errors=True)
        sys.exit("No environment could be made. On Debian or Ubuntu: sudo apt install python3-venv")


def install(extra: str) -> None:
    """Skipped while the requirements and the place of the checkout stay the same."""
    state = hashlib.sha256((HERE / "pyproject.toml").read_bytes() + bytes(HERE)).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra or 'program'}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == state:
        return
    pip: list[str | Path] = [PYTHON, "-m", "pip", "--disable-pip-version-check"]
    if not PYTHON.exists() or not succeeds(*pip, "--version", quietly=True):
        create_environment()
    print("Installing intronview and what it needs…", file=sys.stderr)
    # An older wheel is better than a newer release that would have to be compiled.
    pip += ["install", "--quiet", "--prefer-binary"]
    if not succeeds(*pip, "--editable", f"{HERE}[{extra}]" if extra else HERE):
        sys.exit(
            "The installation failed. Check the network and the messages above, and try again."
        )
    # Adding a species needs pyhmmer, which not every platform has a wheel for.
    succeeds(*pip, "--only-binary", ":all:", "pyhmmer>=0.12", quietly=True)
    print("Compiling its kernels…", file=sys.stderr)
    succeeds(
        PYTHON, "-c", "from intronview.core.precompile import compile_kernels; compile_kernels()"
    )
    for done in {stamp, ENVIRONMENT / "installed-program"}:
        done.write_text(state)


def main(arguments: list[str]) -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"intronview needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    from intronview.core.base.errors import InputError
    from intronview.gui import preflight

    os.environ[preflight.MAY_INSTALL] = "1"
    if arguments[:1] == ["--test"]:
        install("test")
        try:
            preflight.require_libraries("offscreen")
        except InputError as error:
            sys.exit(str(error))
        os.chdir(HERE)
        command = [
            str(PYTHON),
            "-m",
            "pytest",
            *(arguments[1:] or ["--numprocesses", "auto", "--maxprocesses", "4"]),
        ]
    else:
        install("")
        # -P keeps files in the user's folder from standing in for modules.
        command = [str(PYTHON), "-P", "-m", "intronview", *arguments]
    if os.name == "nt":
        sys.exit(subprocess.run(command, check=False).returncode)
    os.execv(PYTHON, command)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
