"""What an annotation says about its gaps, and what it cannot say."""

import pytest

from intronview.core.base.errors import InputError
from intronview.core.data.row import Row
from intronview.core.genes.annotate import extract_proteins
from tests.core.genes.genomes import (
    CODING,
    INTRONS,
    PARTS,
    PROTEIN,
    cds,
    dna,
    feature,
    introns_of,
    lines,
    location,
    record,
    rows_of,
    said,
    shifted,
)

SLIPPED = [(11, 35), (40, 74), (181, 213)]
"""The first gap has 4 nt."""
GTF = 'gene_id "g1"; transcript_id "t1";'
WHOLE = [(11, 213)]


@pytest.mark.parametrize(
    "text",
    [
        record(cds("ribosomal_slippage", parts=SLIPPED)),
        record(cds('artificial_location="heterogeneous population sequenced"', parts=SLIPPED)),
        record(cds('exception="unclassified translation discrepancy"', parts=SLIPPED)),
        record(cds('note="programmed +1 frameshift"', parts=SLIPPED)),
        lines("Parent=t1;exception=ribosomal%20slippage", SLIPPED),
        lines("Parent=t1;ribosomal_slippage", SLIPPED),
        lines(f'{GTF} note "modified; deleted 4 bases in 2 codons";', SLIPPED),
        lines(f'{GTF} exception "low-quality sequence region";', SLIPPED),
        lines("ID=t1;Ontology_term=SO:1001263", WHOLE, "mRNA") + lines(parts=SLIPPED),
        lines(parts=SLIPPED) + lines(parts=[(1, 74), (181, 230)], kind="exon"),
    ],
    ids=range(10),
)
def test_a_declared_gap_is_no_intron(folder, text):
    result = folder.annotate(text)
    assert introns_of(result) == [(60,)] and "no introns" in said(result)


def test_an_undeclared_short_gap_is_an_intron_with_a_warning(folder):
    result = folder.annotate(lines(parts=SLIPPED), rows=[Row("t1", PROTEIN, (3,))])
    assert introns_of(result) == [INTRONS] and "an intron of 4 nt" in said(result)


def test_a_long_declared_gap_is_known_by_the_exons(folder):
    exons = lines(parts=[(1, 130), (181, 230)], kind="exon")
    assert introns_of(folder.annotate(lines("Parent=t1;exception=ribosomal slippage") + exons)) == [
        (60,)
    ]


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (record(cds("ribosomal_slippage")), "does not show where"),
        (lines("ID=t1;Frameshift=2", WHOLE, "mRNA") + lines(parts=SLIPPED), "frameshift"),
        (lines("Parent=t1;Note=has 1 frameshift", [*PARTS[:2], (181, 212)]), "frame is lost"),
        (lines() + lines(parts=[(1, 230)], kind="exon"), "exons have none"),
        (record(cds("trans_splicing")), "trans-spliced"),
        (record(cds('exception="trans-splicing"')), "trans-spliced"),
        (record(cds('note="trans-spliced"')), "trans-spliced"),
        (lines("Parent=t1;trans_splicing=true"), "trans-spliced"),
        (lines("Parent=t1;part=2", PARTS[:1]) + lines("Parent=t1;part=1", PARTS[1:]), "trans-"),
        (record(cds('exception="rearrangement required for product"')), "rearranged"),
        (record(cds().replace("join", "order")), "without joining"),
        (record(cds().replace("..35,96", "..>35,<96")), "uncertain ends"),
        (lines("Parent=t1;pseudo=true"), "pseudogene"),
        (lines(f'{GTF} gene_biotype "processed_pseudogene";'), "pseudogene"),
        (lines("ID=t1", WHOLE, "pseudogenic_transcript") + lines(), "pseudogene"),
        (
            lines("ID=g;pseudo=true", WHOLE, "gene")
            + lines("ID=t1;Parent=g", WHOLE, "mRNA")
            + lines(),
            "pseudogene",
        ),
        (record(feature("gene", "1..230", 'gene="a"', "pseudo") + cds('gene="a"')), "pseudogene"),
        (record(cds(parts=[(1, 93)]), CODING, "mRNA"), "mRNA"),
        (record(feature("source", "1..93", 'mol_type="mRNA"') + cds(parts=[(1, 93)])), "mRNA"),
        (lines("ID=c1;mol_type=mRNA", WHOLE, "region") + lines(parts=[(1, 93)]), "mRNA"),
        (lines("Parent=t1.p1", [(1, 93)], on="t1", by="transdecoder"), "mRNA"),
    ],
    ids=range(21),
)
def test_what_cannot_be_told_leaves_the_row_as_it_was(folder, text, why):
    result = folder.annotate(text, rows=[Row("t1", PROTEIN, (7,))])
    assert introns_of(result) == [(7,)] and why in said(result)
    assert result.outcomes[0].status == "mismatched"


@pytest.mark.parametrize(
    "attributes",
    [
        "Note=suppressor of frameshift mutations",
        "product=trans-splicing factor;Note=trans-spliced to SL1",
        "product=pseudouridine synthase;pseudo=false",
        "Frameshift=0",
        "exception=RNA editing",
    ],
)
def test_words_that_declare_no_gap_change_nothing(folder, attributes):
    result = folder.annotate(lines(f"Parent=t1;{attributes}"))
    assert introns_of(result) == [INTRONS] and not result.warnings


@pytest.mark.parametrize(
    "text",
    [record(cds(parts=[(1, 93)]), CODING, "mRNA"), record(cds("ribosomal_slippage"), dna())],
    ids=["mRNA", "slippage"],
)
def test_a_protein_is_still_made_where_its_introns_are_unknown(folder, text):
    (row,) = rows_of(extract_proteins([folder.annotation(text)]))
    assert (row.text, row.introns) == (PROTEIN, None)


@pytest.mark.parametrize(
    ("coded_by", "introns"),
    [
        ("join(X1.1:11..35,X1.1:96..130,X1.1:181..213)", INTRONS),
        ("complement(join(X1.1:1..33,X1.1:91..125,X1.1:201..225))", INTRONS),
        ("NC_1.1:1..93", ()),
        ("NM_1.1:1..93", None),
        ("join(X1.1:11..35,X2.1:96..163)", None),
        (None, None),
    ],
)
def test_genpept(folder, coded_by, introns):
    features = feature("Protein", "1..30", 'product="kinase"')
    features += feature("CDS", "1..30", f'coded_by="{coded_by}"') if coded_by else ""
    text = record(features, PROTEIN.decode().lower(), "", "aa", "XP_1")
    (row,) = rows_of(extract_proteins([folder.annotation(text)]))
    assert (row.name, row.text, row.introns, row.description) == (
        "XP_1",
        PROTEIN,
        introns,
        "kinase",
    )


TWICE = [*PARTS, *shifted(PARTS, 240)]


@pytest.mark.parametrize("strand", "+-")
@pytest.mark.parametrize("marked_by", ["mRNA", "stop_codon"])
def test_copies_that_share_an_id_are_not_joined(folder, strand, marked_by):
    from Bio.Seq import reverse_complement

    def turned(parts):
        return parts if strand == "+" else [(481 - last, 481 - first) for first, last in parts]

    marks = [(11, 213), (251, 453)] if marked_by == "mRNA" else [(211, 213), (451, 453)]
    text = lines(GTF, turned(TWICE), strand=strand)
    text += lines("ID=t1" if marked_by == "mRNA" else GTF, turned(marks), marked_by, strand)
    genome = 2 * (dna() if strand == "+" else reverse_complement(dna()))
    rows = rows_of(extract_proteins([folder.annotation(text, genome)]))
    assert [(row.text, row.introns) for row in rows] == [(PROTEIN, INTRONS)] * 2
    (row,) = rows_of(folder.annotate(text, genome))
    assert row.introns == INTRONS and row.gene is None


def test_genes_that_give_their_transcripts_one_name_are_not_joined(folder):
    text = lines(GTF) + lines(GTF.replace("g1", "g2"), shifted(PARTS, 240))
    result = extract_proteins([folder.annotation(text, 2 * dna())])
    assert introns_of(result) == [INTRONS] * 2 and "share an ID" in said(result)


def test_unmarked_copies_show_in_the_translation(folder):
    result = extract_proteins([folder.annotation(lines(parts=TWICE), 2 * dna())])
    assert introns_of(result) == [None] and "copies" in said(result)


@pytest.mark.parametrize("key", ["ID", "Derives_from", "protein_id"])
def test_two_proteins_of_one_transcript(folder, key):
    text = lines(f"{key}=p1;Parent=t1") + lines(f"{key}=p2;Parent=t1", [(301, 315)])
    rows = [Row("p1", PROTEIN), Row("p2", b"MKWV")]
    assert introns_of(folder.annotate(text, rows=rows)) == [INTRONS, ()]


@pytest.mark.parametrize("key", ["ID", "TCS_ID"])
def test_cds_lines_under_exons(folder, key):
    text = "".join(
        lines(f"{key}=e{n};Parent=t1", [part], "exon") + lines(f"{key}=c{n};Parent=e{n}", [part])
        for n, part in enumerate(PARTS)
    )
    assert introns_of(folder.annotate(text)) == [INTRONS]


EXONS = [(1, 3), (8, 35), (96, 130), (181, 230)]


@pytest.mark.parametrize(
    "text",
    [
        lines() + lines(parts=EXONS, kind="exon"),
        lines() + lines(parts=[(1, 3), (8, 10), (214, 230)], kind="UTR"),
        record(feature("mRNA", location(EXONS), 'gene="a"') + cds('gene="a"')),
    ],
    ids=range(3),
)
def test_the_model_keeps_its_untranslated_exons(folder, text):
    (row,) = rows_of(folder.annotate(text))
    assert row.gene.model.exons == tuple((first - 1, last) for first, last in EXONS)


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (lines("ID=t1", WHOLE, "processed_pseudogene") + lines(), "pseudogene"),
        (lines("Parent=t1;Note=pseudogene"), "pseudogene"),
        (lines('gene_id "g1"; pseudo "true";', WHOLE, "gene") + lines(GTF), "pseudogene"),
        (lines("Parent=t1;Note=made by trans-splicing of exons 1 and 2"), "trans-spliced"),
        (lines("Parent=t1;Note=kinase%3B artificial frameshift added"), "does not show where"),
        (record(cds('note="frameshifted"')), "does not show where"),
        (record(feature("gene", "11..213", "gene=a", "trans_splicing") + cds("gene=a")), "trans-"),
        (
            record(
                feature("mRNA", location(PARTS), "gene=a", "artificial_location") + cds("gene=a")
            ),
            "does not show where",
        ),
        (lines(parts=[(1, 93)], on="NM_000546.6"), "of an mRNA"),
        (lines(parts=[(1, 93)], on="TRINITY_DN1_c0_g1_i1"), "of an mRNA"),
        (record(feature("source", "1..240", 'mol_type="unassigned RNA"') + cds()), "of an mRNA"),
    ],
    ids=range(11),
)
def test_a_declaration_counts_wherever_it_stands(folder, text, why):
    result = folder.annotate(text)
    assert introns_of(result) == [None] and why in said(result)


@pytest.mark.parametrize(
    "note",
    ["SL1 trans-spliced", "trans-splicing factor", "frameshift suppressor", "has a pseudogene"],
)
def test_a_note_on_something_else_declares_nothing(folder, note):
    assert introns_of(folder.annotate(lines(f"Parent=t1;Note={note}"))) == [INTRONS]


def test_cds_lines_that_name_no_gene_are_no_genes_without_introns(folder):
    text = lines(".", by="exonerate") + lines()
    result = extract_proteins([folder.annotation(text, dna())])
    assert introns_of(result) == [INTRONS] and "names no gene" in said(result)


@pytest.mark.parametrize("genome", ["A" + dna(), "AC" + dna(), dna()[1:]], ids=range(3))
@pytest.mark.parametrize("phase", [0, "."])
def test_a_genome_that_is_off_by_a_base_shifts_no_intron(folder, genome, phase):
    assert introns_of(folder.annotate(lines(phase=phase), genome)) == [None]


@pytest.mark.parametrize(
    ("name", "introns"),
    [("Hsap_t1", INTRONS), ("t1_protein", INTRONS), ("g7.t1", None), ("contig_7_t1", None)],
)
def test_a_short_id_is_found_beside_a_word_but_not_as_a_counter(folder, name, introns):
    assert introns_of(folder.annotate(lines(), rows=[Row(name, PROTEIN)])) == [introns]


def test_a_stray_character_in_a_record_is_named(folder):
    with pytest.raises(InputError, match="record 1: its sequence holds the character 'É'"):
        folder.annotate(record(cds(), "É" + dna()[1:]))


@pytest.mark.parametrize(
    ("phases", "more", "introns"),
    [
        ((0, 2, 0), "", None),
        ((0, 0, 0), ";Gap=M4 F1 M4", None),
        # These genes are only cut short: as GFF3 counts, with 1 and 2 swapped, and with no phases.
        ((0, 1, 2), ";Gap=M8 I1 M3", (26, 61)),
        ((0, 2, 1), "", (26, 61)),
        ((0, 0, 0), "", (26, 61)),
    ],
)
def test_a_spare_base_is_a_frameshift_if_the_phases_or_the_alignment_say_so(
    folder, phases, more, introns
):
    parts = [(11, 36), (96, 130), (181, 210)]
    text = "".join(
        lines(f"Parent=t1{more}", [part], phase=phase)
        for part, phase in zip(parts, phases, strict=True)
    )
    result = folder.annotate(text)
    assert introns_of(result) == [introns] and ("frameshift" in said(result)) == (introns is None)
