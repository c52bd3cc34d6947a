from dataclasses import replace

import pytest

from intronview.core.data import edits
from intronview.core.data.unknown_marks import mark_unknown
from intronview.core.exports.cleaning import excerpt
from intronview.core.formats import fasta
from tests.support.families import facts


def family_from(open_text, text):
    return open_text(text).project.families[0]


@pytest.mark.parametrize(
    ("tags", "introns"),
    [
        ("{i i}", ()),
        ("{i  i}", ()),
        ("{i 00 i}", ()),
        ("", None),
        ("x {i 7, 3 i} y", (3, 7)),
        ("{i 3,3 i}", (3,)),
    ],
)
def test_spellings_of_the_intron_tag(open_text, tags, introns):
    assert family_from(open_text, f">a {tags}\nMKWV\n").rows[0].introns == introns


def test_the_whole_header_survives(open_text):
    text = (
        ">p|1 some words {i 7,3 i}  /intron-length=80,50 /organism=pyul more\nMKwV\n>q {i 00 i} "
        "/intron-length=00\nMK-V\n"
    )
    family = family_from(open_text, text)
    assert (family.rows[0].species, family.rows[0].intron_lengths) == ("pyul", (50, 80))
    assert fasta.write(family).decode() == text


def test_sites_are_written_only_where_the_vote_would_differ(open_text):
    family = family_from(open_text, ">a {i 3,4 i}\nM--KW\n>b {i i}\nMAAKW\n")
    assert b"sites" not in fasta.write(family)
    moved = edits.move_within_gap(family, 0, 3, -1)
    assert fasta.write(moved).startswith(b">a {i 3,4 i} /intron-sites=6,10\n")
    reopened = family_from(open_text, fasta.write(moved))
    assert facts(reopened) == facts(moved)
    assert b"sites" not in fasta.write(edits.move_within_gap(reopened, 0, 3, 1))


def test_a_sites_tag_that_no_longer_fits_is_ignored_with_a_warning(open_text):
    loaded = open_text(">a {i 3 i} /intron-sites=30\nM--K\n")
    assert (
        loaded.project.families[0].rows[0].sites == (9,) and "no longer fits" in loaded.warnings[0]
    )


def test_edits_rewrite_only_their_own_tags(open_text):
    family = family_from(open_text, ">a x {i 4 i} y /intron-length=50 z\nMKWV\n")
    edited = edits.set_species(edits.correct_intron(family, 0, None, 9), [0], 'Homo "sapiens"')
    (row,) = family_from(open_text, fasta.write(edited)).rows
    assert row.description.startswith("x {i 4,9 i} y /intron-length=50,0 z")
    assert row == replace(edited.rows[0], description=row.description)


def test_names_with_spaces_are_not_cut(open_text):
    text = ">Homo sapiens {i 3 i}\nMK\n>Homo erectus\nMK\n"
    family = family_from(open_text, text)
    assert [row.name for row in family.rows] == ["Homo sapiens", "Homo erectus"]
    assert fasta.write(family).decode() == text
    assert fasta.write(replace(family, rows=family.rows[1:])) == b">Homo_erectus\nMK\n"


def test_marks_of_unknown_stretches_survive_and_hide_the_tag_from_other_programs(open_text):
    family = family_from(open_text, ">a x {i 4,9 i} /intron-length=50,60\nMKWV\n")
    marked = mark_unknown(mark_unknown(family, 0, 4), 0, range(7, 11))
    text = fasta.write(marked)
    assert text.startswith(b">a x /intron-length=50,60 /introns=4,9 /unknown-offsets=4,7-10\n")
    loaded = open_text(text)
    (row,) = loaded.project.families[0].rows
    assert row == replace(marked.rows[0], description=row.description) and not loaded.warnings
    unmarked = mark_unknown(loaded.project.families[0], 0, unknown=False)
    assert fasta.write(unmarked).startswith(b">a x /intron-length=50,60 {i 4,9 i}\n")
    assert excerpt(marked, [0], range(2, 4)).rows[0].unknown_offsets == (range(5),)


@pytest.mark.parametrize("tags", ["/introns=4 /unknown-offsets=9-3", "/unknown-offsets=4"])
def test_a_broken_mark_makes_the_whole_row_unknown(open_text, tags):
    loaded = open_text(f">a {tags}\nMKWV\n")
    assert loaded.project.families[0].rows[0].introns is None and "unknown" in loaded.warnings[0]
