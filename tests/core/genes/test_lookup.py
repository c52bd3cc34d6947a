"""Which gene a row stands for, and whose gene it is."""

import pytest

from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.genes.annotate import annotate
from tests.core.genes.genomes import (
    CODING,
    INTRONS,
    PROTEIN,
    cds,
    dna,
    introns_of,
    lines,
    record,
    said,
)

WHOLE = [(11, 213)]
UNSPLICED = [(1, 93)]
RELATIVE = PROTEIN[:-2] + b"GG"


@pytest.mark.parametrize(
    ("name", "text", "rule"),
    [
        ("g1.t1", lines("Parent=file_1_file_1_g1.t1"), "longer name"),
        ("g1.t1", lines("Parent=g1.t1_lifted"), "longer name"),
        ("abc-PB", lines("Parent=abc-RB") + lines("Parent=abc-RA", UNSPLICED), "transcript"),
        ("Zmay|Zm1_P002", lines("Parent=Zm1_T002"), "transcript"),
        ("Hsap@g1", lines("Parent=g1"), "suffix"),
        ("PF3D7_01.1-p1", lines("Parent=PF3D7_01.1"), "prefix"),
        ("Hsap_XP_12.1_kinase", lines("Parent=t;protein_id=XP_12.1"), "part"),
        ("jgi_x_g1_2_", lines("Parent=jgi|x|g1(2)"), "punctuation"),
        ("a,b", lines("Parent=a%2Cb"), "whole"),
        ("Q9X", lines("ID=MP1;Target=Q9X 1 30", WHOLE, "mRNA") + lines("Parent=MP1"), "aligned"),
        ("pep7", lines() + lines("ID=pep7;Derives_from=t1", WHOLE, "polypeptide"), "whole"),
        (
            "pep7",
            lines("ID=c;Parent=t") + lines("ID=pep7;Derives_from=c", WHOLE, "protein"),
            "whole",
        ),
        ("Abc", lines("Parent=Abc") + lines("Parent=abc", UNSPLICED), "whole"),
    ],
    ids=range(13),
)
def test_the_rule_that_matched_is_reported(folder, name, text, rule):
    result = folder.annotate(text, rows=[Row(name, PROTEIN)])
    assert introns_of(result) == [INTRONS] and rule in result.outcomes[0].rule
    assert rule == "whole" or rule in said(result)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g1.t1", lines("Parent=a_g1.t1") + lines("Parent=b_g1.t1", UNSPLICED)),
        ("g1.t1", lines("Parent=g11.t1")),
        ("t1", lines("Parent=g.t1") + "".join(lines(f"Parent=g{n}.t1", WHOLE) for n in range(9))),
        ("YBL039C-A", lines("Parent=YBL039C")),
        ("first|second", lines("Parent=first") + lines("Parent=second", UNSPLICED)),
        ("b|g1", lines("Parent=a|g1")),
    ],
    ids=range(6),
)
def test_no_gene_is_guessed(folder, name, text):
    assert introns_of(folder.annotate(text, rows=[Row(name, PROTEIN)])) == [None]


@pytest.mark.parametrize(
    ("text", "genome"),
    [
        (lines(), dna()),
        (lines() + lines("Parent=other", [(1, 30)]), dna()),
        (record(cds(f'translation="{PROTEIN.decode()}"')), None),
    ],
    ids=["no such name", "the name of another gene", "GenBank"],
)
def test_where_names_fail_the_sequence_finds_the_gene(folder, text, genome):
    result = folder.annotate(text, genome, [Row("other", PROTEIN), Row("near", RELATIVE)])
    assert introns_of(result) == [INTRONS, None] and "by sequence" in said(result)


def test_a_sequence_does_not_choose_between_a_gene_and_its_retrocopy(folder):
    text, genome = lines() + lines("Parent=t2", UNSPLICED, on="c2"), f">c1\n{dna()}\n>c2\n{CODING}"
    result = folder.annotate(text, genome, [Row("other", PROTEIN)])
    assert introns_of(result) == [None] and "several" in result.outcomes[0].reason


@pytest.mark.parametrize(
    ("names", "expected"),
    [(["t1", "x"], [INTRONS, None]), (["x", "y"], [None, None]), (["a|x", "b|y"], [None, None])],
)
def test_an_identical_protein_of_a_relative_gets_no_introns(folder, names, expected):
    rows = [Row(name, PROTEIN) for name in names]
    assert introns_of(folder.annotate(lines(), dna(), rows)) == expected


@pytest.mark.parametrize("genome", [None, dna()], ids=["alone", "with its genome"])
@pytest.mark.parametrize("whose", [{"species": "a"}, {"name": "a.gff3"}], ids=str)
@pytest.mark.parametrize(
    "rows",
    [
        *([Row(f"{s}{mark}g1.t1", PROTEIN) for s in "ab"] for mark in "|_@"),
        [Row(f"g1.t1|{s}", PROTEIN) for s in "ab"],
        [Row(f"{s}|g1.t1", PROTEIN, species=s) for s in "ab"],
    ],
    ids=range(5),
)
def test_an_annotation_serves_its_own_species_only(folder, rows, whose, genome):
    result = folder.annotate(lines("Parent=g1.t1"), genome, rows, **whose)
    assert introns_of(result) == [INTRONS, None]


def test_the_row_with_the_very_name_has_the_gene_to_itself(folder):
    rows = [Row("t1", PROTEIN), Row("b|t1", PROTEIN)]
    assert introns_of(folder.annotate(lines(), None, rows, species="a")) == [INTRONS, None]


def test_a_proteome_is_not_served_by_the_annotation_of_another(folder):
    families = [Family.from_rows(name, [Row("t1", PROTEIN)]) for name in "ab"]
    for whose in ({"species": "a"}, {"name": "a.gff3"}):
        result = annotate(families, [folder.annotation(lines(), **whose)])
        assert introns_of(result) == [INTRONS, None]


def test_an_annotation_of_no_named_species_goes_to_the_one_that_fits_best(folder):
    rows = [Row("a|t1", PROTEIN), Row("b|t1", RELATIVE)]
    assert introns_of(folder.annotate(lines(), dna(), rows)) == [INTRONS, None]
    result = folder.annotate(lines(), None, rows)
    assert introns_of(result) == [None, None] and "several species" in said(result)


def test_a_species_whose_shared_names_do_not_fit_gets_no_gene_by_chance(folder):
    rows = [Row("a|t1", PROTEIN), Row("b|t1", b"MKW"), Row("b|t2", PROTEIN)]
    result = folder.annotate(lines() + lines("Parent=t2", on="c2"), None, rows)
    assert introns_of(result) == [INTRONS, None, None]


def test_one_file_may_hold_the_genes_of_several_species(folder):
    rows = [Row("t1", PROTEIN, species="a"), Row("t2", PROTEIN, species="b")]
    text = lines() + lines("Parent=t2", UNSPLICED, on="c2")
    assert introns_of(folder.annotate(text, None, rows)) == [INTRONS, ()]


def test_a_gene_symbol_does_not_reach_across_organisms(folder):
    text = record(cds('gene="ACTB"'), organism="Homo sapiens")
    for species, expected in (("Mus_musculus", None), ("H. sapiens", INTRONS)):
        rows = [Row("ACTB", PROTEIN, species=species)]
        assert introns_of(folder.annotate(text, None, rows)) == [expected]
