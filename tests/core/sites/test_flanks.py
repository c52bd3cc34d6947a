import random
from dataclasses import replace

import numpy as np
import pytest

from intronview.core import InputError, fit_history, load
from intronview.core.data.column_counts import all_sites
from intronview.core.data.edits import exclude_rows, force_columns, insert_gaps, set_species
from intronview.core.data.intron_table import PRESENT
from intronview.core.data.settings import Settings
from intronview.core.data.unknown_marks import mark_rows_unknown
from intronview.core.exports.methods import methods
from intronview.core.sites import flanks
from intronview.core.sites.evidence import find_evidence
from intronview.core.sites.intron_sites import build_table, family_totals
from tests.support.families import family_of, random_family
from tests.support.slow_flanks import SlowFlanks

FLANKS = Settings(evidence="flanks")
SHORT = replace(FLANKS, flank=2)
PHYTOPHTHORA = ("phin", "phpa", "phca", "phra", "phso", "phci")


def awkward_family(rng):
    """With empty columns, and excluded, unknown, marked and paralogous rows."""
    rows, width = rng.randint(1, 6), rng.randint(3, 16)
    family = random_family(rng, rows, width, rng.choice([0.03, 0.12, 0.3]), 0.4, "WWWWAaDX")
    for _ in range(rng.randrange(3)):
        family = insert_gaps(family, range(rows), rng.randrange(width))
    if rows > 2 and rng.random() < 0.4:
        family = exclude_rows(family, [rng.randrange(rows)])
    if rows > 2 and rng.random() < 0.3:
        family = set_species(family, [0, 1], "a")
    for _ in range(rng.choice([0, 0, 2])):
        start = rng.randrange(width)
        family = force_columns(family, range(start, start + 3), rng.random() < 0.6)
        start = rng.randrange(width)
        family = mark_rows_unknown(family, [rng.randrange(rows)], range(start, start + 2))
    return family


def columns_of(table):
    return {
        site: bytes(c).decode() for (_, site), c in zip(table.origins, table.symbols.T, strict=True)
    }


def test_the_rule_equals_its_definition(monkeypatch):
    monkeypatch.setattr(flanks, "_CELLS_AT_ONCE", 40)
    rng, seen = random.Random(0), ""
    for _ in range(500):
        family = awkward_family(rng)
        settings = Settings(
            alpha=50,
            max_gap_share=0.4,
            evidence=rng.choice(["flanks", "flanks", "both"]),
            flank=rng.randint(1, 3),
            flank_score=rng.choice([-200, 0, 20, 100]),
        )
        slow, evidence = SlowFlanks(family, settings), find_evidence(family, settings)
        table = build_table([family], settings, "abcdef")
        assert columns_of(table) == slow.table("abcdef")
        assert table.coding_length == len(slow.kept)
        for index, row in enumerate(family.rows):
            for site in range(3 * family.width):
                supports = slow.supports(row, site)
                assert evidence.supports(index, site) == supports
                assert (evidence.why_unsupported(index, site) == "") == supports
        seen += "".join(columns_of(table).values())
    assert min(map(seen.count, "0123?")) > 50


@pytest.mark.parametrize("rule", ["blocks", "flanks", "both"])
def test_all_ways_of_asking_agree(rule):
    rng, settings = random.Random(1), Settings(alpha=50, max_gap_share=0.4, evidence=rule, flank=1)
    for _ in range(80):
        family = awkward_family(rng)
        evidence, rows = find_evidence(family, settings), range(len(family.rows))
        sites = range(3 * family.width)
        assert evidence.kept_mask.tolist() == [evidence.keeps(site) for site in sites]
        assert list(evidence.kept_introns) == sorted(evidence.kept_introns)
        for site in evidence.kept_introns:
            assert evidence.states(site) == [evidence.state(row, site) for row in rows]
        for row in rows:
            for site in sites:
                assert evidence.counts(row, site) == (evidence.why_not(row, site) == "")
        owners, introns = all_sites(family.rows)
        supported = evidence.supported_introns(owners, introns)
        for row, site, answer in zip(owners.tolist(), introns.tolist(), supported, strict=True):
            if not (family.rows[row].excluded or family.rows[row].unknown_offsets):
                assert answer == evidence.supports(row, site)
                assert (evidence.state(row, site) == PRESENT) == (answer and evidence.keeps(site))
        if (cells := evidence.supported_cells(rows, slice(0, None, 2))) is not None:
            assert cells.tolist() == [[evidence.supports(r, s) for s in sites[1::6]] for r in rows]


@pytest.mark.parametrize(
    ("text", "site", "reason"),
    [
        ("WWWW-WWWW", 10, ""),
        ("WWWW-W-WW", 10, "gap 3 columns to the right"),
        ("WW-W-WWWW", 10, "gap 1 column to the left"),
        ("WW-W-WWWW", 9, "gap 1 column to the left"),
        ("WWW--WWWW", 9, "gap 1 column to the right"),
        ("WWW--WWWW", 10, "gap at the site"),
        ("WWWWWWWWW", 10, "insertion 1 column to the right"),
        ("WWWWWWWWW", 13, "in an insertion that most rows lack"),
        ("WWWW-WWWW", 4, "only 1 column from the start of the alignment"),
        ("WWWW-WWWW", 24, "only 1 column from the end of the alignment"),
        ("WXXW-WWWW", 10, "the left flank scores 0, below 20"),
    ],
)
def test_the_reason_is_given_in_words(text, site, reason):
    family = family_of((text, []), *[("WWWW-WWWW", [])] * 3)
    assert find_evidence(family, SHORT).why_not(0, site) == reason


def test_phase_0_introns_on_both_sides_of_an_insertion_are_one_site():
    family = family_of(("WW--WW", [6]), ("WW--WW", [6]), ("WW--WW", []), ("WWWWWW", []))
    family = family.with_rows({0: replace(family.rows[0], sites=(6,))})
    assert columns_of(build_table([family], SHORT)) == {12: "330?"}
    assert find_evidence(family, SHORT).position(6) == 12


def test_forced_columns_overrule_the_majority_but_support_no_row():
    family = family_of(("WWWWW", [7]), ("WWWWW", []), ("-WWWW", []), ("WWWW-", []))
    assert find_evidence(family, SHORT).why_not(0, 7) == "the site is supported by only 2 of 4 rows"
    assert columns_of(build_table([force_columns(family, range(5), True)], SHORT)) == {7: "10??"}
    clean = force_columns(family_of(("WWWWW", [7]), ("WWWWW", [])), range(2, 3), False)
    assert find_evidence(clean, SHORT).why_not(0, 7) == "in columns that were forced out"
    assert build_table([clean], SHORT).coding_length == 0


def test_an_unaligned_family_keeps_nothing():
    family = replace(family_of(("WWWWWW", [7]), ("WWWWW", [7])), aligned=False)
    assert family_totals(family, SHORT) == (1, 0, 0, 0, 0)
    assert find_evidence(family, SHORT).why_not(0, 7) == "the family is not aligned"


def test_an_edit_recomputes_only_its_family(example, monkeypatch):
    build_table(example.families, FLANKS)
    edited = example.with_family(insert_gaps(example.families[0], [0], 5))
    calls, supported = [], flanks._supported
    monkeypatch.setattr(flanks, "_supported", lambda *a: calls.append(a) or supported(*a))
    build_table(edited.families, FLANKS)
    assert len(calls) == 1


@pytest.mark.parametrize("wrong", [{"evidence": "flank"}, {"flank": 0}, {"flank_score": 0.5}])
def test_wrong_settings_are_refused(wrong):
    with pytest.raises(InputError):
        Settings(**wrong)


def test_the_methods_state_the_rule_in_use(example):
    blocks, alone, both = (
        methods(example.with_settings(Settings(evidence=rule, flank=6)), None)
        for rule in ("blocks", "flanks", "both")
    )
    assert [("α = 400" in text, "over 6 columns" in text) for text in (blocks, alone, both)] == [
        (True, False),
        (False, True),
        (True, True),
    ]


def test_reference_figures_of_the_oomycetes(oomycetes, data):
    reference = load(data / "oomycetes" / "sites_flanks.table").project.table
    table = build_table(oomycetes.families, FLANKS, reference.species)
    assert np.array_equal(table.symbols, reference.symbols)
    assert (table.site_count, table.coding_length) == (4412, 2_490_622)
    assert ((table.states() == PRESENT).sum(axis=0) >= 5).sum() == 2814
    evidence = find_evidence(oomycetes.family("oomycetes6541"), FLANKS)
    assert (evidence.positions, list(evidence.kept_introns)) == (1264, [420, 651])
    history = fit_history(table, oomycetes.tree)
    nodes = {node.name: node for node in history.nodes}
    assert history.log_likelihood == pytest.approx(-7712.415, abs=0.01)
    assert [nodes[n].gains for n in ("phin", "phpa")] == pytest.approx([4.6, 2.1], abs=0.06)
    assert [nodes[n].introns for n in ("Pp", "Ps")] == pytest.approx([3924.6, 2900.3], abs=0.5)


def test_lone_introns_of_phytophthora_have_ordinary_lengths(oomycetes):
    table, lengths = build_table(oomycetes.families, FLANKS), []
    for (name, site), present in zip(table.origins, (table.states() == PRESENT).T, strict=True):
        if present.sum() == 1 and table.species[present.argmax()] in PHYTOPHTHORA:
            family = oomycetes.family(name)
            row = family.rows[find_evidence(family, FLANKS).kept_introns[site][0]]
            lengths.append(row.intron_length(row.offset_at(site)))
    assert (len(lengths), sum(length % 3 == 0 for length in lengths)) == (45, 15)


def test_reference_figures_of_coronin(coronin):
    evidence = find_evidence(coronin, FLANKS)
    assert (len(evidence.kept_introns), evidence.positions) == (20, 1023)
