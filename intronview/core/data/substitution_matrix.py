"""Substitution matrices, all in 1/60 bit so that the other scores keep their meaning."""

import math
import re
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from intronview.core.base import checks
from intronview.core.base.app_paths import resource
from intronview.core.base.arrays import Array
from intronview.core.base.errors import InputError, located
from intronview.core.base.read_text import decode, read_bytes
from intronview.core.data.alphabet import AMINO_ACIDS, OTHER

MATRIX_NAMES = ("VTML240", "BLOSUM45", "BLOSUM50", "BLOSUM62", "BLOSUM80", "BLOSUM90", "PAM250")

BACKGROUND = np.array(
    [78, 19, 54, 63, 39, 74, 22, 51, 57, 90, 22, 45, 52, 43, 51, 71, 58, 64, 13, 32], float
)
"""Amino acid frequencies of Robinson and Robinson (1991), in the order of `AMINO_ACIDS`."""
BACKGROUND /= BACKGROUND.sum()

_STATED_UNIT = re.compile(r"1/(\d+) bit|ln\(2\)/(\d+)", re.IGNORECASE)
_LAYOUT = "Give a line of letters, then one line per letter with its scores, as NCBI's files do."


@dataclass(frozen=True)
class Matrix:
    name: str
    entries: tuple[int, ...]
    """20 × 20, row by row, in the order of `AMINO_ACIDS`."""

    @cached_property
    def table(self) -> Array:
        """[letter, letter], with a last row and column of zeros for `OTHER`."""
        return np.pad(np.array(self.entries, np.int64).reshape(OTHER, OTHER), (0, 1))

    @cached_property
    def narrow_table(self) -> Array:
        """The same in 32 bits."""
        return self.table.astype(np.int32)

    @cached_property
    def largest(self) -> int:
        return max(abs(entry) for entry in self.entries)

    def __hash__(self) -> int:
        return hash(self.name)


def load_matrix(name_or_path: str | Path) -> Matrix:
    """Load a substitution matrix, rescaled to 1/60 bit so that the other scores keep their meaning.

    Args:
        name_or_path: "VTML240", one of Biopython's matrices such as "BLOSUM62" or "PAM250", or a
            file in NCBI's layout.

    >>> Scoring(matrix=load_matrix("BLOSUM62")).describe()
    'intron match 300, mismatch 20, BLOSUM62'
    """
    if not isinstance(name_or_path, Path):
        checks.instance(name_or_path, str, "the matrix")
    name_or_path = str(name_or_path)
    path = Path(name_or_path)
    if name_or_path.upper() in MATRIX_NAMES or not path.exists():
        return _named_matrix(name_or_path.upper())
    with located(path):
        return _parse(path.name, decode(read_bytes(path)))


@cache
def _named_matrix(name: str) -> Matrix:
    if name == "VTML240":
        return _parse(name, resource("VTML240.txt").read_text())
    # Biopython's own reader drops the stated unit of some matrices, and is slow to import.
    biopython = find_spec("Bio")
    assert biopython is not None and biopython.origin is not None
    path = Path(biopython.origin).parent / "Align" / "substitution_matrices" / "data" / name
    if not name.isalnum() or not path.is_file():
        raise InputError(
            f"there is no matrix or file called {name}",
            f"Choose one of {', '.join(MATRIX_NAMES)}, or give the path of a matrix file.",
        )
    with located(name):
        return _parse(name, path.read_text())


def _parse(name: str, text: str) -> Matrix:
    letters: list[str] = []
    scores: dict[tuple[str, str], float] = {}
    for number, line in enumerate(text.splitlines(), 1):
        words = line.partition("#")[0].upper().split()
        if not letters:
            is_title = len(words) < 2 or any(len(word) > 1 for word in words)
            letters = [] if is_title else words
        elif words:
            try:
                for letter, word in zip(letters, words[1:], strict=True):
                    scores[words[0], letter] = float(word)
            except ValueError:
                problem = f"expected a letter and {len(letters)} numbers"
                raise InputError(problem, _LAYOUT, place=f"line {number}") from None
    if not letters:
        raise InputError("no line lists the amino acids", _LAYOUT)
    try:
        table = np.array([[scores[a, b] for b in AMINO_ACIDS] for a in AMINO_ACIDS])
    except KeyError as missing:
        raise InputError(f"no score for {' with '.join(missing.args[0])}", _LAYOUT) from None
    if not np.isfinite(table).all() or (table != table.T).any():
        raise InputError("the matrix is not symmetric", "Give A with B the score of B with A.")
    stated = _STATED_UNIT.search(text)
    units_per_bit = int(stated[1] or stated[2]) if stated else _implied_units_per_bit(table)
    rescaled = np.rint(table * 60 / max(units_per_bit, 1e-9)).astype(int)
    return Matrix(name, tuple(rescaled.ravel().tolist()))


def _implied_units_per_bit(table: Array) -> float:
    """The scale at which the entries are log-odds of pair frequencies that sum to one."""
    from scipy.optimize import brentq

    pairs = np.outer(BACKGROUND, BACKGROUND)
    if table.max() <= 0 or (pairs * table).sum() >= 0:
        raise InputError(
            "these are not log-odds scores, so their unit cannot be worked out",
            "State it in a comment, such as '# in 1/2 bit'.",
        )
    top = float(table.max())
    nats = brentq(lambda scale: (pairs * np.exp(scale * table)).sum() - 1, 1e-6 / top, 50 / top)
    return math.log(2) / float(nats)
