from dataclasses import replace

import pytest
from pytest import approx

from intronview.core import Family, FitOptions, InputError, Project, Row, Settings, fit_project
from intronview.core.data.intron import Intron, Locus
from intronview.core.exports.events import event_sheet, readable_fates
from intronview.core.formats import newick
from intronview.core.history.posteriors import posteriors
from intronview.core.project.events import list_events
from intronview.core.project.fates import compare_introns
from tests.support.histories import clean_study

PROTEIN = "MKWVCHYFDE" * 10
TREE = newick.parse("(((a,b)ab,c)abc,d,e)root;")[0]


def study(introns, **settings):
    """Row a lacks the first five residues, so its offsets are 15 less than its sites."""
    rows = []
    for name, sites in introns.items():
        cut = 5 * (name == "a")
        records = [
            Intron(site - 3 * cut, length=length, locus=Locus(f"chr_{name}", site, site + length))
            for site, length in sites.items()
        ]
        row = Row(f"{name}1", "-" * cut + PROTEIN[cut:], species=name)
        rows.append(row.with_introns(records))
    options = Settings(fit=FitOptions("dollo"), **settings)
    project = Project(families=(Family.from_rows("f", rows),), tree=TREE, settings=options)
    return project, fit_project(project)


SMALL = {"a": {61: 80}, "b": {61: 90, 120: 50}, "c": {120: 70}, "d": {120: 200}, "e": {120: 210}}


@pytest.mark.parametrize("rule", ["blocks", "flanks"])
def test_events_lead_to_their_rows_and_genomes(rule):
    sheet = event_sheet(list_events(*study(SMALL, evidence=rule)))
    assert [list(line.values()) for line in sheet.records()] == [
        [
            *("ab", "gain", 1, "f", 61, 21, 1, 1, "a, b", "a1, b1", "16, 21", "46, 61", 85),
            *("a1, b1", "80, 90", "chr_a:62-141, chr_b:62-151"),
        ],
        [
            *("a", "loss", 1, "f", 120, 41, 0, 2, "a", "a1", "36", "105", 50),
            *("b1", "50", "chr_b:121-170"),
        ],
    ]


def test_a_bare_table_has_events_without_genes():
    project, _ = study(SMALL)
    table = replace(project.intron_table(), origins=())
    bare = replace(project, families=(), table=table)
    gain, loss = event_sheet(list_events(bare, fit_project(bare))).records()
    assert (gain["species"], gain["phase"], gain["family"], loss["phase"]) == ("a, b", 1, None, 0)
    assert compare_introns(bare, fit_project(bare), "a").neighbours is None


@pytest.mark.parametrize("least", [0.05, 0.6])
def test_events_are_the_posteriors_above_the_threshold(least):
    project = clean_study(8, 6, 1)
    history = fit_project(project)
    found, expected = posteriors(history), {}
    for kind, chances in (("gain", found.gained), ("loss", found.lost)):
        for index, node in enumerate(history.nodes):
            for site, chance in enumerate(chances[index].tolist()):
                if node.gains is not None and chance >= least:
                    expected[node.name, kind, site] = chance
    events = list_events(project, history, least)
    assert {(e.branch, e.kind, e.number): e.probability for e in events} == approx(
        expected, abs=1e-5
    )
    assert len(events) > 10


def test_a_history_of_other_data_is_refused():
    (project, _), (_, history) = study(SMALL), study(SMALL | {"a": {}})
    with pytest.raises(InputError, match="Fit it again"):
        list_events(project, history)


@pytest.fixture(scope="module")
def lopsided():
    """Species a lost the six last introns, which are long, and has short introns throughout."""
    kept, lost = range(31, 130, 18), range(180, 280, 18)
    others = dict.fromkeys(kept, 100) | dict.fromkeys(lost, 300)
    own = dict.fromkeys(kept, 40) | {152: 60}
    return study({"a": own, "b": others | {50: 99}} | dict.fromkeys("cde", others))


def test_gained_lost_and_kept_introns_are_compared(lopsided):
    fates = compare_introns(*lopsided, "a")
    assert fates.gained[:4] == (1, (0, 0, 1), 60, approx(137 / 285))
    assert fates.lost[:4] == (6, (6, 0, 0), 300, approx(210 / 285))
    assert fates.kept[:4] == (6, (0, 6, 0), 40, approx(61 / 285))
    assert fates.gained.phase_p is None and max(fates.lost[4:]) < 0.01
    assert (fates.neighbours.pairs, fates.neighbours.expected) == (5, 2.5)
    assert fates.neighbours.p_value == approx(7 / 924, abs=0.003)  # 7 runs, in 12 choose 6 orders.
    assert readable_fates(fates)[1][2] == ["kept", "6", "0 : 100 : 0%", "40 nt", "0.21"]


def test_a_species_with_short_introns_does_not_seem_to_lose_long_ones():
    others = {site: 100 + site % 36 for site in range(31, 240, 18)}
    own = dict.fromkeys(list(others)[:6], 40)
    fates = compare_introns(*study({"a": own} | dict.fromkeys("bcde", others)), "a")
    assert fates.lost.length_p == 1


def test_a_lineage_takes_in_the_branches_above():
    project, history = study(SMALL)
    alone, whole = (compare_introns(project, history, "b", lineage) for lineage in (False, True))
    assert (alone.gained.introns, alone.kept.introns) == (0, 2)
    assert (whole.gained.introns, whole.kept.introns) == (1, 1)
    with pytest.raises(InputError, match="undetermined"):
        compare_introns(project, history, "root")
