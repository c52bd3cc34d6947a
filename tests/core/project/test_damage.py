import random
from dataclasses import replace
from pathlib import Path

import pytest

from intronview.core.base.errors import InputError
from intronview.core.formats.writing import write_alignment
from intronview.core.project.loading import load, read_tree
from intronview.core.project.project_file import save_project


def test_a_changed_bit_is_noticed_or_changes_nothing(tmp_path, example):
    path = tmp_path / "study.intronview"
    save_project(replace(example, families=example.families[:1]), path)
    whole, expected = path.read_bytes(), load(path).project
    rng, noticed = random.Random(0), 0
    used = [place for place, byte in enumerate(whole) if byte]
    for place in [0, 63, *rng.sample(used, 300)]:
        changed = bytes([whole[place] ^ 1 << rng.randrange(8)])
        path.write_bytes(whole[:place] + changed + whole[place + 1 :])
        try:
            assert load(path).project == expected
        except InputError as error:
            noticed += "damaged" in error.problem and error.source == str(path)
    assert noticed > 250
    for length in (0, 50, len(whole) // 2):
        path.write_bytes(whole[:length])
        with pytest.raises(InputError, match="damaged"):
            load(path)


def test_a_project_of_format_1_is_checked_as_far_as_it_can_be(tmp_path):
    sample = Path(__file__).parents[2] / "samples" / "format1.intronview"
    text = load(sample).project.families[0].rows[0].text
    path = tmp_path / "old.intronview"
    path.write_bytes(sample.read_bytes().replace(text, b"\0" + text[1:]))
    with pytest.raises(InputError, match="damaged"):
        load(path)


def test_a_project_replaces_no_other_kind_of_file_unless_told_to(tmp_path, example):
    path = tmp_path / "study.intronview"
    path.write_text(">a\nMKW\n")
    with pytest.raises(InputError, match="this is a FASTA file"):
        save_project(example, path)
    save_project(example, path, overwrite=True)
    assert len(load(path).project.families) == len(example.families)


def test_slips_in_a_script_get_a_message(example):
    for slip in (
        lambda: load(3),
        lambda: load([]),
        lambda: read_tree(example.tree),
        lambda: save_project("study.intronview", example),
        lambda: write_alignment(example.families[0], "fastq"),
    ):
        with pytest.raises(InputError, match=r"Give|Choose"):
            slip()
