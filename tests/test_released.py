"""A program written against a release keeps working. Add to the record; never take from it."""

import json
import pickle
from dataclasses import asdict, replace
from pathlib import Path

import pytest

from intronview import core
from intronview.cli.parser import parse
from tests.support import surface

RELEASED = json.loads((Path(__file__).parent / "samples" / "released.json").read_text("utf-8"))


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_names_and_members_stay_and_new_arguments_come_last_with_defaults():
    now = surface.python_surface()
    assert RELEASED["python"].keys() - now.keys() == set()
    for name, arguments in RELEASED["python"].items():
        old, new = arguments.split(), now[name].split()
        assert len(new) >= len(old) and all("=" in each for each in new[len(old) :]), name
        for was, has in zip(old, new, strict=False):
            assert has == was or ("=" not in was and has.startswith(f"{was}=")), name


@pytest.mark.parametrize(("kind", "find"), [("flags", surface.flags), ("json", surface.json_keys)])
def test_flags_and_json_keys_stay(kind, find):
    now = find()
    for command, words in RELEASED[kind].items():
        assert set(words.split()) - set(now[command].split()) == set(), command


def test_an_abbreviated_flag_keeps_its_meaning():
    options = parse(["export", "--e", "--o=out", "--f", "nexus"])
    assert (options.example, options.output, options.format) == (True, Path("out"), "nexus")


def test_rows_and_families_are_built_and_replaced_as_before():
    row = core.Row("a", b"MK-WV", (4, 6), (), "sp", "words", (80, 0), None, False)
    assert (row.sites, row.intron_lengths, row.intron_length(6)) == ((), (80, 0), None)
    family = core.Family.from_rows("f", [row, core.Row("b", b"MKAWV")])
    placed = family.rows[0]
    assert placed.sites == (4, 9) and family.rows[1].introns is None
    assert replace(placed, species="x").sites == (4, 9)
    assert replace(placed, sites=(4, 6)).placed_introns() == [(4, 4), (6, 6)]
    assert replace(placed, intron_lengths=None).intron_lengths is None
    shifted = core.Family.from_rows("f", [replace(placed, introns=(5, 7))]).rows[0]
    assert (shifted.sites, shifted.intron_lengths) == ((5, 10), (80, 0))
    assert replace(family, name="g", rows=family.rows[:1]).rows == (placed,)
    assert replace(family, rows=[replace(placed, text=b"-MK-WV")]).width == 6
    assert asdict(placed)["introns"] == (4, 6) and hash(placed) == hash(replace(placed))
    core.find_blocks(family)
    assert pickle.loads(pickle.dumps(family)) == family
