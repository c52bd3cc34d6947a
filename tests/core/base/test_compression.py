import bz2
import gzip
import io
import lzma
import random
import tarfile
import zipfile
from contextlib import suppress

import pytest

from intronview.core.base.compression import open_unpacked, without_packing
from intronview.core.base.errors import InputError
from intronview.core.base.read_text import read_bytes
from intronview.core.project.loading import load

TEXT = b">a {i 3 i}\nMKW\n>b {i i}\nMKW\n"


def zipped(data, *more):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("__MACOSX/._OG1.fa", "OG1.fa", *more):
            archive.writestr(name, data)
    return buffer.getvalue()


def tarred(data, *more):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:bz2") as archive:
        for name in ("._OG1.fa", "OG1.fa", *more):
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


PACKERS = {
    "gz": gzip.compress,
    "bgz": lambda data: gzip.compress(data[:9]) + gzip.compress(data[9:]),
    "bz2": bz2.compress,
    "XZ": lzma.compress,
    "zip": zipped,
    "tar.bz2": tarred,
    "gz.zip": lambda data: zipped(gzip.compress(data)),
    "xz.gz": lambda data: gzip.compress(lzma.compress(data)),
}


@pytest.mark.parametrize("ending", PACKERS)
def test_any_packing_is_read_alone_in_a_folder_and_as_a_tree(tmp_path, ending):
    family, tree = tmp_path / f"OG1.fa.{ending}", tmp_path / "named_like_nothing"
    family.write_bytes(PACKERS[ending](TEXT))
    tree.write_bytes(PACKERS[ending](b"(a,b);"))
    for loaded in (load(family, tree), load(tmp_path)):
        assert loaded.project.family("OG1").rows[0].introns == (3,)
        assert loaded.project.tree.tip_names == ("a", "b")
    with open_unpacked(family) as file:
        assert file.is_packed and list(file.stream) == TEXT.splitlines(keepends=True)
        assert 0 < file.position() <= file.size


@pytest.mark.parametrize("ending", PACKERS)
def test_damage_gives_our_own_error_or_the_true_content(tmp_path, ending):
    rng, path, whole = random.Random(1), tmp_path / "f", PACKERS[ending](TEXT)
    path.write_bytes(whole[:-12])
    with pytest.raises(InputError, match="damaged or cut short"):
        read_bytes(path)
    for _ in range(60):
        place = rng.randrange(10, len(whole))
        path.write_bytes(whole[:place] + rng.randbytes(1) + whole[place + 1 :])
        with suppress(InputError):
            assert load(path).project.families[0].rows[0].text == b"MKW"


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_one_of_several_files_is_never_picked(tmp_path, pack):
    (tmp_path / "f").write_bytes(pack(TEXT, "OG2.fa"))
    with pytest.raises(InputError, match=r"several files \(OG1.fa, OG2.fa\)"):
        read_bytes(tmp_path / "f")


def test_endless_packing_is_refused(open_text):
    data = TEXT
    for _ in range(5):
        data = gzip.compress(data)
    with pytest.raises(InputError, match="packed more than 4 times"):
        open_text(data)


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b"\x28\xb5\x2f\xfd\x04", "zstd.*unzstd"),
        (zipped(b"<x/>", "xl/workbook.xml"), "Excel spreadsheet.*tab-separated"),
        (zipped(b"<x/>", "word/document.xml"), "Word document"),
        (b"%PDF-1.7\n", "PDF"),
        (gzip.compress(b"BAM\1\0\0"), "BAM file"),
        (b"{\\rtf1\\ansi\n>a\\\nMKW}", "rich-text"),
        (b"\n<!DOCTYPE html>\n<html>", "web page"),
    ],
    ids=range(7),
)
def test_a_foreign_file_is_named_and_in_a_folder_passed_over(tmp_path, open_text, content, named):
    with pytest.raises(InputError, match=f"notes: this is .*{named}"):
        open_text(content, "notes")
    (tmp_path / "good.fa").write_bytes(TEXT)
    (tmp_path / "meant.fa.zst").write_bytes(content)
    loaded = load(tmp_path)
    assert [error.source for error in loaded.skipped] == [str(tmp_path / "meant.fa.zst")]
    assert "notes" in loaded.warnings[0]


def test_only_the_endings_of_packing_are_dropped():
    assert [without_packing(name) for name in ("a.fa.tar.BZ2", "a.gz.fa", "a.z", ".gz")] == [
        "a.fa",
        "a.gz.fa",
        "a.z",
        ".gz",
    ]
