import random
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from intronview.core.align.realign import realign_row, refine_family
from intronview.core.base.errors import InputError
from intronview.core.data import edits
from intronview.core.data.column_counts import count_rows
from intronview.core.data.family import Mask
from intronview.core.data.text_search import Match, find_next
from intronview.core.project.project import Project
from intronview.core.project.undo import UndoStack
from tests.support.families import assert_sites_in_reach, family_of, random_family, texts


def random_edit(rng, family):
    """The edited family, and the name of a row whose introns may have changed."""
    index = rng.randrange(len(family.rows))
    rows = rng.sample(range(len(family.rows)), rng.randint(1, len(family.rows)))
    start = rng.randrange(family.width)
    columns = range(start, rng.randint(start + 1, family.width))
    row = family.rows[index]
    offset = rng.choice(row.introns) if row.introns else None
    if rng.random() < 0.1:
        new = rng.choice([None, rng.randint(0, 3 * row.residue_count + 1)])
        return edits.correct_intron(family, index, rng.choice([None, offset]), new), row.name
    return rng.choice(
        [
            lambda: edits.insert_gaps(family, rows, start, rng.randint(1, 3)),
            lambda: edits.remove_gap(family, rows[:2], start),
            lambda: edits.slide(family, rows, columns, rng.randint(-4, 4))[0],
            lambda: edits.remove_empty_columns(family),
            lambda: edits.reorder_rows(
                family, rng.sample(range(len(family.rows)), len(family.rows))
            ),
            lambda: edits.exclude_rows(family, [index], rng.random() < 0.4),
            lambda: edits.force_columns(family, columns, rng.choice([True, False, None])),
            lambda: (
                family
                if offset is None
                else edits.move_within_gap(family, index, offset, rng.choice([-1, 1]))
            ),
            lambda: realign_row(family, index, columns=rng.choice([None, columns])),
            lambda: refine_family(family),
        ]
    )(), None


@pytest.mark.parametrize("seed", range(4))
def test_any_series_of_edits_keeps_the_proteins_and_can_be_undone(seed, monkeypatch):
    monkeypatch.setattr("intronview.core.data.family.CELLS_WORTH_CACHING", 0)
    rng = random.Random(seed)
    for _ in range(15):
        stack = UndoStack(Project("p", (random_family(rng, 5, 14),)))
        snapshots = [repr(stack.project)]
        for _ in range(40):
            old = stack.project.families[0]
            old.tally()
            with suppress(InputError):
                new, corrected = random_edit(rng, old)
                assert_sites_in_reach(new)
                for row in new.rows:
                    before = old.rows[old.row_index(row.name)]
                    assert row.residues == before.residues
                    assert row.introns == before.introns or row.name == corrected
                recounted = count_rows(new.rows, new.width)
                assert np.array_equal(new.tally().residues, recounted.residues)
                assert np.array_equal(new.tally().introns, recounted.introns)
                stack.apply(stack.project.with_family(new))
                snapshots.append(repr(stack.project))
        for position in [*reversed(range(len(snapshots))), len(snapshots) - 1]:
            stack.go_to(position)
            assert repr(stack.project) == snapshots[position]


def test_sliding_pushes_neighbours_into_the_nearest_gap_and_takes_introns_along():
    family = family_of(("A-CDE-F", [3, 7]), "AAAAAAA")
    right, moved = edits.slide(family, [0], range(2, 4), 1)
    assert (texts(right)[0], moved, right.rows[0].sites) == ("A--CDEF", 1, (9, 13))
    left, moved = edits.slide(family, [0], range(3, 4), -5)
    assert (texts(left)[0], moved, left.rows[0].sites) == ("ACD-E-F", -1, (3, 7))
    assert edits.slide(family, [0, 1], range(3, 4), -1) == (family, 0)


def test_inserting_and_removing_a_gap_cancel_out_and_no_residue_can_be_removed():
    family = edits.force_columns(family_of(("ACD", [4]), "ACD"), range(1, 3), False)
    wider = edits.insert_gaps(family, [0, 1], 1)
    assert (texts(wider), wider.masks) == (["A-CD"] * 2, (Mask(2, 4, False),))
    assert edits.remove_gap(wider, [0, 1], 1) == family
    with pytest.raises(InputError, match="residue in column 2"):
        edits.remove_gap(family, [0], 1)


def test_a_correction_is_remembered_until_it_is_taken_back():
    family = family_of(("ACDEF", [4, 9]))
    family = family.with_rows({0: replace(family.rows[0], intron_lengths=(50, 60))})
    shifted = edits.correct_intron(family, 0, 4, 10)
    row = shifted.rows[0]
    assert (row.introns, row.intron_lengths) == ((9, 10), (60, 50))
    assert row.is_corrected(10) and not row.is_corrected(9)
    assert edits.correct_intron(shifted, 0, 10, 4) == family


def test_a_renamed_row_keeps_its_species_and_its_dismissals():
    family = replace(family_of("AC", "AC"), dismissed=frozenset({"lone:4 a", "lone:4 b"}))
    renamed = edits.rename_row(family, 0, "new name")
    assert (renamed.rows[0].name, renamed.rows[0].species) == ("new_name", "a")
    assert renamed.dismissed == {"lone:4 new_name", "lone:4 b"}
    with pytest.raises(InputError, match="another row"):
        edits.rename_row(family, 0, "b")


def test_steps_of_one_gesture_merge_and_may_cancel_out():
    start = Project("p")
    stack = UndoStack(start)

    def slide_to(alpha):
        base = stack.start_of("slider")
        stack.apply(base.with_settings(replace(base.settings, alpha=alpha)), "slider")

    slide_to(300)
    slide_to(200)
    assert stack.project.log == ("Set α to 200",)
    assert [step.title for step in stack.steps] == ["Set α to 200"]
    slide_to(400)
    assert stack.project is start and not stack.steps


def test_finding_goes_across_gaps_and_round_the_end():
    family = family_of("MK--WH", "KWKW--")
    found = [None]
    for _ in range(4):
        found.append(find_next(family, "k w", found[-1]))
    matches = [Match(0, range(1, 5)), Match(1, range(2)), Match(1, range(2, 4))]
    assert found[1:] == [*matches, matches[0]]
    assert find_next(family, "kw", matches[0], backwards=True) == matches[2]
    assert find_next(family, "B") == Match(1, None) and find_next(family, "YY") is None


def test_a_step_is_named_after_its_edit_and_not_the_settings_that_came_with_it():
    family = family_of("AC", "AC")
    stack = UndoStack(start := Project("p", (family,)))
    changed = start.with_settings(replace(start.settings, alpha=200))
    stack.apply(changed.with_family(edits.mark_reviewed(family)))
    assert stack.next_undo.title == f"Mark as reviewed · {family.name}"
    assert len(stack.project.log) == 2 and stack.opened is start
