"""What the window must not do of its own accord."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from intronview.core.align.realign import refine_families
from intronview.core.data import edits


@pytest.mark.parametrize(
    ("answer", "match"), [("The project's scores", 300), ("The new scores", 0)]
)
def test_a_slider_moved_for_a_preview_is_not_used_unasked(empty, example, answer, match):
    project = replace(example, families=example.families[:3], tree=None)
    empty.open(project)
    empty.click_name(0)
    empty.window.realign.match.box.setValue(0)
    empty.trigger("refine all")
    assert "Intron match: 300 → 0" in empty.dialog().text()
    assert empty.project.families == project.families
    empty.answer(answer)
    scoring = replace(project.settings.scoring, intron_match=match)
    assert list(empty.project.families) == refine_families(project.families, scoring)
    assert empty.project.settings.scoring == scoring
    assert empty.window.realign.match.box.value() == match


def test_a_name_in_a_question_is_no_markup(empty, example):
    name = "<h1>a&b</h1>"
    empty.open(replace(example, families=(edits.rename_row(example.families[0], 0, name),)))
    empty.click_cell(0, 20)
    empty.press("Ctrl+I")
    (label,) = [label for label in empty.dialog().findChildren(QLabel) if "<h1>" in label.text()]
    assert label.textFormat() == Qt.TextFormat.PlainText and "<h1>a&&b</h1>" in label.text()
