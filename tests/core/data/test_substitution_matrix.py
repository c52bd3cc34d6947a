import pytest

from intronview.core.base.app_paths import resource
from intronview.core.base.errors import InputError
from intronview.core.data.alphabet import AMINO_ACIDS
from intronview.core.data.settings import Scoring
from intronview.core.data.substitution_matrix import MATRIX_NAMES, load_matrix

W = AMINO_ACIDS.index("W")


def test_matrices_are_rescaled_to_sixtieths_of_a_bit():
    assert load_matrix("blosum62").table[W, W] == 11 * 30
    assert all(250 < load_matrix(name).table[W, W] < 400 for name in MATRIX_NAMES)


def test_a_unit_that_is_not_stated_is_worked_out(tmp_path):
    table = load_matrix("BLOSUM62").table // 30
    lines = [
        f"{letter} {' '.join(map(str, table[row, :20]))}" for row, letter in enumerate(AMINO_ACIDS)
    ]
    (tmp_path / "own").write_text("\n".join([" ".join(AMINO_ACIDS), *lines]))
    assert load_matrix(str(tmp_path / "own")).table[W, W] == pytest.approx(330, rel=0.1)


def test_a_title_above_the_letters_is_passed_over(tmp_path):
    (tmp_path / "titled").write_text("Our matrix\n" + resource("VTML240.txt").read_text())
    assert (load_matrix(str(tmp_path / "titled")).table == load_matrix("VTML240").table).all()


def test_faults_are_named(tmp_path):
    (tmp_path / "empty").touch()
    with pytest.raises(InputError, match="empty: no line lists the amino acids"):
        load_matrix(str(tmp_path / "empty"))
    (tmp_path / "short").write_text(resource("VTML240.txt").read_text()[:-30])
    with pytest.raises(InputError, match=r"short, line \d+"):
        load_matrix(str(tmp_path / "short"))
    with pytest.raises(InputError, match="Choose one of VTML240"):
        load_matrix("nonesuch")
    with pytest.raises(InputError, match="gap open cannot be -1"):
        Scoring(gap_open=-1)
