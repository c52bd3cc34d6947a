import random

import pytest

from intronview.core.base.errors import InputError
from intronview.core.data.coordinates import NO_SITE
from intronview.core.data.intron_placement import voted_sites
from intronview.core.sites.intron_sites import carriers
from tests.support.families import family_of, random_family


def slow_sites(family):
    def reach(row, offset):
        columns = row.residue_columns().tolist()
        return range(columns[offset // 3 - 1] + 1, columns[offset // 3] + 1)

    ballots = [
        boundary
        for row in family.rows
        for offset, _ in row.placed_introns()
        if offset % 3 == 0
        for boundary in reach(row, offset)
    ]

    def site(row, offset):
        if offset in (0, 3 * row.residue_count):
            return NO_SITE
        if offset % 3:
            return 3 * row.residue_columns()[offset // 3] + offset % 3
        return 3 * max(reach(row, offset), key=lambda boundary: (ballots.count(boundary), boundary))

    return [tuple(site(row, offset) for offset in row.introns or ()) for row in family.rows]


def test_the_vote_equals_counting_ballots():
    rng = random.Random(0)
    for _ in range(300):
        family = random_family(rng, 5, 12)
        assert voted_sites(family.rows) == slow_sites(family)


def test_an_intron_in_a_gap_joins_its_neighbour_or_else_goes_right():
    #   MK|LVH      MK---H has its intron after K
    assert family_of(("MKLVAH", [6]), ("MK---H", [6])).rows[1].sites == (6,)
    assert family_of(("MKLVAH", []), ("MK---H", [6])).rows[1].sites == (15,)


def test_an_intron_before_the_stop_codon_is_kept_but_is_no_site():
    family = family_of(("MKV", [4, 9]))
    assert family.rows[0].introns == (4, 9) and list(carriers(family)) == [4]
    with pytest.raises(InputError, match=r"row a.*offset 10"):
        family_of(("MKV", [10]))
