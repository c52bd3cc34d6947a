from dataclasses import replace

import numpy as np
import pytest

from intronview.core.base.errors import CancelledError
from intronview.core.building.study import build_study
from intronview.core.genes.repair.context import RepairContext
from intronview.core.genes.repair.proposal import Kind, Tier, Topic
from intronview.core.genes.repair.propose import propose_repair, propose_repairs
from intronview.core.simulation.example import simulate_example
from intronview.core.simulation.genes import translated
from intronview.core.simulation.genomes import simulate_genomes
from tests.support.repair import conserved_family, survival


def topics(verdict):
    return [note.topic for note in verdict.notes]


def test_a_right_model_gets_no_proposal(scene):
    assert scene.verdict(scene.parts)[2:] == (None, ())


def test_a_missed_exon_is_found_and_explained(scene):
    repair = scene.verdict(scene.without_third_exon()).repair
    _, before, after, _ = scene.introns()
    assert repair.model.parts == scene.on_genome(scene.parts)
    assert repair.protein == b"M" + scene.family.rows[0].residues[1:]
    assert translated(repair.model.coding, 1) == repair.protein.decode() + "*"
    assert repair.columns == tuple(range(300))
    assert set(repair.added) == set(scene.on_genome([before, after]))
    assert repair.removed == scene.on_genome([(before[0], after[1])])
    assert (repair.tier, repair.kinds) == (Tier.SURE, (Kind.MISSED_EXON,))
    (change,) = repair.changes
    assert (change.old_residues, change.new_residues) == (range(120, 121), range(120, 181))
    assert "New intron: 120 nt, GT-AG, at a site of 5 of 5 relatives" in change.reason


@pytest.mark.parametrize("kind", Kind)
def test_each_kind_of_planted_error_is_mended_and_named(tmp_path, kind):
    rng = np.random.default_rng(2)
    families = [
        conserved_family(250, {150: 60, 331: 260, 511: 140}, rng, 8, f"f{n}") for n in range(5)
    ]
    simulated = simulate_genomes(families, tmp_path, rng, 0.25, [kind])
    verdicts = propose_repairs(RepairContext(simulated.families), simulated.families)
    repairs = {verdict[:2]: verdict.repair for verdict in verdicts if verdict.repair}
    assert repairs.keys() <= {fault[:2] for fault in simulated.faults}
    assert 2 * len(repairs) > len(simulated.faults) > 5, "the slightest errors leave no trace"
    for key, repair in repairs.items():
        assert repair.model.parts == simulated.true_models[key].parts
        assert kind in repair.kinds


def test_real_gains_and_losses_survive(tmp_path):
    families = simulate_example(6, seed=4).true_families
    simulated = simulate_genomes(families, tmp_path, np.random.default_rng(4), 0.2)
    context = RepairContext(simulated.families)
    verdicts = propose_repairs(context, simulated.families, jobs=2)
    counts = survival(simulated, verdicts)
    assert counts["gains_kept"] >= 0.97 * counts["gains"] > 100
    assert counts["losses_kept"] >= 0.97 * counts["losses"] > 30
    assert verdicts[:18] == propose_repairs(context, simulated.families[:1])


def test_a_good_gene_is_not_made_to_copy_a_relative_that_is_surely_wrong(data, tmp_path):
    """In P. vivax this gene lacks 59 residues that the other four species have."""
    (folder := tmp_path / "genomes").mkdir()
    for path in (data / "plasmodium").glob("*.gz"):
        (folder / path.name).symlink_to(path)
    head, *groups = (data / "plasmodium" / "orthologs.proteinortho.tsv").read_text().splitlines()
    (group,) = (line for line in groups if "EDL43172" in line)
    (folder / "one.proteinortho.tsv").write_text(f"{head}\n{group}\n")
    (family,) = families = build_study(folder).project.families
    context = RepairContext(families)
    assert propose_repair(context, family, family.row_index("CAA9986701.1")).repair
    assert [v.row for v in propose_repairs(context, families) if v.repair] == ["EDL43172.1"]


def test_the_sure_changes_can_be_had_without_the_likely_ones(scene):
    scene.write(scene.parts[0][0] + 45, "ATG")
    late = [(scene.parts[0][0] + 45, scene.parts[0][1]), *scene.parts[1:]]
    verdict = scene.verdict(late[:2] + late[3:])
    repair = verdict.repair
    assert scene.is_mended(verdict)
    assert [change.tier for change in repair.changes] == [Tier.LIKELY, Tier.SURE]
    assert (repair.accepted("all"), repair.accepted("none")) == (repair, None)
    sure = repair.accepted("sure")
    assert (sure.tier, sure.model.parts) == (Tier.SURE, scene.on_genome(late))
    assert sure.changes[0].new_residues == range(105, 166)


@pytest.mark.parametrize("length", [20, 110_000])
def test_introns_may_be_very_short_or_very_long(scene, length):
    scene.use_gene(scene.INTRONS | {361: length})
    scene.write(scene.parts[1][1], "GTAAGTTTTTTTTTTTTCAG")
    assert scene.is_mended(scene.verdict(scene.without_third_exon()))


def test_a_first_exon_is_found_far_upstream(scene):
    scene.use_gene(scene.INTRONS | {180: 110_000})
    start, stop = scene.parts[1]
    scene.write(start + 9, "ATG")
    assert scene.is_mended(scene.verdict([(start + 9, stop), *scene.parts[2:]]))


def test_stop_codons_of_the_standard_code_are_residues_in_a_ciliate(scene):
    scene.use_gene(code=6)
    scene.write(scene.parts[2][0] + 32, "TAA")
    verdict = scene.verdict(scene.without_third_exon())
    assert scene.is_mended(verdict)
    assert verdict.repair.protein[131:132] == b"Q"


def test_selenocysteine_stays(scene):
    scene.write(scene.parts[0][0] + 60, "TGA")
    assert scene.verdict(scene.parts).repair is None
    verdict = scene.verdict(scene.without_third_exon())
    assert scene.is_mended(verdict)
    assert verdict.repair.protein[20:21] == b"U"


@pytest.mark.parametrize("ends", ["AT-AC", "GA-AG", "CT-TT"])
def test_an_odd_intron_that_fits_is_kept(scene, ends):
    start, stop = scene.introns()[0]
    scene.write(start, ends[:2] + "AGTAAGT")
    scene.write(stop - 2, ends[3:])
    assert scene.verdict(scene.parts).repair is None
    assert scene.is_mended(scene.verdict(scene.without_third_exon()))


def test_no_exon_is_invented_in_a_gap_of_the_assembly(scene):
    scene.write(scene.parts[2][0] - 30, "N" * 240)
    assert scene.verdict(scene.without_third_exon()).repair is None


def test_a_gap_in_a_new_intron_is_pointed_out(scene):
    scene.write(scene.parts[1][1] + 20, "N" * 60)
    verdict = scene.verdict(scene.without_third_exon())
    assert scene.is_mended(verdict)
    assert "gap in the assembly" in verdict.repair.reasons[0]


def test_a_gene_that_runs_off_its_contig_keeps_its_open_ends(scene):
    first, last = scene.parts[0][0] + 40, scene.parts[-1][1] - 50
    scene.dna = scene.dna[first:last]
    scene.parts = [(max(a, first) - first, min(b, last) - first) for a, b in scene.parts]
    assert scene.verdict(scene.parts, phase=2).repair is None
    verdict = scene.verdict(scene.without_third_exon(), phase=2)
    assert scene.is_mended(verdict)
    assert (verdict.repair.model.phase, verdict.repair.model.has_stop) == (2, False)


def test_a_partial_gene_is_carried_on_to_the_edge_of_its_contig(scene):
    first = scene.parts[0][0] + 40
    scene.dna = scene.dna[first:]
    scene.parts = [(max(a - first, 0), b - first) for a, b in scene.parts]
    verdict = scene.verdict(scene.parts[1:])
    assert scene.is_mended(verdict)
    assert verdict.repair.model.phase == 2


def test_a_split_gene_is_reported_and_its_other_half_left_alone(scene):
    start, stop = scene.parts[3]
    scene.write(start + 11, "ATG")
    cut = scene.parts[1][1] - 1
    scene.write(cut - 3, "TAA")
    upstream = [scene.parts[0], (scene.parts[1][0], cut)]
    verdict = scene.verdict([(start + 11, stop), scene.parts[4]], [upstream])
    assert (verdict.repair, topics(verdict)) == (None, [Topic.SPLIT])
    assert "upstream, next0" in verdict.notes[0].text


@pytest.mark.parametrize("is_annotated", [True, False])
def test_no_exon_is_taken_from_a_tandem_copy(scene, is_annotated):
    """The gene has really lost its first exon, and the copy before it has one to offer."""
    copy, (start, stop) = scene.copy_of(1), scene.parts[1]
    scene.write(start + 9, "ATG")
    scene.write(0, scene.spacer(start - 40))
    scene.dna = copy.dna + scene.dna
    own = [(a + len(copy.dna), b + len(copy.dna)) for a, b in [(start + 9, stop), *scene.parts[2:]]]
    verdict = scene.verdict(own, [copy.parts] * is_annotated)
    assert verdict.repair is None
    assert topics(verdict) == ([] if is_annotated else [Topic.TANDEM])


@pytest.mark.parametrize("is_copy", [True, False])
def test_a_fused_gene_is_reported(scene, is_copy):
    if not is_copy:
        other = conserved_family(300, {}, scene.rng).rows[0]
        scene.family = replace(scene.family, rows=(*scene.family.rows[:5], other))
    second, (start, stop) = scene.copy_of(5), scene.parts[-1]
    scene.write(stop - 3, "TAAGTAAGT")
    scene.write(stop - 9, "GTAAGT")
    scene.dna += "TTTTTTTTTTTTCAG"
    fused = [(a + len(scene.dna), b + len(scene.dna)) for a, b in second.parts]
    scene.dna += second.dna + scene.spacer(100)
    scene.family = replace(scene.family, rows=scene.family.rows[:5])
    verdict = scene.verdict([*scene.parts[:-1], (start, stop - 9), *fused])
    assert topics(verdict) == [Topic.FUSED]
    assert verdict.repair is None or verdict.repair.accepted("sure") is None


@pytest.mark.parametrize(("donor", "is_proposed"), [("GTAAGT", True), ("GCATAC", False)])
def test_an_intron_that_no_relative_has_needs_good_splice_sites(scene, donor, is_proposed):
    """The given intron swallows the 18 residues before the real one."""
    scene.use_gene(dict(sorted((scene.INTRONS | {90: 90}).items())))
    (start, stop), *later = scene.parts
    scene.write(stop - 3, "CAG" + donor)
    verdict = scene.verdict([(start, stop - 54), *later])
    assert (verdict.repair is not None) == is_proposed
    assert not is_proposed or scene.is_mended(verdict)


def with_a_readable_intron(scene):
    """At a site that no relative has, and with a model that reads through it."""
    scene.use_gene(dict(sorted((scene.INTRONS | {90: 60}).items())))
    scene.write(scene.parts[0][1], "GTAAGT" + "GCC" * 13 + "TTTTTTTTTTTTCAG")
    return [(scene.parts[0][0], scene.parts[1][1]), *scene.parts[2:]]


def test_only_rna_can_show_an_intron_that_no_relative_has(scene):
    given = with_a_readable_intron(scene)
    assert scene.verdict(given).repair is None
    reads = dict.fromkeys(scene.introns(), 200)
    verdict = scene.verdict(given, reads=reads)
    assert scene.is_mended(verdict)
    assert verdict.repair.tier is Tier.SURE
    assert "in 200 RNA reads" in verdict.repair.reasons[0]
    assert scene.verdict(given, reads=reads | {scene.introns()[0]: 4}).repair is None


def test_rna_protects_an_isoform_that_skips_an_exon(scene):
    _, before, after, _ = scene.introns()
    reads = {(before[0], after[1]): 50, before: 5, after: 5}
    assert scene.verdict(scene.without_third_exon(), reads=reads).repair is None


def test_a_row_with_nothing_to_compare_with_is_not_examined(scene):
    scene.attach(scene.without_third_exon())
    strangers = conserved_family(300, {}, scene.rng).rows[1:]
    for family in (
        replace(scene.given, rows=scene.given.rows[:1]),
        replace(scene.given, aligned=False),
        replace(scene.given, rows=(scene.given.rows[0], *strangers)),
    ):
        verdict = propose_repair(scene.context, family, 0)
        assert (verdict.repair, topics(verdict)) == (None, [Topic.SKIPPED])


def test_the_search_can_be_cancelled(scene):
    def cancel(done, total):
        raise CancelledError

    scene.attach(scene.parts)
    with pytest.raises(CancelledError):
        propose_repair(scene.context, scene.given, 0, cancel)
