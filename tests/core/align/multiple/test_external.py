import os

import pytest

from intronview.core.align.multiple.external import align_with
from intronview.core.base.errors import CancelledError, InputError
from tests.support.families import family_of


@pytest.mark.skipif(os.name == "nt", reason="needs a shell script")
def test_an_outside_aligner_that_fails_or_hangs_is_reported_or_stopped(tmp_path, monkeypatch):
    def cancel(done, total):
        raise CancelledError

    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    program, rows = tmp_path / "mafft", family_of("MKW", "MKW").rows
    for script, progress, error, message in [
        ("echo out of memory >&2; exit 1", lambda *_: None, InputError, "out of memory"),
        ("echo '>row0'; echo MK", lambda *_: None, InputError, "did not return all of a"),
        ("sleep 600", cancel, CancelledError, None),
    ]:
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
        with pytest.raises(error, match=message):
            align_with("mafft", rows, progress)
