from tests.core.genes.genomes import PROTEIN, lines


def test_the_dialog_shows_what_the_annotation_cannot_tell(empty, tmp_path):
    (tmp_path / "family.fasta").write_bytes(b">g1.t1\n%b\n>t2\n%b\n" % (PROTEIN, PROTEIN))
    (tmp_path / "genes.gff3").write_text(
        lines("Parent=file_1_g1.t1") + lines("Parent=t2;pseudo=true")
    )
    empty.drop(tmp_path / "family.fasta")
    empty.drop(tmp_path / "genes.gff3")
    dialog = empty.dialog()
    assert not dialog.warnings.isVisible()
    empty.answer("Read and match")
    text = dialog.warnings.toPlainText()
    assert dialog.warnings.isVisible() and "pseudogene" in text and "longer name" in text
    empty.answer("Use these introns")
    rows = empty.window.workspace.document.project.families[0].rows
    assert [row.introns for row in rows] == [(25, 60), None]
