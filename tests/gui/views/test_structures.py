from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from intronview.core.data.edits import rename_row
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.tree import Tree
from intronview.core.figures.palette import DOMAIN_HUES, LIGHT
from intronview.core.figures.shapes import Text
from intronview.core.project.project import Project

ROWS = [
    Row(name, "MKWVHCFYDE" * 6, introns)
    for name, introns in zip("abc", ([30], [30, 91], []), strict=True)
]
TREE = Tree((-1, 0, 0, 2, 2), ("", "c", "", "b", "a"), (None, 1, 1, 1, 2))


@pytest.fixture
def shown(empty):
    family = Family.from_rows("f", ROWS).with_marks(tree=TREE)
    empty.open(Project("p", (family, replace(family, name="g", rows=family.rows[:2]))))
    empty.trigger("structures")
    return empty


def names(ui):
    shapes = ui.window.structures.canvas.drawn.figure.shapes
    return [shape.text for shape in shapes if isinstance(shape, Text)]


def point_of(ui, rows, offset=None):
    canvas = ui.window.structures.canvas
    box = next(t.box for t in canvas.drawn.targets if (t.rows, t.offset) == (rows, offset))
    return canvas.viewport(), canvas.point_of(
        (box.left + box.right) / 2, (box.top + box.bottom) / 2
    )


def test_the_view_follows_the_family_and_its_edits(shown):
    assert names(shown)[:3] == ["c", "b", "a"] and not shown.canvas.isVisible()
    shown.workspace.document.apply_to_family(rename_row(shown.family, 0, "z"))
    shown.settle()
    assert names(shown)[:3] == ["c", "b", "z"]
    shown.workspace.cursor.show_family("g")
    scale = shown.window.structures.form.scale
    scale.setCurrentIndex(scale.findData("protein"))
    shown.settle()
    assert names(shown)[:2] == ["b", "a"] and "Residues" in names(shown)
    assert LIGHT.phases[1] in shown.colours(shown.window.structures.canvas)


def test_clicks_select_an_intron_a_row_or_a_clade(shown):
    cursor = shown.workspace.cursor
    shown.click(*point_of(shown, (1,), 91))
    assert (cursor.row, cursor.site) == (1, 91)
    shown.click(*point_of(shown, (1, 0)))
    shown.trigger("name group")
    shown.type_and_accept("mine")
    assert shown.family.groups == (("b", "mine"), ("a", "mine")) and "mine" in names(shown)
    widget, point = point_of(shown, (2,))
    shown.click(widget, point)
    QTest.mouseDClick(widget, Qt.MouseButton.LeftButton, pos=point)
    assert cursor.selection.rows == (2,) and shown.canvas.isVisible()


def test_dropped_domains_are_one_step(shown, tmp_path):
    (path := tmp_path / "d.tsv").write_text("a\t5\t40\tkinase\nx\t1\t9\tstray\n")
    shown.drop(path)
    assert DOMAIN_HUES[0] in shown.colours(shown.window.structures.canvas)
    shown.trigger("undo")
    assert not any(family.domains for family in shown.project.families)


def test_the_dialog_previews_and_writes_the_chosen_size(shown, tmp_path):
    shown.press("Ctrl+P")
    page = shown.dialog().picture
    page.page.preset.setCurrentText("One column")
    page.ending.setCurrentText("PNG")
    page.page.dpi.setValue(600)
    shown.settle()
    assert page.subject.currentData() == "structures" and "85 × " in page.facts.text()
    shown.dialog().folder.edit.setText(str(tmp_path))
    shown.answer("Export")
    image = QImage(str(tmp_path / "f_structures.png"))
    assert (image.width(), image.dotsPerMeterX()) == (2008, 23622)
    shown.press("Ctrl+P")
    assert shown.dialog().picture.page.width.value() == 85
