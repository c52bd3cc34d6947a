import signal
from pathlib import Path

import pytest

from intronview.core.base import atomic_write
from intronview.core.base.atomic_write import write_file, write_files
from intronview.core.base.errors import InputError
from intronview.core.exports.bundle import alignment_files, export_files
from intronview.core.formats.writing import FORMATS
from intronview.core.project.loading import load
from tests.support.samples import ALIGNMENTS, TABLE, TREES

FAMILY = f">a {{i 30 i}}\n{'MKWC' * 10}\n>b {{i i}}\n{'MKWC' * 10}\n"
KINDS = {
    **{kind: ALIGNMENTS[kind].encode() for kind in ("fasta", "clustal", "nexus", "stockholm")},
    "genome": b">chr1\n" + b"ACGT" * 20,
    "tree": TREES["newick"].encode(),
    "table": TABLE.encode(),
    "sheet": b"family\tsite\nf\t3\n",
    "matrix": b"# PAM\n   " + b"  ".join(bytes([c]) for c in b"ARNDCQEGHILKMFPSTWYV") + b"\n",
    "project": b"SQLite format 3\0",
    "notes": b"My notes.\n",
    "gff": b"c1\tx\tCDS\t1\t9\t.\t+\t0\tID=a\n",
}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("old", KINDS)
def test_a_file_is_replaced_only_by_its_own_kind_unless_that_is_asked_for(tmp_path, old):
    path = tmp_path / "out.txt"
    path.write_bytes(KINDS[old])
    for new in KINDS.keys() - {old}:
        with pytest.raises(InputError, match=r"out\.txt: this is .*--overwrite"):
            write_file(path, KINDS[new])
    assert contents(tmp_path) == {"out.txt": KINDS[old]}
    write_file(path, KINDS[old] + b"\n")
    write_file(path, b"%PDF-", overwrite=True)
    assert contents(tmp_path) == {"out.txt": b"%PDF-"}


@pytest.mark.parametrize("step", ["write_bytes", "replace"])
@pytest.mark.parametrize("fault", ["signal", KeyboardInterrupt, PermissionError])
@pytest.mark.parametrize("when", range(3))
def test_a_stopped_export_leaves_the_old_files_or_the_new(tmp_path, monkeypatch, step, fault, when):
    old = {"a": b">old", "c": b">old"}
    new = dict.fromkeys("abc", b">new")
    write_files(tmp_path, {name: lambda: b">old" for name in old})
    real, calls = getattr(Path, step), iter(range(99))

    def failing(path, argument):
        if next(calls) == when:
            if fault != "signal":
                raise fault
            signal.raise_signal(signal.SIGINT)
        return real(path, argument)

    monkeypatch.setattr(Path, step, failing)
    with pytest.raises((KeyboardInterrupt, InputError)):
        write_files(tmp_path, {name: lambda: b">new" for name in new})
    assert contents(tmp_path) == (new if (step, fault) == ("replace", "signal") else old)


def test_drafts_of_a_killed_process_go_once_they_are_old(tmp_path, monkeypatch):
    (tmp_path / ".intronview-0123456789ab.part").touch()
    (tmp_path / "mine.part").touch()
    write_file(tmp_path / "a", b">a")
    assert len(contents(tmp_path)) == 3
    monkeypatch.setattr(atomic_write, "_ORPHAN_SECONDS", -1)
    write_file(tmp_path / "a", b">a")
    assert sorted(contents(tmp_path)) == ["a", "mine.part"]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "f.fa").write_text(FAMILY)
    return tmp_path / "data"


@pytest.mark.parametrize("inner", [".", "results", "../data/deep/er"])
def test_results_written_among_the_inputs_are_not_read_back(folder, inner):
    first = load(folder).project
    for kind in [*FORMATS, "fasta"]:
        project = load(folder).project
        assert project.families == first.families
        write_files(folder / inner, alignment_files(project, kind), project.sources)
    assert "earlier results" in load(folder).warnings[0]
    assert len(load(folder.parent).project.families) == 1
    assert load(folder / inner / "f.fasta").project.families[0].rows[0].introns == (30,)


def test_results_that_no_list_names_are_known_by_what_they_repeat(folder):
    project = load(folder / "f.fa").project
    parts = ["alignments", "blocks", "supermatrix", "matrix"]
    write_files(folder / "out", export_files(project, None, parts), project.sources)
    for path in (folder, folder / "out"):
        loaded = load(path)
        assert [family.name for family in loaded.project.families] == ["f"] and not loaded.skipped
    (folder / "more").mkdir()
    (folder / "more" / "f.fa").write_text(FAMILY.replace("W", "Y"))
    assert len(load(folder).project.families) == 2
