"""Remakes the pictures of the README and the manual. Needs a display, and the test data."""

import os
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from intronview.gui.app.window import Window
from tests.support.driver import Driver, wait_until

HERE = Path(__file__).resolve().parent
PICTURES = HERE / "pictures"
DATA = HERE.parents[1] / "shared" / "data"


def shoot(ui: Driver, path: Path, widget: QWidget | None = None) -> None:
    ui.settle()
    wait_until(lambda: not ui.workspace.review_queue.stale and ui.window.status.progress.isHidden())
    (widget or ui.window).grab().save(str(path), quality=0)


def tutorial(ui: Driver) -> None:
    history = ui.window.history
    assert history is not None
    ui.drop(DATA / "oomycetes" / "oo_orthologs.tar.gz", DATA / "oomycetes" / "oomycetes.tre")
    ui.workspace.cursor.show_family("oomycetes5089")
    ui.workspace.viewport.centre_on(None, 545)
    shoot(ui, PICTURES / "opened.png")
    history.tabs.setCurrentIndex(history.tabs.count() - 1)
    shoot(ui, PICTURES / "quality.png", history)
    history.tabs.setCurrentIndex(0)
    ui.trigger("other rule")
    ui.press("Ctrl+8")
    shoot(ui, PICTURES / "flanks.png")


def own_genomes(ui: Driver) -> None:
    ui.drop(DATA / "plasmodium")
    shoot(ui, PICTURES / "new-study.png", ui.dialog())
    ui.answer("Build the study")
    ui.press("Ctrl+Shift+D")
    queue = ui.workspace.review_queue
    queue.visit(next(entry for entry in queue.entries if entry.suspect.row == "EDL43161.1"))
    shoot(ui, HERE.parent / "resources" / "window.png")


def annotations(ui: Driver) -> None:
    folder = DATA / "annotation" / "ensembl_yeast"
    ui.drop(folder / "pep.fa.gz")
    ui.drop(folder / "ncbi_genbank.gff3.gz")
    ui.answer("Read and match")
    shoot(ui, PICTURES / "annotate.png", ui.dialog())


def gene_family(ui: Driver) -> None:
    ui.drop(DATA / "plant_ap2")
    ui.drop(DATA / "plant_ap2" / "idpro.gff3")
    ui.answer("Read and match")
    ui.answer("Use these introns")
    ui.trigger("align")
    ui.answer("Align")
    ui.window.resize(1200, 970)
    ui.press("F4", "F11")
    shoot(ui, PICTURES / "structure.png", ui.window.structures.canvas)


def main() -> None:
    application = QApplication([])
    for scene in (tutorial, own_genomes, annotations, gene_family):
        with tempfile.TemporaryDirectory() as state:
            os.environ["INTRONVIEW_STATE"] = state
            window = Window()
            window.showNormal()
            window.resize(1440, 820)
            window.complete()
            wait_until(lambda own=window: own.history and own.workspace.startup_jobs.is_idle())
            ui = Driver(window)
            scene(ui)
            ui.close()
    application.quit()


if __name__ == "__main__":
    main()
