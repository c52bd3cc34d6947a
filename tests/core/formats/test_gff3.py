import gzip
import random

import pytest

from intronview.core.base.errors import InputError
from intronview.core.base.progress import no_progress
from intronview.core.formats.annotations.translation import with_dna
from intronview.core.formats.gff3.writing import ModelChange, write_gff3
from intronview.core.genes.annotation_file import Annotation, read_models
from tests.support.repairs import check_gff3, gffread_proteins, needs_gffread

# t1:  ==##----######----####==    t2 shares its first exon; t3 is a neighbour.
GFF3 = """\
##gff-version 3
# a comment
c1 x gene 11 400 . + . ID=g1;Name=abc
c1 x mRNA 11 400 . + . ID=t1;Parent=g1;Note=a%3Bb
c1 x mRNA 11 330 . + . ID=t2;Parent=g1
c1 x exon 11 60 . + . ID=e1;Parent=t1,t2
c1 x five_prime_UTR 11 30 . + . Parent=t1
c1 x CDS 31 60 . + 0 ID=p1;Parent=t1;protein_id=P1
c1 x exon 101 220 . + . ID=e2;Parent=t1;rank=2
c1 x CDS 101 220 0.5 + 0 ID=p1;Parent=t1;protein_id=P1
c1 x exon 301 400 . + . ID=e3;Parent=t1;rank=3
c1 x CDS 301 330 . + 0 ID=p1;Parent=t1;protein_id=P1
c1 x three_prime_UTR 331 400 . + . Parent=t1
c1 x exon 301 330 . + . ID=e4;Parent=t2
c1 x CDS 31 60 . + 0 ID=p2;Parent=t2
c1 x CDS 301 330 . + 0 ID=p2;Parent=t2
c1 x gene 601 690 . - . ID=g3;odd= spaces ;
c1 x mRNA 601 690 . - . ID=t3;Parent=g3
c1 x CDS 601 690 . - 0 Parent=t3
"""
GTF = """\
c1 x exon 501 540 . - . gene_id "g"; transcript_id "g"; note "a=b; c"; tag "x"; tag "y";
c1 x CDS 501 530 . - 0 gene_id "g"; transcript_id "g";
c1 x start_codon 528 530 . - 0 gene_id "g"; transcript_id "g";
c1 x exon 400 460 . - . gene_id "g"; transcript_id "g";
c1 x CDS 401 460 . - . gene_id "g"; transcript_id "g";
c1 x stop_codon 400 400 . - 0 gene_id "g"; transcript_id "g";
c1 x exon 281 300 . - . gene_id "g"; transcript_id "g";
c1 x stop_codon 299 300 . - 2 gene_id "g"; transcript_id "g";
"""
GENBANK = """\
LOCUS       c1                        60 bp    DNA     linear   INV 01-JAN-2020
VERSION     c1.1
FEATURES             Location/Qualifiers
     source          1..60
                     /organism="Some thing"
     gene            complement(join(1..12,40..50))
                     /locus_tag="L1"
     mRNA            complement(join(1..12,40..50))
                     /locus_tag="L1"
     CDS             complement(join(5..12,40..46))
                     /locus_tag="L1"
                     /protein_id="P1.1"
                     /EC_number="1.1.1.1"
                     /note="one; two"
     tRNA            52..58
                     /pseudo
ORIGIN
        1 aaaattaaaa aactaaaaaa aaaaaaaaaa aaaaaaaaca aaacataaaa aaaaaaaaaa
//
"""


def saved(tmp_path, text):
    path = tmp_path / "genes"
    if not text.startswith("LOCUS"):
        lines = text.splitlines()
        text = "".join((x if x[0] == "#" else x.replace(" ", "\t", 8)) + "\n" for x in lines)
    path.write_text(text)
    return path


def models_of(path, genome=None):
    found = read_models(Annotation(path, None, genome), lambda _: True, no_progress)
    return {model.name: model for model in found}


def changed(tmp_path, text, name, *parts):
    path = saved(tmp_path, text)
    old = models_of(path)[name]
    new = old._replace(parts=[(first - 1, last) for first, last in parts], has_stop=True)
    written = write_gff3(path, [ModelChange(old, new, ["missed intron"])]).decode()
    return written, check_gff3(written)


def spans(features, kind, parent):
    own = (f for f in features if f["type"] == kind and parent in f.get("Parent", "").split(","))
    return sorted(feature["span"] for feature in own)


def test_without_a_change_a_gff3_is_copied(tmp_path):
    path = saved(tmp_path, GFF3)
    assert write_gff3(path) == path.read_bytes()


def test_only_the_lines_that_must_change_do(tmp_path):
    text, features = changed(tmp_path, GFF3, "t1", (31, 60), (101, 131), (162, 220), (301, 330))
    before = (tmp_path / "genes").read_text().splitlines()
    gone = [line.split("\t")[2] for line in before if line not in text.splitlines()]
    assert gone == ["mRNA", "exon", "CDS", "exon"]
    assert "ID=t1;Parent=g1;Note=a%3Bb;repaired=missed intron\n" in text
    assert "ID=e3;Parent=t1;rank=4\n" in text
    assert spans(features, "exon", "t1") == [(11, 60), (101, 131), (162, 220), (301, 400)]
    assert text.count("ID=p1;Parent=t1;protein_id=P1") == 4


def test_an_exon_that_an_isoform_shares_stays_for_it(tmp_path):
    _, features = changed(tmp_path, GFF3, "t1", (31, 66), (101, 220), (301, 330))
    assert spans(features, "exon", "t1")[0] == (11, 66)
    assert spans(features, "exon", "t2") == [(11, 60), (301, 330)]


def test_a_cds_that_an_isoform_shares_is_copied_whole(tmp_path):
    lines = [line for line in GFF3.splitlines() if "t2" not in line or "mRNA" in line]
    shared = "\n".join(lines).replace("ID=p1;Parent=t1", "ID=p1;Parent=t1,t2")
    _, features = changed(tmp_path, shared, "t1", (31, 66), (101, 220), (301, 330))
    coding = [(f["Parent"], f["ID"]) for f in features if f["type"] == "CDS" and "ID" in f]
    assert sorted(coding) == [("t1", "p1.2")] * 3 + [("t2", "p1")] * 3


@pytest.mark.parametrize(
    ("last", "utr", "end"),
    [((301, 360), [(361, 400)], 400), ((301, 450), [], 450), ((251, 280), [], 330)],
)
def test_a_utr_stays_as_far_as_it_fits(tmp_path, last, utr, end):
    _, features = changed(tmp_path, GFF3, "t1", (31, 60), (101, 220), last)
    assert spans(features, "three_prime_UTR", "t1") == utr
    assert spans(features, "five_prime_UTR", "t1") == [(11, 30)]
    assert features[0]["span"] == (11, end)


def test_a_gtf_gets_genes_and_its_stop_codons(tmp_path):
    text = write_gff3(saved(tmp_path, GTF)).decode()
    features = check_gff3(text)
    assert [feature["type"] for feature in features[:2]] == ["gene", "mRNA"]
    assert spans(features, "CDS", "g") == [(299, 300), (400, 460), (501, 530)]
    assert "note=a%3Db%3B c;tag=x,y" in text


def test_start_and_stop_codons_follow_a_change(tmp_path):
    _, features = changed(tmp_path, GTF, "g", (501, 536), (371, 460))
    assert spans(features, "start_codon", "g") == [(534, 536)]
    assert spans(features, "stop_codon", "g") == [(371, 373)]
    assert spans(features, "exon", "g") == [(371, 460), (501, 540)]


def test_a_flat_file_keeps_its_features_and_its_dna(tmp_path):
    path, out = saved(tmp_path, GENBANK), tmp_path / "out.gff3"
    out.write_bytes(write_gff3(path))
    features = check_gff3(out.read_text())
    assert " ".join(f["type"] for f in features) == "region gene mRNA exon exon CDS CDS tRNA exon"
    assert (features[5]["Note"], features[5]["ec_number"]) == ("one%3B two", "1.1.1.1")
    assert models_of(out)["P1.1"].translation == models_of(path)["P1.1"].translation == b"MFFF"


def test_a_model_that_the_file_no_longer_has_is_refused(tmp_path):
    old = models_of(saved(tmp_path, GFF3))["t1"]
    path = saved(tmp_path, GFF3.replace("CDS 101 220", "CDS 104 220"))
    with pytest.raises(InputError, match="t1 is not in it as it was"):
        write_gff3(path, [ModelChange(old, old, [])])


@needs_gffread
@pytest.mark.parametrize(
    "files",
    [
        "annotation/braker_arabidopsis/augustus.hints.gtf genome.fa.gz",
        "annotation/refseq_human/annotation.gff genome.fa.gz",
        "plasmodium/vivax.gb.gz vivax.dna.fasta.gz",
    ],
)
def test_gffread_translates_real_annotations_with_new_introns(data, tmp_path, files):
    path = data / files.split()[0]
    packed = path.with_name(files.split()[1])
    genome, out = tmp_path / "genome.fasta", tmp_path / "out.gff3"
    genome.write_bytes(gzip.decompress(packed.read_bytes()))
    records = (record.split("\n") for record in genome.read_text().split(">")[1:])
    dna = {lines[0].split()[0]: "".join(lines[1:]) for lines in records}
    models, rng = models_of(path, genome), random.Random(1)
    expected = {n: m.translation for n, m in models.items() if m.translation and not m.is_partial}
    changes = []
    for name in list(expected)[::3]:
        old = models[name]
        number = max(range(len(old.parts)), key=lambda n: old.parts[n][1] - old.parts[n][0])
        start, stop = old.parts[number]
        cut = rng.randrange(start + 4, stop - 34)
        halves = [(start, cut), (cut + 30, stop)][:: old.strand]
        parts = [*old.parts[:number], *halves, *old.parts[number + 1 :]]
        new = with_dna(old._replace(parts=parts, translation=None), dna[old.sequence_name])
        changes.append(ModelChange(old, new, ["missed intron"]))
        expected[name] = new.translation.replace(b"*", b".")
    out.write_bytes(write_gff3(path, changes))
    check_gff3(out.read_text())
    found = gffread_proteins(out, genome)
    assert changes
    assert {name: found[name] for name in expected} == expected
