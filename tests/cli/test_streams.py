"""The command, with consoles and pipes that do not take what it writes."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


def run(tmp_path, redirection="", **environment):
    path = tmp_path / "\u03b1\u0151\u4e2d.fasta"
    path.write_text(">a [i 3 i]\nMKW\n>b {i i}\nMKW\n")
    command = ["sh", "-c", f'"$@" {redirection}', "sh", sys.executable, "-m", "intronview"]
    return subprocess.run(
        [*command, "info", path], capture_output=True, env=os.environ | environment, check=False
    )


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_missing_character_is_spelled_plainly(tmp_path, encoding):
    done = run(tmp_path, PYTHONIOENCODING=encoding)
    assert done.returncode == 0 and b"alphao\\u4e2d" in done.stdout


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize(
    ("redirection", "status", "prints"),
    [(">/dev/full", 1, False), (">&-", 0, False), ("2>/dev/full", 0, True), ("2>&-", 0, True)],
)
def test_full_and_closed_streams_give_no_traceback(tmp_path, redirection, status, prints):
    done = run(tmp_path, redirection)
    assert (done.returncode, bool(done.stdout)) == (status, prints)
    assert b"Traceback" not in done.stderr and b"warning" not in done.stdout
    assert (b"could not be written" in done.stderr) == bool(status)


WARNS = """
import warnings
from Bio import BiopythonWarning
from intronview import cli

def main():
    warnings.warn("an odd\\n  record", BiopythonWarning)
    warnings.warn("overflow in exp", RuntimeWarning)
    return 0

cli.main = main
cli.run()
"""


def test_of_the_libraries_warnings_only_those_about_files_are_shown():
    def shown(*flags):
        environment = {key: value for key, value in os.environ.items() if key != "PYTHONWARNINGS"}
        command = [sys.executable, *flags, "-c", WARNS]
        return subprocess.run(command, capture_output=True, text=True, env=environment, check=True)

    assert shown().stderr == "warning: an odd record\n"
    assert "RuntimeWarning: overflow in exp" in shown("-W", "default").stderr
