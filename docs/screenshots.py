"""Remakes the pictures of the README and the manual. Needs a display, and ../shared/data."""

import os
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from intronview.gui.app.window import Window
from tests.support.driver import Driver, wait_until

HERE = Path(__file__).resolve().parent
DATA = HERE.parents[1] / "shared" / "data"


def shoot(ui: Driver, path: Path, widget: QWidget | None = None) -> None:
    ui.settle()
    wait_until(lambda: not ui.workspace.review_queue.stale and ui.window.status.progress.isHidden())
    (widget or ui.window).grab().save(str(path), quality=0)


def tutorial(ui: Driver) -> None:
    ui.drop(DATA / "oomycetes" / "oo_orthologs.tar.gz", DATA / "oomycetes" / "oomycetes.tre")
    ui.workspace.cursor.show_family("oomycetes4738")
    shoot(ui, HERE / "pictures" / "opened.png")
    ui.press("N")
    ui.click(ui.window.history.all_sites)
    shoot(ui, HERE.parent / "resources" / "window.png")
    ui.press("Esc", "Esc")
    ui.workspace.cursor.show_family("oomycetes6541")
    ui.press("Ctrl+9")
    shoot(ui, HERE / "pictures" / "blocks.png", ui.window.alignment)
    ui.press("Ctrl+0")
    ui.click_node("hyal")
    ui.click_line(ui.window.history.sites.table, 1)
    shoot(ui, HERE / "pictures" / "site.png", ui.window.centralWidget())
    ui.press("Ctrl+E")
    ui.dialog().folder.edit.setText("results")
    shoot(ui, HERE / "pictures" / "export.png", ui.dialog())
    ui.answer("Cancel")


def annotations(ui: Driver) -> None:
    folder = DATA / "annotation" / "ensembl_yeast"
    ui.drop(folder / "pep.fa.gz")
    ui.drop(folder / "ncbi_genbank.gff3.gz")
    ui.answer("Read and match")
    shoot(ui, HERE / "pictures" / "annotate.png", ui.dialog())


def main() -> None:
    application = QApplication([])
    with tempfile.TemporaryDirectory() as state:
        os.environ["INTRONVIEW_STATE"] = state
        window = Window()
        window.showNormal()
        window.resize(1440, 820)
        window.complete()
        wait_until(window.workspace.startup_jobs.is_idle)
        ui = Driver(window)
        tutorial(ui)
        annotations(ui)
        ui.close()
    application.quit()


if __name__ == "__main__":
    main()
