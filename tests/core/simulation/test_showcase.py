from intronview import core
from intronview.core.simulation.showcase import example_with_genomes
from intronview.core.sites.intron_sites import has_paralogs


def test_a_first_run_can_realign_repair_and_choose_among_paralogs():
    project = example_with_genomes()
    first, second = project.families[:2]
    assert project.simulated and not project.log and has_paralogs(second)
    assert first.note == "Planted: wrong start in Scer, misaligned intron in Hsap"
    assert core.score_family(core.realign_row(first, "Hsap")).sites < core.score_family(first).sites
    repaired = core.repair_genes(project.with_families([first]), "all").project.families[0]
    assert [new.name for new in repaired.rows if new.residues not in residues(first)] == ["Scer"]


def residues(family):
    return {row.residues for row in family.rows}
