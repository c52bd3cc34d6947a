"""Files as other programs write them and as people type them."""

import gzip

import pytest

from intronview.core.base.errors import InputError
from intronview.core.data import edits
from intronview.core.formats import fasta, newick, tags
from intronview.core.formats.writing import write_alignment, write_companion
from intronview.core.project.loading import load
from intronview.core.sites.blocks import find_blocks
from tests.support.families import texts
from tests.support.samples import ALIGNMENTS, TABLE, TREES


def first_row(loaded):
    return loaded.project.families[0].rows[0]


@pytest.mark.parametrize(
    "tag", [" [i 3,7 i]", " (i 3, 7 i)", " {i 3,7 i]", " { i 3,7 i }", "[I 3 7 I]", " <i:3,7i>"]
)
def test_a_tag_in_other_brackets_is_read_and_named(open_text, tag):
    loaded = open_text(f">a{tag}\nMKWV\n")
    assert (first_row(loaded).name, first_row(loaded).introns) == ("a", (3, 7))
    assert "row a: the intron tag is mistyped" in loaded.warnings[0]
    edited = edits.correct_intron(loaded.project.families[0], 0, None, 9)
    assert fasta.write(edited).startswith(b">a {i 3,7,9 i} /introns-before")


@pytest.mark.parametrize("tag", [" {3,7}", " [i 3,7]", " i 3,7 i", "_{i_3,7_i}", " /introns=3,7"])
def test_what_only_resembles_a_tag_is_named(open_text, tag):
    loaded = open_text(f">a{tag}\nMKWV\n")
    assert first_row(loaded).introns is None and "is no intron tag" in loaded.warnings[0]


@pytest.mark.parametrize("words", ["Cu(II) ATPase", "complex I 20 kDa", "{ECO:0000255}", "(i) x"])
def test_ordinary_descriptions_are_no_tags(open_text, words):
    loaded = open_text(f">a {words}\nMKWV\n")
    assert first_row(loaded).introns is None and not loaded.warnings
    assert tags.read_tags(tags.plain_description(f"{words} {{i 3 i}}")).introns is None


@pytest.mark.parametrize(
    ("typed", "species"),
    [
        ("=Mus musculus", "Mus musculus"),
        ("=Mus musculus domesticus", "Mus musculus domesticus"),
        ("=Plasmodium falciparum 3D7", "Plasmodium falciparum 3D7"),
        ("=E. coli str. K-12", "E. coli str. K-12"),
        ("=Danio rerio actin binding", "Danio rerio"),
        ("='Mus musculus'", "Mus musculus"),
        ("=“Mus musculus”", "Mus musculus"),
        (' = "Mus musculus"', "Mus musculus"),
        ("=Hsap hypothetical protein", "Hsap"),
        ("=Hsap kinase", "Hsap"),
        ("=pyul more", "pyul"),
        ("=", None),
    ],
)
def test_spellings_of_the_species(open_text, typed, species):
    text = f">a /organism{typed} {{i 3 i}}\nMKWV\n"
    loaded = open_text(text)
    assert (first_row(loaded).species, first_row(loaded).introns) == (species, (3,))
    assert fasta.write(loaded.project.families[0]).decode() == text


def test_a_new_species_does_not_swallow_the_next_word(open_text):
    family = open_text(">a /organism=x alpha\nMKWV\n").project.families[0]
    assert first_row(open_text(fasta.write(edits.set_species(family, [0], "Mus")))).species == "Mus"


def test_species_that_may_have_been_merged_are_named(open_text):
    loaded = open_text(">a /organism=mus musculus\nMK\n>b /organism=mus caroli\nMK\n")
    assert "different words follow (caroli, musculus)" in loaded.warnings[0]


def test_thousands_in_lengths_and_offsets(open_text):
    def row(tag):
        return open_text(f">a {tag}\n{'MKWV' * 120}\n")

    assert first_row(row("{i 3 i} /intron-length=2,400")).intron_lengths == (2400,)
    assert first_row(row("{i 3,7 i} /intron-length=2,400")).intron_lengths == (2, 400)
    assert first_row(row("{i 3,7 i} /intron-length=80, 2,400")).intron_lengths == (80, 2400)
    assert "1,236 was read as two offsets" in row("{i 405, 1,236 i}").warnings[0]
    assert not row("{i 60,151 i}").warnings
    for typed in ("2,400", "2 400 nt", "2.400"):
        table = open_text(f"# Coding nucleotides: {typed}\n{TABLE}").project.table
        assert table.coding_length == 2400
    assert "no whole number" in open_text(f"# coding nucleotides: 2.4k\n{TABLE}").warnings[0]


@pytest.mark.parametrize("empty", [">e\n" + "-" * 40, ">e {i 6 i}\n" + "." * 40, ">e"])
def test_a_row_without_residues_is_named_and_bars_no_block(open_text, empty):
    loaded = open_text(f">a\n{'MKWC' * 10}\n>b\n{'MKWC' * 10}\n{empty}\n")
    family = loaded.project.families[0]
    assert family.rows[2].excluded and "row e: left out" in loaded.warnings[0]
    assert find_blocks(family).ranges == ((0, 40),)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["MK.WVL.", "MKW"], ["MK*WVL", "MKW"]),
        (["MK.WV.", "MKWVL."], ["MK*WV", "MKWVL"]),
        (["MK.WV"], ["MK*WV"]),
        (["-KWVL", "MKW"], ["XKWVL", "MKW"]),
        (["-KWVL", "MK.VL"], ["-KWVL", "MK-VL"]),
    ],
)
def test_dots_and_a_leading_dash_are_gaps_only_in_an_alignment(open_text, rows, expected):
    loaded = open_text("".join(f">p{number}\n{row}\n" for number, row in enumerate(rows)))
    assert [row.text.decode() for row in loaded.project.families[0].rows] == expected


@pytest.mark.parametrize("text", [">a\nMK...VW\n>b\nMKW\n", ">a\nMK.VW\n>b\nMKLVW\n>c\nMK\n"])
def test_an_alignment_with_dots_that_is_cut_short_is_still_refused(open_text, text):
    with pytest.raises(InputError, match="columns, but"):
        open_text(text)


@pytest.mark.parametrize("text", [*ALIGNMENTS.values(), *TREES.values()], ids=range(14))
def test_a_long_comment_header_changes_nothing(open_text, text):
    header = "# made by a pipeline (step 1 of many), with these settings\n" * 2000
    plain, commented = open_text(text).project, open_text(header + text).project
    assert (plain.families, plain.tree) == (commented.families, commented.tree)


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: b"\n\n" + text.replace(b"\n", b"\n \n"),
        lambda text: b"A title\n" + text,
        lambda text: text.partition(b"\n")[2],
        lambda text: text.replace(b"{i 3,7 i}", b'"{i 3,7 i}"'),
        gzip.compress,
    ],
)
def test_the_introns_beside_an_alignment_survive_editors(tmp_path, open_text, saved):
    family = open_text(">a {i 3,7 i}\nMKWV\n>b {i i}\nMKWV\n").project.families[0]
    (tmp_path / "f.aln.gz").write_bytes(gzip.compress(write_alignment(family, "clustal")))
    (tmp_path / "f.introns.txt").write_bytes(saved(write_companion(family)))
    rows = load(tmp_path / "f.aln.gz").project.families[0].rows
    assert [row.introns for row in rows] == [(3, 7), ()]


@pytest.mark.parametrize(
    "label",
    ["'[q1=0.8;pp1=1.0]'", "NA/100", "-/95", "*", "#1", "'pp=0.9;bs=88'", "1e-05", "[a[b]]"],
)
def test_support_values_are_no_names(label):
    assert newick.parse(f"((a,b){label}:1,c)N0;")[0].names == ("N0", "", "a", "b", "c")


def test_a_name_after_a_support_value_is_kept():
    assert newick.parse("((a,b)'100.0:g__Mus',c)Nana;")[0].names[:2] == ("Nana", "g__Mus")


@pytest.mark.parametrize(
    "text",
    [
        "((a:0.25,b:1)0.95:1.5e-3,c:12.5):0.0;",
        "((1:0.25,2:0.5):0.1,3:0.3);",
        "((a,b)0.95,c);",
        "(('x:1,2,y':0.5,b:0.5)80.5/99:0.5,c:1);",
    ],
)
def test_decimal_commas_are_read_and_named(open_text, text):
    loaded, plain = open_text(text.replace(".", ",")), open_text(text)
    assert loaded.project.tree == plain.project.tree
    assert "decimal commas" in loaded.warnings[0] and not plain.warnings


@pytest.mark.parametrize("text", ["((1:5,2),3);", "((1:1,2:1):1,3:2);", "((1,2)90,3);"])
def test_numbered_tips_are_no_decimals(text):
    assert newick.parse(text)[0].tip_names == ("1", "2", "3")


@pytest.mark.parametrize(
    ("options", "matrix"),
    [
        ("", "a MK{L I}W\nb M(K)-(L,\nI)"),
        ("", "a MK{A~D}W\nb MK-(L I)"),
        ('equate="1=M #={LI} o=K"', "a 1O#W\nb 1o-#"),
        ("gap=~ missing=? match=.", "a MK?W\nb ..~X"),
        ("nolabels", "MKX\nWMK-X"),
        ("labels=no interleave=yes", "MK\nMK\n\nXW\n-X"),
        ("transpose matchchar=.", "c1 M.\nc2 K K\nc3 X-\nc4 WX"),
        ("transpose nolabels", "MM\nKK\nX-\nWX"),
        ("interleave", "a MK\nb MK\nA {L I}W\n'B' -X"),
        ("", "a MK\nb MK\n\na XW\nb -X"),
        ("", "1 MKXW [4]\n2 M[a ; comment]K-X"),
    ],
)
def test_the_options_of_a_nexus_matrix(open_text, options, matrix):
    family = open_text(
        "#NEXUS\nbegin taxa; dimensions ntax=2; taxlabels a b; end;\n"
        "begin characters; dimensions nchar=1; format datatype=dna; matrix a A b C; end;\n"
        f"begin [of] characters; dimensions nchar=4; format datatype=protein {options};\n"
        f"matrix\n{matrix}\n;\nend;\n"
    ).project.families[0]
    assert ([row.name for row in family.rows], texts(family)) == (["a", "b"], ["MKXW", "MK-X"])


def test_an_unaligned_nexus_block(open_text):
    text = "#NEXUS\nbegin unaligned; format datatype=protein; matrix a MK\nWV, b MKW; end;"
    family = open_text(text).project.families[0]
    assert not family.aligned and [row.text for row in family.rows] == [b"MKWV", b"MKW"]


def test_a_nexus_tree_uses_its_own_translation_whatever_the_case(open_text):
    text = (
        "#NEXUS\n[begin data;]\nbegin taxa; taxlabels 'Mus musculus' b c; end;\n"
        "begin trees; translate x b; tree t = (mus_musculus,X,3); end;\n"
    )
    assert open_text(text).project.tree.tip_names == ("Mus musculus", "b", "c")


@pytest.mark.parametrize(
    "text",
    [
        "# coding nucleotides: 2,400\na,102\nb c,01?\n#MAP,0,f,3\n#MAP,1,f,7\n#MAP,2,g,9\n",
        '"# coding nucleotides: 2400";;;\n"a";1;0;2\nb c;0;1;?\n#MAP;0;f;3\n#MAP;1;f;7\n#MAP;2;g;9',
    ],
)
def test_a_table_as_a_spreadsheet_saves_it(open_text, text):
    table = open_text(text).project.table
    assert (table.species, table.symbols.tobytes()) == (("a", "b c"), b"10201?")
    assert (table.coding_length, table.origins[2]) == (2400, ("g", 9))


def test_another_table_is_called_a_table(open_text):
    with pytest.raises(InputError, match="a table, but no intron table"):
        open_text("102\ta\n010\tb\n")


@pytest.mark.parametrize("text", [ALIGNMENTS["fasta"], ALIGNMENTS["clustal"], TREES["newick"]])
def test_code_fences_change_nothing(open_text, text):
    assert open_text(f"```text\n{text}```\n").project == open_text(text).project


def test_an_accent_is_one_letter_however_it_was_saved(open_text):
    assert first_row(open_text(">Le\u0301a\nMKW\n")).name == "L\xe9a"
