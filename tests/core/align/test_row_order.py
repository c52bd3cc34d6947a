import random

from intronview.core.align.realign import refine_unaudited
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring


def scrambled_row(rng, name):
    cells = [rng.choice("MKWC-") for _ in range(14)]
    residues = sum(cell != "-" for cell in cells)
    introns = rng.choice([None, (), (rng.randrange(1, 3 * residues),)])
    return Row(name, "".join(cells).rstrip("-").encode(), introns)


def test_refining_gives_one_result_in_any_order_of_the_rows():
    rng, changed = random.Random(0), 0
    for _ in range(40):
        rows = [scrambled_row(rng, name) for name in "abcde"]
        results = []
        for order in (rows, rng.sample(rows, len(rows))):
            refined = refine_unaudited(Family.from_rows("f", order), Scoring())
            assert [row.name for row in refined.rows] == [row.name for row in order]
            results.append({row.name: (row.residues, row.text, row.sites) for row in refined.rows})
        assert results[0] == results[1]
        assert all(results[0][row.name][0] == row.residues for row in rows)
        changed += any(results[0][row.name][1] != row.text for row in rows)
    assert changed > 30
