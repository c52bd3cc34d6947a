import gzip
import io
import tarfile
import zipfile

import pytest

from intronview.core.base.errors import InputError
from intronview.core.project.loading import load

GOOD = b">Hsap|1 {i 3 i}\nMKW\n>Mmus|2 {i i}\nMKW\n"
FILES = {
    "set/OG2.aligned.fasta": GOOD,
    "set/deeper/OG1.fa.gz": gzip.compress(GOOD),
    "set/OG3.fasta": b">a {i 99 i}\nMKW\n",
    "set/species.nwk": b"(Hsap,Mmus);",
    "set/README.md": b"Some words.\n",
    "set/._OG2.aligned.fasta": b"\0\5\26\7",
    "set/.DS_Store": b"\0\0\0\1Bud1",
    "__MACOSX/set/OG2.fasta": b"\0\5",
}


def as_folder(folder, files):
    for name, content in files.items():
        (folder / "data" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "data" / name).write_bytes(content)
    return folder / "data"


def as_zip(folder, files):
    with zipfile.ZipFile(folder / "data.zip", "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return folder / "data.zip"


def as_tar(folder, files):
    with tarfile.open(folder / "data.tar.gz", "w:gz") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return folder / "data.tar.gz"


@pytest.mark.parametrize("pack", [as_folder, as_zip, as_tar])
def test_a_bad_family_is_listed_and_litter_is_passed_over(tmp_path, pack):
    loaded = load(pack(tmp_path, FILES))
    assert (loaded.project.name, list(loaded.project.family_indices)) == ("data", ["OG1", "OG2"])
    assert loaded.project.species == ("Hsap", "Mmus")
    (error,) = loaded.skipped
    assert "OG3.fasta, line 1, row a" in str(error)
    assert "README.md." in loaded.warnings[0]


@pytest.mark.parametrize("pack", [as_zip, as_tar])
def test_archives_are_never_unpacked(tmp_path, pack):
    (tmp_path / "inner").mkdir()
    archive = pack(tmp_path / "inner", {"../outside.fasta": GOOD})
    assert load(archive).project.families[0].name == "outside"
    assert set(tmp_path.rglob("*")) == {tmp_path / "inner", archive}


@pytest.mark.parametrize("pack", [as_zip, as_tar])
def test_archives_that_are_cut_short_or_too_large_are_refused(tmp_path, pack, monkeypatch):
    archive = pack(
        tmp_path, {f"{number}.fasta": GOOD + str(number**50).encode() for number in range(200)}
    )
    whole = archive.read_bytes()
    archive.write_bytes(whole[: len(whole) // 2])
    with pytest.raises(InputError, match=r"data\..*(cut short|cannot be read)"):
        load(archive)
    archive.write_bytes(whole)
    monkeypatch.setattr("intronview.core.formats.archives.MAX_ARCHIVE_BYTES", 1000)
    with pytest.raises(InputError, match="the archive holds more than"):
        load(archive)


def test_families_of_one_name_are_told_apart(tmp_path):
    loaded = load(as_folder(tmp_path, {"a/x.fasta": GOOD, "b/X.fa": GOOD}))
    assert (
        list(loaded.project.family_indices) == ["X_2", "x"]
        and "name is taken" in loaded.warnings[0]
    )


def test_missing_files_and_empty_folders_are_explained(tmp_path):
    with pytest.raises(InputError, match="nowhere: there is no such file"):
        load(tmp_path / "nowhere")
    with pytest.raises(InputError, match="there is no alignment"):
        load(tmp_path)
