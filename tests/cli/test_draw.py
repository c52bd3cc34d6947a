import re
from pathlib import Path

import pytest
from PySide6.QtGui import QImage

from intronview.core.base.errors import InputError
from intronview.core.figures.drawing import draw_figure
from intronview.core.figures.page import PageSetup
from intronview.core.figures.pages import Pages
from intronview.core.figures.shapes import Figure
from intronview.core.project.domains import add_domains
from intronview.core.project.loading import load
from intronview.pictures import save_figure

DRAW = "draw f.fasta --gene-tree f.nwk --domains d.tsv"


@pytest.fixture
def files(run):
    rows = {"a1": "{i 30 i}", "a2": "{i 30,91 i}", "b1": "{i i}"}
    text = "".join(f">{n} /organism={n[0]} {tag}\n{'MKWVHCFYDE' * 6}\n" for n, tag in rows.items())
    Path("f.fasta").write_text(text)
    Path("f.nwk").write_text("((a1:1,a2:1)95:1,b1:1);")
    Path("d.tsv").write_text("a1\t5\t40\tkinase\n")


def test_the_command_and_the_library_draw_the_same_structures(run, files):
    assert run(f"{DRAW} --width one-column --font-size 6 -o f.svg").status == 0
    project = add_domains(load("f.fasta", gene_tree="f.nwk").project, "d.tsv")
    svg = Path("f.svg").read_text()
    assert svg == draw_figure(project, setup=PageSetup(85, 6)).svg()
    assert all(f">{word}<" in svg for word in ("kinase", "duplication", "support ≥ 90%"))


def test_files_have_their_true_size(run, files, qapp):
    for name in ("f.pdf", "f.png"):
        assert run(f"{DRAW} --width 127 --dpi 200 -o {name}").status == 0
    pdf, image = Path("f.pdf").read_bytes(), QImage("f.png")
    assert float(re.search(rb"/MediaBox \[0 0 ([\d.]+)", pdf)[1]) == 360 and b"/ToUnicode" in pdf
    assert (image.width(), image.dotsPerMeterX()) == (1000, 7874)


def test_gains_and_losses_can_be_drawn_on_the_gene_tree(run, files):
    assert run(f"{DRAW} --view tree --unit counts -o f.svg").status == 0
    assert ">a2<" in Path("f.svg").read_text()


@pytest.mark.parametrize("flags", ["--width 5", "--font-size big", "--view alignment --dated"])
def test_wrong_usage(run, files, flags):
    assert run(f"{DRAW} {flags} -o f.svg").status == 2


def test_too_large_a_png_is_refused_before_any_shape_is_made(tmp_path, qapp):
    pages = Pages([Figure(800, 1100, "#ffffff")] * 40, pytest.fail)
    with pytest.raises(InputError, match="too large for PNG"):
        save_figure(pages, tmp_path / "f.png")
