from collections import Counter
from dataclasses import replace

from intronview.core.curation.proposal import best_realignment
from intronview.core.curation.suspects import find_suspects, propose_fix
from intronview.core.data.edits import set_species
from intronview.core.data.settings import Scoring
from intronview.core.simulation.example import simulate_example
from intronview.core.sites.intron_sites import carriers
from tests.support.families import family_of

PROTEIN = "MKWVHCFYDEAAAAAGPLRNQISTWCHFYMKD"
USUAL = [(PROTEIN, [37])] * 4


def only_suspect(*odd_rows):
    family = family_of(*odd_rows, *USUAL)
    (suspect,) = find_suspects([family])
    return family, suspect


def test_a_near_miss_is_fixed_by_a_shift():
    family, suspect = only_suspect((PROTEIN, [38]))
    assert (suspect.kind, suspect.row, suspect.reason) == (
        "near-miss",
        "a",
        "1 nt from an intron of 4 other rows",
    )
    assert propose_fix(family, suspect, Scoring()).after.rows[0].introns == (37,)


def test_a_misaligned_intron_is_fixed_by_realigning():
    family, suspect = only_suspect((PROTEIN.replace("AAAAA", "--AAA"), [37]))
    proposal = propose_fix(family, suspect, Scoring())
    assert suspect.kind == "joinable" and proposal.joined == [37]
    assert list(carriers(proposal.after)) == [37] and not find_suspects([proposal.after])


def test_lone_introns_are_suspect_only_beside_gaps_or_in_poor_stretches():
    assert not find_suspects([family_of((PROTEIN, [37, 74]), *USUAL)])
    assert "gaps" in only_suspect((PROTEIN.replace("NQIS", "----"), [37, 58]))[1].reason
    assert "fit" in only_suspect((PROTEIN[:22] + "GPGPGDGPGP", [37, 66]))[1].reason


def test_rows_that_fit_badly_and_several_rows_of_a_species():
    assert only_suspect(("G" * len(PROTEIN), [37]))[1].kind == "misfit"
    assert [s.kind for s in find_suspects([set_species(family_of(*USUAL), [1, 2], "x")])] == [
        "paralogs"
    ]


def test_dismissed_suspects_and_excluded_families_are_not_listed():
    family, suspect = only_suspect((PROTEIN, [38]))
    assert not find_suspects(
        [replace(family, dismissed=frozenset([suspect.key])), replace(family, excluded=True)]
    )


def test_planted_faults_lead_the_queue():
    simulated = simulate_example(60, seed=3)
    queue = [
        (suspect.family, suspect.row, suspect.offset)
        for suspect in find_suspects(simulated.families)
    ]
    faults = {fault[:3] for fault in simulated.faults}
    assert len(faults & set(queue)) >= 0.9 * len(faults) > 40
    assert len(faults & set(queue[:30])) >= 27


def test_the_oomycetes_have_72_short_introns(oomycetes):
    assert Counter(suspect.kind for suspect in find_suspects(oomycetes.families))["short"] == 72


def test_the_first_family_of_the_example_shows_what_realigning_is_for(example):
    proposal = best_realignment(example.families[0], Scoring())
    assert proposal.joined and proposal.sites_after < proposal.sites_before
