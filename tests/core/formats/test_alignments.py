import random
from contextlib import suppress

import pytest
from Bio import AlignIO

from intronview.core.base.errors import InputError, ignore_warning
from intronview.core.data.family import Family
from intronview.core.formats.detect import clean_text, read_content
from intronview.core.project.loading import load
from tests.support.families import assert_sites_in_reach, texts
from tests.support.samples import ALIGNMENTS, ROWS, SAVED_AS, TABLE, TREES, mutated


def rows_of(loaded):
    return [(row.name, row.text) for row in loaded.project.families[0].rows]


@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize("kind", ALIGNMENTS)
def test_every_format_gives_the_same_rows_however_it_was_saved(open_text, kind, way):
    assert rows_of(open_text(SAVED_AS[way](ALIGNMENTS[kind]))) == ROWS


@pytest.mark.parametrize("kind", ALIGNMENTS)
def test_blank_lines_everywhere_and_lower_case_change_nothing(open_text, kind):
    assert rows_of(open_text(ALIGNMENTS[kind].replace("\n", "\n\n"))) == ROWS
    lower = ALIGNMENTS[kind].replace("WV", "wv")
    assert [(name, text.upper()) for name, text in rows_of(open_text(lower))] == ROWS


@pytest.mark.parametrize(
    "kind", ["fasta", "clustal", "stockholm", "phylip interleaved", "msf", "pir"]
)
def test_rows_of_the_same_name_stay_apart(open_text, kind):
    loaded = open_text(ALIGNMENTS[kind].replace("gamma", "alpha"))
    assert rows_of(loaded) == [*ROWS[:2], ("alpha_2", ROWS[2][1])]
    assert "renamed: alpha_2" in loaded.warnings[0]


@pytest.mark.parametrize(
    "kind", ["clustal", "phylip interleaved", "phylip with dots", "msf", "pir"]
)
def test_names_may_hold_spaces(open_text, kind):
    assert rows_of(open_text(ALIGNMENTS[kind].replace("gamma", "ga ma")))[2] == (
        "ga ma",
        ROWS[2][1],
    )


def test_strict_phylip_names_may_touch_their_sequence(open_text):
    assert rows_of(open_text("2 4\nlong_name1MKWV\nlong_name2MK-V\n")) == [
        ("long_name1", b"MKWV"),
        ("long_name2", b"MK-V"),
    ]


def test_spaces_digits_odd_gaps_odd_residues_and_a_final_stop(open_text):
    loaded = open_text(">a\n  1 MKU.B 5\n  6 ZX~W*\n>b\nMKWVLHCFW\n")
    assert rows_of(loaded) == [("a", b"MKU-BZX-W"), ("b", b"MKWVLHCFW")]


def test_a3m_inserts_get_columns_of_their_own(open_text):
    family = open_text(">ss_pred\nCCHH\n>a\nMKWV\n>b\nMKlpW-\n>c\nh-KgWV\n").project.families[0]
    assert texts(family) == ["-MK--WV", "-MKlpW-", "h-Kg-WV"]


def test_proteins_without_gaps_and_of_different_lengths_wait_to_be_aligned(open_text):
    for text in (">a\nMKWVLH\n>b\nMKW\n", ">a\nMKWV*\n>b\nMKW*\n"):
        assert not open_text(text).project.families[0].aligned
    assert [open_text(f">a\nMK{end}\n>b\nMK{end}\n").project.families[0].width for end in "*-"] == [
        2,
        3,
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "family.txt: the file is empty"),
        (">a\nMK-VW\n>b\nMKW\n>c\nMKWVW\n", "line 3, row b: the row has 3 columns, but a has 5"),
        (">a\nMK\n>b {i 7 i}\nMK\n", "line 3, row b: the intron at offset 7 lies past the end"),
        (">a {i 3,x i}\nMK\n", "line 1, row a: the intron tag holds '3,x'"),
        (">a {i -3 i}\nMK\n", "the intron tag holds '-3'"),
        (">a {i 3\nMK\n", "row a: the intron tag is not opened or closed"),
        (">a\nMK%V\n", "row a: '%' at column 3"),
        (">a\n" + "ACGT" * 20, "DNA or RNA"),
        (">a\n>b\n", "no residues"),
        (b"\x89PNG\0\0\x01", "not a text file"),
        (ALIGNMENTS["stockholm"][:-4], "does not end with //"),
        (ALIGNMENTS["phylip sequential"][:-4], "line 6: gamma has 9 columns"),
        (ALIGNMENTS["msf"][:-4], "gamma has 10 of its 12 columns"),
        (ALIGNMENTS["clustal"].replace("CF--EG", "CF-"), "row beta: the row has 9 columns"),
        (ALIGNMENTS["nexus"].replace("NTAX=3", "NTAX=4"), "3 rows, but NTAX is 4"),
        ("chr1\tx\tCDS\t1\t9\t.\t+\t0\tID=a\n", "gene annotation"),
    ],
)
def test_bad_input_names_the_file_the_place_and_a_remedy(open_text, content, message):
    with pytest.raises(InputError, match=message) as caught:
        open_text(content)
    assert caught.value.source.endswith("family.txt") and caught.value.remedy


def test_too_large_an_alignment_is_refused(open_text, monkeypatch):
    monkeypatch.setattr("intronview.core.formats.records.MAX_CELLS", 35)
    with pytest.raises(InputError, match="3 rows × 12 columns"):
        open_text(ALIGNMENTS["fasta"])


@pytest.mark.parametrize("seed", range(3))
def test_mutated_files_give_a_result_or_our_own_error(seed):
    rng = random.Random(seed)
    tagged = (
        ">a /organism=x {i 3,7 i} /intron-length=50,60 /intron-sites=3,10\nM-KW\n>b {i i}\nMlKW\n"
    )
    table = TABLE + "".join(f"#MAP\t{site}\tf\t{site}\n" for site in range(5))
    read = 0
    for text in [*ALIGNMENTS.values(), *TREES.values(), table, tagged] * 150:
        with suppress(InputError):
            data = clean_text(mutated(rng, text.encode()), ignore_warning)
            content = read_content("f", data, ignore_warning)
            read += 1
            if isinstance(content, Family):
                assert_sites_in_reach(content)
    assert read > 200


def test_every_public_sample_opens(data):
    paths = [*(data / "formats").glob("*/*"), *(data / "large").iterdir()]
    assert len(paths) >= 30
    for path in paths:
        project = load(path).project
        assert project.tree if path.parent.name == "trees" else project.families, path


@pytest.mark.filterwarnings("ignore::Bio.BiopythonParserWarning")
@pytest.mark.parametrize(
    ("pattern", "kind"),
    [
        ("clustal/*", "clustal"),
        ("stockholm/*", "stockholm"),
        ("msf/*", "msf"),
        ("phylip/inter*", "phylip"),
        ("phylip/seq*", "phylip-sequential"),
    ],
)
def test_public_samples_read_as_in_biopython(data, pattern, kind):
    compared = 0
    for path in (data / "formats").glob(pattern):
        try:
            expected = [(record.id, str(record.seq)) for record in AlignIO.read(path, kind)]
        except ValueError:  # It refuses some that we read.
            continue
        family = load(path).project.families[0]
        assert [text.upper() for text in texts(family)] == [
            text.upper().replace(".", "-") for _, text in expected
        ]
        assert all(
            row.name.startswith(name) for row, (name, _) in zip(family.rows, expected, strict=True)
        )
        compared += 1
    assert compared
