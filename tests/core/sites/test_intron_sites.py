from dataclasses import replace

import pytest

from intronview.core.data.edits import exclude_rows, force_columns, set_species
from intronview.core.data.settings import Settings
from intronview.core.formats import malin
from intronview.core.project.loading import load
from intronview.core.sites.blocks import find_blocks
from intronview.core.sites.intron_sites import (
    build_table,
    carriers,
    family_totals,
    kept_sites,
    sum_totals,
)
from tests.support.families import family_of


def test_a_phase_0_site_on_the_edge_of_a_block_is_not_kept():
    family = family_of(("AWWWA", [3, 4, 6, 12]), ("-WWW-", []))
    assert kept_sites(family, Settings()) == [4, 6]


def test_every_reason_for_an_unknown_cell():
    family = family_of(
        ("WWWWWW", [6, 13]),
        ("WWWWWW", []),
        "WWWWWW",
        ("W-WW-W", []),
        ("WWWWWW", [6]),
        ("WWWWWW", [6]),
        ("WWWWWW", [6]),
    )
    family = exclude_rows(set_species(family, [4, 5], "twice"), [6])
    table = build_table([family], Settings(max_gap_share=0.5), [*"abcd", "twice", "g", "absent"])
    assert [bytes(row) for row in table.symbols] == [b"31", b"00", *[b"??"] * 5]
    assert table.origins == (("family", 6), ("family", 13)) and table.coding_length == 18
    assert malin.read(malin.write(table)) == table


def test_empty_columns_neither_split_a_site_nor_a_block():
    family = family_of(("WW-WW", [6]), ("WW-WW", [6]), ("WW-WW", []))
    family = family.with_rows({0: replace(family.rows[0], sites=(6,))})
    assert build_table([family]).symbols.tobytes() == b"330"
    assert (find_blocks(family).ranges, find_blocks(family).columns) == (((0, 5),), 4)


def test_reference_figures_of_the_oomycetes(oomycetes, data):
    rows = [row for family in oomycetes.families for row in family.rows]
    assert sum(len(row.introns) for row in rows) == 32_884
    assert sum(3 * row.residue_count in row.introns for row in rows) == 4
    totals = sum_totals([family_totals(family, Settings()) for family in oomycetes.families])
    assert totals == (1917, 10_829, 543_254, 10_537, 3753)
    assert find_blocks(oomycetes.family("oomycetes6541")).ranges == ((32, 410), (413, 443))
    reference = load(data / "oomycetes" / "sites_alpha400.table").project.table
    assert (
        oomycetes.intron_table().of_species(reference.species).states() == reference.states()
    ).all()


def test_reference_figures_of_coronin(coronin):
    assert family_totals(coronin, Settings())[3:] == (41, 22)


@pytest.mark.parametrize(
    ("offset", "other", "column"),
    [
        (6, "W-WWWW", b"3?"),
        (6, "WW-WWW", b"3?"),
        (6, "-WW-WW", b"30"),
        (7, "WW-WWW", b"1?"),
        (7, "W-W-WW", b"10"),
        (8, "W-W-WW", b"20"),
    ],
)
def test_absence_needs_the_codon_of_a_site_or_in_phase_0_both_neighbours(offset, other, column):
    family = force_columns(family_of(("WWWWWW", [offset]), (other, [])), range(6), True)
    assert build_table([family]).symbols.tobytes() == column


def test_an_excluded_row_neither_has_sites_nor_keeps_others_apart():
    family = family_of(("WW-WW", [6]), ("WW-WW", [6]), ("WW-WW", []), ("WWWWW", [4]))
    family = exclude_rows(family.with_rows({0: replace(family.rows[0], sites=(6,))}), [3])
    assert carriers(family) == {9: [0, 1]}
    assert build_table([family]).symbols.tobytes() == b"330"


def test_an_excluded_family_adds_neither_sites_nor_length():
    family = family_of(("WWWW", [4]), ("WWWW", []))
    table = build_table([family, replace(family, name="other", excluded=True)])
    assert (table.origins, table.coding_length) == ((("family", 4),), 12)


def test_a_table_has_the_species_asked_for_and_only_their_sites():
    family = family_of(("WWWW", [4]), ("WWWW", []), ("WWWW", [8]))
    tables = [build_table([family], species=names) for names in ("ab", "ba", "bc")]
    assert [table.symbols.tobytes() for table in tables] == [b"10", b"01", b"02"]
