"""A row is rebuilt by every edit, and by saving: nothing of it may get lost on the way."""

import random
from dataclasses import fields, replace

import pytest

from intronview import core
from intronview.core.align.multiple.progressive import add_row
from intronview.core.data import edits
from intronview.core.data.intron import Intron
from intronview.core.data.intron_placement import is_placed, place_introns
from intronview.core.data.row import Row
from intronview.core.exports.cleaning import clean
from tests.support.families import family_of, random_family
from tests.support.projects import full_row


def family():
    made = family_of(("MKW--VHCFW", [9, 13]), ("MKWVHCFWDE", [9, 13]), ("MKWVHCFW-E", [9]))
    return made.with_rows({0: full_row(made.rows[0])})


def all_but_gaps(row):
    values = {field.name: getattr(row, field.name) for field in fields(row)}
    records = [intron._replace(site=None) for intron in row.intron_records]
    return values | {"text": row.residues, "sites": None, "_records": records}


def test_the_sample_sets_every_field():
    """A field that is added to a row or an intron fails here, until `full_row` sets it."""
    row = family().rows[0]
    unset = [field.name for field in fields(row) if getattr(row, field.name) == field.default]
    assert unset == ["excluded"]
    first = row.intron_records[0]
    assert all(getattr(first, name) != usual for name, usual in Intron._field_defaults.items())


def reloaded(made, folder):
    core.save_project(core.Project("p", [made]), folder / "p.intronview")
    return core.load(folder / "p.intronview").project.families[0]


def there_and_back(made):
    return edits.correct_intron(edits.correct_intron(made, 0, None, 20), 0, 20, None)


EDITS = {
    "insert": lambda f: edits.insert_gaps(f, [0], 1),
    "remove": lambda f: edits.remove_gap(f, [0], 3),
    "slide": lambda f: edits.slide(f, [0], range(5, 7), -1)[0],
    "empty columns": lambda f: edits.remove_empty_columns(edits.insert_gaps(f, [0, 1, 2], 1)),
    "move intron": lambda f: edits.move_within_gap(f, 0, 9, 1),
    "move rows": lambda f: edits.move_rows(edits.move_rows(f, [0], 1), [1], -1),
    "rename": lambda f: edits.rename_row(edits.rename_row(f, 0, "x"), 0, "a"),
    "species": lambda f: edits.set_species(edits.set_species(f, [0], "x"), [0], "a"),
    "exclude": lambda f: edits.exclude_rows(edits.exclude_rows(f, [0]), [0], False),
    "correct": there_and_back,
    "realign": lambda f: core.realign_row(f, 0),
    "refine": core.refine_family,
    "align": core.align_family,
    "add a row": lambda f: add_row(f, Row("new", b"MAAAKWVHCFW"), core.Scoring()),
    "clean": lambda f: clean(edits.exclude_rows(f, [1]), core.Settings()).family,
    "replace": lambda f: replace(
        f, rows=[replace(r, text=b"-" + r.text) for r in f.rows], width=11
    ),
}


@pytest.mark.parametrize("edit", EDITS)
def test_every_field_survives_an_edit_a_save_and_a_reload(edit, tmp_path):
    before = family()
    after = EDITS[edit](before)
    assert after is not before and all(map(is_placed, after.rows))
    assert all_but_gaps(after.rows[0]) == all_but_gaps(before.rows[0])
    again = reloaded(after, tmp_path)
    assert again == after and again.steps == after.steps


def test_replacing_the_offsets_keeps_the_records_of_those_that_stay():
    row = family().rows[0]
    fewer = replace(row, introns=[9])
    assert fewer.intron_records == (row.intron_records[0]._replace(site=None),)
    assert replace(row, introns=None).intron_records == ()
    assert replace(row, intron_lengths=(70, 71)).intron(9) == row.intron(9)._replace(length=70)


def test_the_quick_check_of_sites_agrees_with_placing_them():
    rng = random.Random(5)
    verdicts = set()
    for _ in range(200):
        for row in random_family(rng, 3, 8).rows:
            nudged = tuple(max(site + rng.choice([0, 0, 1, 3, -3]), -1) for site in row.sites)
            row = row.moved(row.text, nudged)
            verdicts.add(is_placed(row))
            assert is_placed(row) == (place_introns([row])[0] == row)
    assert verdicts == {True, False}


@pytest.mark.parametrize("length", [3, 3000])
@pytest.mark.parametrize("odd", [b" ", b"\0", b"\x7f", b"\xc3"])
def test_a_text_of_any_length_holds_only_printable_characters(length, odd):
    assert Row("a", b"!" + b"M" * length + b"~").residue_count == length + 2
    with pytest.raises(core.InputError, match="odd characters"):
        Row("a", b"M" * length + odd + b"K")
