import bz2
import gzip
import lzma
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from intronview.core.base.errors import InputError
from intronview.core.formats import genome_index, indexed_genome
from intronview.core.formats.indexed_genome import GenomeChangedError, open_genome

RNG = np.random.default_rng(0)
GENOME = {
    name: "".join(RNG.choice(list("ACGT"), length))
    for name, length in (("c1", 1003), ("c2", 120), ("c3", 7))
}


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(indexed_genome, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(genome_index, "_CHUNK", 256)
    (tmp_path / "data").mkdir()


@pytest.fixture
def written(tmp_path):
    def write(content, name="genome"):
        path = tmp_path / "data" / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def lines(dna, width=60):
    return [dna[start : start + width] for start in range(0, len(dna), width)]


def fasta(width=60):
    return "".join(f">{n} a > b\n" + "\n".join(lines(d, width)) + "\n" for n, d in GENOME.items())


def flat(head, before_dna, line):
    return "".join(
        head.format(name)
        + before_dna
        + "".join(
            line.format(n * 60, " ".join(lines(x.lower(), 10))) for n, x in enumerate(lines(d))
        )
        + "//\n"
        for name, d in GENOME.items()
    )


IN_PLACE = {
    "plain": fasta(),
    "crlf": fasta().replace("\n", "\r\n"),
    "one line each": fasta(5000),
    "no last line end": fasta().rstrip(),
    "blank lines between": fasta().replace("\n>", "\n\n>"),
    "soft-masked": fasta().lower(),
    "rna": fasta().replace("T", "U"),
}
COPIED = {
    "gzip": gzip.compress(fasta().encode()),
    "bzip2": bz2.compress(fasta().encode()),
    "xz": lzma.compress(fasta().encode()),
    "ragged": fasta().replace(
        GENOME["c1"][400:410], f"{GENOME['c1'][400:405]}\n{GENOME['c1'][405:410]}"
    ),
    "blank line within": fasta().replace(GENOME["c1"][230:240], GENOME["c1"][230:240] + "\n"),
    "trailing spaces": fasta().replace("\n", " \n"),
    "old mac": fasta().replace("\n", "\r"),
    "bom": fasta().encode("utf-8-sig"),
    "utf-16": fasta().encode("utf-16"),
    "gff3": "##gff-version 3\nc1\t.\tgene\t1\t9\t.\t+\t.\tID=g\n##FASTA\n" + fasta(),
    "genbank": flat("LOCUS       x{0} 9 bp\nVERSION     {0}\n", "FEATURES\nORIGIN\n", "{:9} {}\n"),
    "embl": flat("ID   x{0}; linear\nAC   {0};\n", "XX\nSQ   Sequence 9 BP;\n", "     {1} {0}\n"),
}


@pytest.mark.parametrize("form", [*IN_PLACE, *COPIED])
def test_any_piece_is_read_from_every_form_of_file(written, form):
    path = written((IN_PLACE | COPIED)[form])
    genome = open_genome(path)
    assert (genome.holder == path) == (form in IN_PLACE)
    assert list(path.parent.iterdir()) == [path]
    for name, dna in GENOME.items():
        assert genome.length(name) == len(dna)
        assert genome.fetch(name, -5, 10**6).decode() == dna
        for start, stop in np.sort(RNG.integers(0, len(dna) + 1, (30, 2))).tolist():
            assert genome.fetch(name, start, stop).decode() == dna[start:stop]


def test_lines_of_any_lengths_give_the_right_bases(written):
    dna = GENOME["c1"]
    for case in range(60):
        pieces = lines(dna, int(RNG.integers(8, 70)))
        at, cut = int(RNG.integers(len(pieces) - 1)), int(RNG.integers(8))
        rest = pieces[at][cut:]
        moved = [rest + pieces[at + 1]] if case % 2 else [rest, pieces[at + 1]]
        pieces[at : at + 2] = [pieces[at][:cut], *moved]
        genome = open_genome(written(">c1\n" + "\n".join(pieces) + "\n", f"g{case}"))
        assert [genome.fetch("c1", n, n + 50).decode() for n in range(0, 1003, 50)] == lines(
            dna, 50
        )


def test_other_letters_are_unknown_bases(written):
    assert open_genome(written(">c\nACGTRYnn-acgt\n")).fetch("c", 0, 13) == b"ACGTNNNNNACGT"


def test_a_second_run_uses_the_index_of_the_first(written, monkeypatch):
    paths = written(fasta(), "plain"), written(COPIED["gzip"], "packed")
    for path in paths:
        open_genome(path)
    indexed_genome._opened.clear()
    monkeypatch.delattr(indexed_genome, "index_in_place")
    assert [open_genome(path).fetch("c3", 0, 7).decode() for path in paths] == [GENOME["c3"]] * 2


@pytest.mark.parametrize(
    ("index", "is_used"),
    [
        ("c1\t6\t4\t4\t5\nc2\t2\t18\t2\t3\n", True),
        ("c1\t6\t4\t4\t5\n", False),
        ("c1\t5\t4\t4\t5\nc2\t2\t18\t2\t3\n", False),
        ("c2\t6\t4\t4\t5\nc1\t2\t18\t2\t3\n", False),
        ("nonsense", False),
    ],
)
def test_a_fai_is_used_only_if_it_fits(written, tmp_path, index, is_used):
    path = written(">c1\nACGT\nTT\n>c2 x\nGG\n")
    written(index, "genome.fai")
    genome = open_genome(path)
    assert (genome.fetch("c1", 0, 9), genome.fetch("c2", 0, 9)) == (b"ACGTTT", b"GG")
    assert (tmp_path / "cache").exists() != is_used


def test_a_changed_file_is_never_read_by_its_old_index(written, tmp_path):
    path = written(COPIED["gzip"])
    genome = open_genome(path)
    written(gzip.compress(b">c1\nTTTT\n"))
    with pytest.raises(GenomeChangedError):
        genome.fetch("c1", 0, 4)
    assert open_genome(path).fetch("c1", 0, 9) == b"TTTT"
    assert len(list((tmp_path / "cache" / "genomes").iterdir())) == 2
    path.unlink()
    with pytest.raises(GenomeChangedError, match="not there"):
        open_genome(path)


def test_it_works_without_a_cache_folder(written, tmp_path):
    (tmp_path / "cache").write_text("a file is in the way")
    assert open_genome(written(COPIED["gzip"])).fetch("c3", 0, 7).decode() == GENOME["c3"]


def test_threads_read_at_once(written):
    path = written(COPIED["gzip"])
    with ThreadPoolExecutor(4) as pool:
        pieces = pool.map(lambda at: open_genome(path).fetch("c1", at, at + 10), range(0, 1003, 10))
    assert b"".join(pieces).decode() == GENOME["c1"]


def test_sequences_are_found_under_a_longer_name(written):
    genome = open_genome(written(">lcl|c1\nACGT\n>lcl|c11\nACGT\n"))
    assert [genome.find(name) for name in ("c1", "lcl|c11", "c2")] == ["lcl|c1", "lcl|c11", None]


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ("", "no DNA"),
        ("LOCUS       x 9 bp\nCONTIG      join(a:1..9)\n//\n", "no DNA"),
        (">p\nMKLEEPLQFIVS\n", "p is a protein"),
        (">c\nACGT\n>c\nTTTT\n", "two sequences are called c"),
        (COPIED["gzip"][:200], "cut short"),
    ],
)
def test_what_is_no_genome_is_refused(written, content, problem):
    path = written(content)
    with pytest.raises(InputError, match=problem) as raised:
        open_genome(path)
    assert raised.value.source == str(path)
