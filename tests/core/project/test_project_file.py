import random
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path, PureWindowsPath

import pytest

from intronview.core.base.errors import CancelledError, InputError
from intronview.core.exports.methods import methods
from intronview.core.formats import malin
from intronview.core.history.bootstrap import add_intervals
from intronview.core.project import recovery
from intronview.core.project.database import FORMAT_VERSION
from intronview.core.project.fitting import fit_project
from intronview.core.project.loading import load
from intronview.core.project.migrations import migrate
from intronview.core.project.project_file import ConflictError, save_project, sqlite_uri
from tests.support.projects import full_project

SAMPLES = Path(__file__).parents[2] / "samples"


@pytest.fixture
def saved(tmp_path):
    save_project(full_project(), tmp_path / "sample.intronview")
    return tmp_path / "sample.intronview"


def test_everything_comes_back(tmp_path):
    project, path = full_project(), tmp_path / "sample.intronview"
    history = add_intervals(fit_project(project), 3)
    save_project(project, path, history)
    loaded = load(path)
    assert replace(loaded.project, sources=()) == project
    assert fit_project(loaded.project, known=loaded.history).nodes == history.nodes
    bare = replace(project, families=(), table=malin.read(b"a\t10?\nb\t023\n"))
    save_project(bare, path)
    assert replace(load(path).project, sources=()) == bare


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_the_sample_of_each_format_version_opens_whole(version):
    loaded = load(SAMPLES / f"format{version}.intronview")
    assert replace(loaded.project, name="sample", sources=()) == full_project(version)
    assert fit_project(loaded.project, known=loaded.history).resampling.replicates == 3


def test_the_scores_in_the_labels_of_format_1_reach_the_methods():
    labels = (
        "é/1: Realign a in columns 2–5 (intron match 500, mismatch 30, gap extend 9, BLOSUM62)",
        "Set the scores to intron match 7, mismatch 7",
    )
    old = replace(full_project(1), log=labels)
    old = replace(old, families=[family.with_marks(steps=()) for family in old.families])
    project = migrate(old, 1)
    assert project.log == labels and project.families[1].steps == ()
    said = "intron match 500, mismatch 30, gap open 300, gap extend 9, BLOSUM62)"
    assert said in methods(project, None) and "match 7" not in methods(project, None)


def test_sqlite_is_given_no_host_for_a_windows_share(saved):
    assert sqlite_uri(PureWindowsPath(r"\\lab\data\a b#.x")) == "file:////lab/data/a%20b%23.x"
    assert sqlite_uri(PureWindowsPath(r"C:\a.x")) == "file:///C:/a.x"
    assert load(saved.rename(saved.with_name("a?b#c%20.intronview"))).project.families


def test_a_newer_file_is_neither_opened_nor_overwritten(saved):
    with closing(sqlite3.connect(saved)) as connection:
        connection.execute(f"PRAGMA user_version = {FORMAT_VERSION + 1}")
    before = saved.read_bytes()
    for attempt in (lambda: load(saved), lambda: save_project(full_project(), saved)):
        with pytest.raises(InputError, match="newer intronview"):
            attempt()
    assert saved.read_bytes() == before and list(saved.parent.iterdir()) == [saved]


def test_a_damaged_file_says_so(saved):
    saved.write_bytes(saved.read_bytes()[:6000])
    with pytest.raises(InputError, match=r"sample\.intronview: the project is damaged"):
        load(saved)


def test_the_second_of_two_windows_cannot_overwrite_the_first(saved):
    first, second = load(saved), load(saved)
    revision = save_project(replace(first.project, log=("first",)), saved, revision=first.revision)
    with pytest.raises(ConflictError):
        save_project(replace(second.project, log=("second",)), saved, revision=second.revision)
    assert (load(saved).project.log, load(saved).revision) == (("first",), revision)


def test_a_cancelled_save_changes_nothing(saved):
    def cancel(done, total):
        raise CancelledError

    before = saved.read_bytes()
    with pytest.raises(CancelledError):
        save_project(full_project(), saved, progress=cancel)
    assert saved.read_bytes() == before and list(saved.parent.iterdir()) == [saved]


def python(code, *arguments):
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=SAMPLES.parents[1])


FAILING_SAVE = """
import os, resource, signal, sys
from intronview.core import InputError, example_project, save_project
project, path = example_project(), sys.argv[1]
if sys.argv[2] == "full":
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))
else:
    os.chmod(os.path.dirname(path), 0o555)
    if os.geteuid() == 0:
        os.setuid(65534)
try:
    save_project(project, path)
except InputError as error:
    print(error)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits and permissions")
@pytest.mark.parametrize(
    ("fault", "cause"), [("full", "Free some space"), ("read-only", "Permission denied")]
)
def test_a_failed_save_gives_the_cause_and_keeps_the_old_file(saved, fault, cause):
    before = saved.read_bytes()
    assert cause in python(FAILING_SAVE, saved, fault).communicate()[0]
    assert saved.read_bytes() == before and list(saved.parent.iterdir()) == [saved]


EDITING_FOREVER = """
import itertools, sys
from intronview.core.data import edits
from intronview.core import example_project, save_project
from intronview.core.project.recovery import RecoveryCopy
project, copy = example_project(), RecoveryCopy()
for count in itertools.count(1):
    project = project.with_family(edits.insert_gaps(project.families[0], [0], 0))
    copy.record(project, unsaved=True)
    print(count, flush=True)
    if count % int(sys.argv[2]) == 0:
        save_project(project, sys.argv[1])
"""


@pytest.mark.parametrize("seed", range(6))
def test_a_kill_at_any_moment_loses_no_applied_edit(saved, example, seed):
    """Saving after every edit puts most of the time into saves; saving seldom, into edits."""
    with python(EDITING_FOREVER, saved, "1" if seed % 2 else "500") as process:
        process.stdout.readline()
        assert recovery.find_abandoned() == []
        time.sleep(random.Random(seed).uniform(0, 0.3))
        process.kill()
        applied = 1 + len(process.stdout.read().split())
    (copy,) = recovery.find_abandoned()
    recovered = recovery.recover(copy.path).project
    assert len(recovered.log) in (applied, applied + 1)
    assert (
        recovered.families[0].rows[0].text
        == b"-" * len(recovered.log) + example.families[0].rows[0].text
    )
    assert recovered.families[1:] == example.families[1:]
    assert len(load(saved).project.families) in (2, len(example.families))


def test_a_closed_copy_leaves_nothing_behind():
    copy = recovery.RecoveryCopy()
    copy.record(full_project(), unsaved=True)
    assert recovery.find_abandoned() == []
    copy.close()
    assert not list(copy.path.parent.iterdir())
