import random
from dataclasses import replace
from itertools import combinations, groupby, product

from intronview.core.data.edits import exclude_rows, force_columns, set_species
from intronview.core.data.settings import Settings
from intronview.core.formats import malin
from intronview.core.project.loading import load
from intronview.core.sites.blocks import find_blocks
from intronview.core.sites.intron_sites import build_table, family_totals, kept_sites, sum_totals
from tests.support.families import family_of, random_family, texts
from tests.support.slow_alignment import column_score


def worth_of_every_choice(family, settings):
    """{columns chosen: (score, −count)} over the columns that are not empty."""
    rows = texts(family)
    columns = [c for c in range(family.width) if any(text[c] != "-" for text in rows)]
    forced = {c: kind for start, stop, kind in family.masks for c in range(start, stop)}
    pairs = list(combinations(rows, 2))
    score = {c: sum(column_score(a[c], b[c], settings.scoring) for a, b in pairs) for c in columns}

    def options(column):
        allowed = sum(text[column] == "-" for text in rows) <= settings.max_gap_share * len(rows)
        return [forced[column]] if column in forced else [False, True][: 1 + allowed]

    worth = {}
    for taken in product(*map(options, columns)):
        chosen = tuple(column for column, take in zip(columns, taken, strict=True) if take)
        count = sum(take for take, _ in groupby(taken))
        worth[chosen] = (
            sum(score[c] for c in chosen) - settings.alpha * len(pairs) * count,
            -len(chosen),
        )
    return worth, columns


def test_blocks_equal_the_best_of_all_choices():
    rng = random.Random(0)
    for _ in range(400):
        family = random_family(rng, rng.randint(2, 4), 9, rng.choice([0.05, 0.3]), letters="AAWDX")
        for _ in range(rng.choice([0, 0, 2])):
            start = rng.randrange(9)
            family = force_columns(
                family, range(start, start + rng.randint(1, 3)), rng.random() < 0.5
            )
        settings = Settings(
            alpha=rng.choice([0, 29, 58, 116, 400]), max_gap_share=rng.choice([0, 0.5])
        )
        worth, columns = worth_of_every_choice(family, settings)
        blocks = find_blocks(family, settings)
        chosen = tuple(column for column in columns if blocks.index_at(column) is not None)
        assert worth[chosen] == max(worth.values())
        assert blocks.columns == len(chosen)


def test_a_family_may_have_its_own_alpha():
    family = family_of("WW", "WW")
    assert find_blocks(family).ranges == ((0, 2),)
    assert find_blocks(replace(family, alpha=578)).ranges == ()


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
