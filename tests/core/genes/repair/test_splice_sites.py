import pytest

from intronview.core.base.errors import InputError
from intronview.core.genes.repair.splice_sites import splice_sites_near, with_moved_intron
from intronview.core.simulation.genes import translated


@pytest.fixture
def around(scene):
    start, stop = scene.introns()[0]
    scene.write(start, "GTAAGTGCCGTAAGT")
    scene.attach(scene.parts, reads={(start, stop): 7})
    return scene.context.surroundings(scene.given.rows[0])


@pytest.mark.parametrize("side", ["donor", "acceptor"])
def test_every_candidate_is_listed_with_what_it_does_to_the_protein(scene, around, side):
    start, stop = scene.introns()[0]
    intron = around.model.gaps()[0]
    sites = splice_sites_near(around, intron, side, 60)
    at, signals = (start, ("GT", "GC")) if side == "donor" else (stop - 2, ("AG",))
    shifts = [n for n in range(-60, 61) if scene.dna[at + n : at + n + 2] in signals]
    assert [site.shift for site in sites] == shifts
    assert [(site.shift, site.reads) for site in sites if site.reads] == [(0, 7)]
    assert sites[shifts.index(0)].bits > 3
    for site in sites:
        model = with_moved_intron(around, intron, site.intron)
        protein = translated(model.coding, 1).removesuffix("*")
        assert model.gaps()[0] == site.intron
        assert model.translation.decode() == protein.replace("*", "X")
        assert (site.adds_stop, site.keeps_frame) == ("*" in protein, len(model.coding) % 3 == 0)


def test_a_donor_nine_bases_on_adds_three_residues(around):
    intron, protein = around.model.gaps()[0], around.model.translation
    (site,) = (site for site in splice_sites_near(around, intron, "donor") if site.shift == 9)
    moved = with_moved_intron(around, intron, site.intron)
    assert moved.translation == protein[:60] + b"VSA" + protein[60:]


def test_what_is_no_intron_is_refused(around):
    start, stop = intron = around.model.gaps()[0]
    with pytest.raises(InputError, match="has no intron"):
        splice_sites_near(around, (start + 1, stop), "donor")
    with pytest.raises(InputError, match="no side"):
        splice_sites_near(around, intron, "left")
    with pytest.raises(InputError, match="swallow"):
        with_moved_intron(around, intron, (start - 500, stop))
