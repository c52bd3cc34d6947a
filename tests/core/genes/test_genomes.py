"""Translating, frames, and telling whether a genome is the annotation's."""

import bz2
import lzma
import random
import warnings

import pytest
from Bio.Seq import reverse_complement
from Bio.Seq import translate as slow_translate

from intronview.core.base.errors import InputError
from intronview.core.data.gene import dna_checksum
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.row import Row
from intronview.core.formats.annotations.translation import genetic_codes, translate
from intronview.core.genes.annotate import annotate, extract_proteins
from intronview.core.genes.annotation_file import Annotation, is_annotation_file
from intronview.core.project.loading import load
from intronview.core.project.project import Project
from intronview.core.project.project_file import save_project
from tests.core.genes.genomes import (
    CODING,
    INTRONS,
    LENGTH,
    PARTS,
    PROTEIN,
    cds,
    dna,
    feature,
    introns_of,
    lines,
    record,
    rows_of,
    said,
    with_codon,
)

TRANSLATION = f'translation="{PROTEIN.decode()}"'


def extracted(folder, *arguments, **more):
    (row,) = rows_of(extract_proteins([folder.annotation(*arguments, **more)]))
    return row.text, row.introns


@pytest.mark.parametrize("code", [int(code) for code in genetic_codes()])
def test_translation_agrees_with_biopython(code):
    coding = "".join(random.Random(code).choices("ACGTN", [5, 5, 5, 5, 1], k=1500)) + "GCT"
    with warnings.catch_warnings(action="ignore"):
        expected = slow_translate(coding, code).translate(str.maketrans("BZJ", "XXX"))
    assert translate(coding, GeneModel((), (), (), "", 1, ()), code).decode() == expected


@pytest.mark.parametrize(
    ("text", "genome"),
    [
        (lines(), dna(with_codon(2, "TAA"))),
        (lines() + f"##FASTA\n>c1\n{dna(with_codon(2, 'TAA'))}\n", None),
        (record(cds(), dna(with_codon(2, "TAA"))), None),
        (record(cds()), dna(with_codon(2, "TAA"))),
    ],
    ids=range(4),
)
def test_every_input_heeds_the_genetic_code(folder, text, genome):
    assert extracted(folder, text, genome, code=28) == (PROTEIN.replace(b"W", b"Q", 1), INTRONS)


def test_a_code_that_the_file_states_comes_first(folder):
    text = lines("ID=c1;transl_table=4", [(1, LENGTH)], "region") + lines()
    assert extracted(folder, text, dna(with_codon(2, "TGA")), code=6) == (PROTEIN, INTRONS)


def test_a_row_remembers_the_code_that_its_protein_shows(folder):
    (row,) = rows_of(folder.annotate(lines(), dna(with_codon(2, "TGA"))))
    assert row.gene.model.genetic_code == 4


BACKWARD = [(LENGTH + 1 - last, LENGTH + 1 - first) for first, last in PARTS]


@pytest.mark.parametrize(
    ("text", "turn"),
    [
        (lines("Parent=t1;transl_except=(pos:17..19%2Caa:Sec)"), str),
        (lines() + lines(parts=[(17, 19)], kind="Selenocysteine"), str),
        (record(cds("transl_except=(pos:17..19,aa:Sec)")), str),
        (
            lines(
                "Parent=t1;transl_except=(pos:complement(222..224),aa:Sec)", BACKWARD, strand="-"
            ),
            reverse_complement,
        ),
    ],
    ids=range(4),
)
def test_selenocysteine(folder, text, turn):
    assert extracted(folder, text, turn(dna(with_codon(2, "TGA"))))[0][:4] == b"MKUV"


@pytest.mark.parametrize("lost", [1, 2])
@pytest.mark.parametrize("genome", [None, dna()], ids=["alone", "with its genome"])
@pytest.mark.parametrize(("attributes", "phase"), [("", "."), (";partial=true", 0)])
def test_the_frame_of_a_partial_gene_is_found(folder, attributes, phase, genome, lost):
    text = lines(f"Parent=t1{attributes}", [(11 + lost, 35), *PARTS[1:]], phase=phase)
    assert introns_of(folder.annotate(text, genome, [Row("t1", PROTEIN[1:])])) == [(22, 57)]
    assert not genome or extracted(folder, text, genome) == (PROTEIN[1:], (22, 57))


def test_a_frame_that_nothing_settles_is_unknown(folder):
    text = lines(parts=[(12, 35), PARTS[1], (181, 210)], phase=".")
    result = folder.annotate(text, rows=[Row("t1", PROTEIN[1:])])
    assert introns_of(result) == [None] and "frame is open" in said(result)


def test_the_protein_corrects_a_wrong_phase(folder):
    text = lines(parts=[(12, 35), *PARTS[1:]], phase=1)
    assert introns_of(folder.annotate(text, dna(), [Row("t1", PROTEIN[1:])])) == [(22, 57)]


def test_a_stop_codon_of_a_partial_gene_may_be_translated(folder):
    attributes = 'transcript_id "t1"; partial "true";'
    text = lines(attributes, [*PARTS[:2], (181, 207)]) + lines(
        attributes, [(208, 210)], "stop_codon"
    )
    (row,) = rows_of(folder.annotate(text))
    assert row.introns == INTRONS and row.gene.model.has_stop is False


@pytest.mark.parametrize(
    "parts",
    [[(231, 255), (316, 350), (401, 433)], [(231, 255), (316, 340), (1, 10), (61, 93)]],
    ids=["counting on", "starting again"],
)
def test_a_gene_across_the_origin(folder, parts):
    text = lines("ID=c1;Is_circular=true", [(1, 340)], "region") + lines(parts=parts)
    assert extracted(folder, text, dna()[120:] + "A" * 100 + dna()[:120]) == (PROTEIN, INTRONS)


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("c1", "lcl|c1"),
        ("c%7C1", "c|1 a title"),
        ("1", "chr1"),
        ("Chr1", "1"),
        ("X1.2", "ENA|X1|X1.2"),
        ("c1", "mouse#1#c1"),
    ],
)
def test_sequences_are_found_under_other_names(folder, name, title):
    genome = f">c10\n{dna(seed=1)[::-1]}\n>{title}\n{dna()}\n"
    assert extracted(folder, lines(on=name), genome) == (PROTEIN, INTRONS)


@pytest.mark.parametrize(
    "genome",
    [f">a|c1\n{dna()}\n>b|c1\n{dna()}\n", f">c1_random\n{'TAGATAAATGA' * 30}\n", ">c1\nMKEFLP\n"],
    ids=["two candidates", "another sequence", "proteins"],
)
def test_no_sequence_is_guessed(folder, genome):
    with pytest.raises(InputError, match="none of the annotation's sequences"):
        folder.annotate(lines(), genome)


WRONG = "TAGATAAATGA" * 30


@pytest.mark.parametrize("text", [lines(), record(cds(TRANSLATION))], ids=["GFF3", "GenBank"])
def test_another_assembly_is_named(folder, text):
    source = folder.annotation(text, WRONG)
    for result in (extract_proteins([source]), folder.annotate(text, WRONG)):
        assert "another assembly" in said(result)
        assert "agrees" not in result.outcomes[0].reason


def test_a_stop_codon_that_the_protein_explains_casts_no_doubt(folder):
    rows = [Row("t1", PROTEIN.replace(b"W", b"U", 1))]
    result = folder.annotate(lines(), dna(with_codon(2, "TGA")), rows)
    assert introns_of(result) == [INTRONS] and not result.warnings


def test_missing_and_short_sequences_are_named(folder):
    text = lines() + lines("Parent=t2", on="c2") + lines("Parent=t3", on="c3")
    result = extract_proteins([folder.annotation(text, f">c1\n{dna()}\n>c2\nACGT\n")])
    assert "lacks c3" in said(result) and "end before 1 gene" in said(result)


def test_a_missing_genetic_code_is_suggested(folder):
    result = extract_proteins([folder.annotation(lines(), dna(with_codon(14, "TAG")))])
    assert "Genetic code 6" in said(result) and introns_of(result) == [None]


def test_joined_files_with_sequences_of_their_own(folder):
    text = "".join(
        f"##gff-version 3\n{lines(f'Parent=t{n}', on=f'c{n}')}##FASTA\n>c{n}\n{dna()}\n"
        for n in (1, 2)
    )
    assert [row.text for row in rows_of(extract_proteins([folder.annotation(text)]))] == [
        PROTEIN
    ] * 2


@pytest.mark.parametrize("pack", [bytes, bz2.compress, lzma.compress])
def test_a_long_header_in_any_compression(folder, pack):
    text = pack(("# a comment\n" * 20_000 + lines()).encode())
    assert is_annotation_file(folder.annotation(text).path)
    assert introns_of(folder.annotate(text)) == [INTRONS]


def test_a_record_that_was_copied_from_a_web_page(folder):
    assert extracted(folder, record(cds(), dna()).replace(" ", "\xa0")) == (PROTEIN, INTRONS)


def test_a_table_as_r_writes_it(folder):
    cells = lines().replace("\t130\t", "\t1.3e+02\t").replace("\t", '"\t"')
    text = "".join(f'"{line}"\n' for line in cells.splitlines())
    assert introns_of(folder.annotate(text)) == [INTRONS]


def test_files_without_coding_genes_are_refused_only_when_alone(folder):
    ribosomal = [
        folder.annotation(lines("Name=18S", kind="rRNA"), name="a.gff"),
        folder.annotation(record(feature("rRNA", "1..90"), dna()), name="b.gb"),
    ]
    result = extract_proteins([*ribosomal, folder.annotation(lines(), dna())])
    assert introns_of(result) == [INTRONS] and "b.gb is left out" in said(result)
    with pytest.raises(InputError, match=r"a\.gff: there are no CDS"):
        extract_proteins(ribosomal)


@pytest.mark.parametrize(
    ("text", "genome", "holder"),
    [
        (lines(), dna(), "genes.txt.fa"),
        (f"{lines()}##FASTA\n>c1\n{dna()}\n", None, "genes.txt"),
        (record(cds(TRANSLATION), dna()), None, "genes.txt"),
        (record(cds(TRANSLATION)), dna(), "genes.txt.fa"),
        (lines(), None, None),
    ],
    ids=range(5),
)
def test_a_row_remembers_its_gene_and_genome(folder, text, genome, holder):
    result = folder.annotate(text, genome)
    (row,) = rows_of(result)
    assert row.gene.annotation == str(folder.path / "genes.txt")
    assert row.gene.genome == (holder and str(folder.path / holder))
    assert row.gene.checksum == (holder and dna_checksum(CODING.lower()))
    assert row.gene.model.has_stop
    assert [i.locus.describe() for i in row.intron_records] == ["c1:36-95", "c1:131-180"]
    assert result.families[0].steps[-1].label == "Attach annotations (genes.txt)"
    save_project(Project("p", result.families), folder.path / "p.intronview")
    assert load(folder.path / "p.intronview").project.families[0].rows == (row,)


def test_annotating_again_changes_nothing(folder):
    families = folder.annotate(lines()).families
    assert annotate(families, [folder.annotation(lines())]).families[0] is families[0]


def test_arguments_are_checked(folder):
    path = folder.annotation(lines(), dna()).path
    assert extract_proteins([Annotation(str(path), genome=f"{path}.fa")]).count("matched") == 1
    with pytest.raises(InputError, match="Annotation"):
        extract_proteins([path])
    with pytest.raises(InputError, match="no genetic code 7"):
        extract_proteins([Annotation(path, genetic_code=7)])
