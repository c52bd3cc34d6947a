"""Quiet tints for residues. A scheme gives each letter in each column a class, and 0 for none."""

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.alphabet import AMINO_ACIDS, LETTERS, OTHER
from intronview.core.data.column_counts import ColumnCounts
from intronview.core.figures.palette import Palette

SCHEMES = {
    "clustal": "Clustal",
    "property": "By property",
    "conservation": "By conservation",
    "none": "None",
}

_HUES = {
    "AILMFWVC": "#5a86e8",
    "KR": "#e8483c",
    "DE": "#b04fc4",
    "NQST": "#35b44a",
    "G": "#f09048",
    "P": "#cfc400",
    "HY": "#1aa8a8",
}
_CONSERVATION_STEPS = (0.4, 0.6, 0.8, 0.999)
_HYDROPHOBIC = "WLVIMAFCYHP"
_CLUSTAL_RULES: dict[str, list[tuple[str, float]]] = {
    "AILMFWVC": [(_HYDROPHOBIC, 0.6)],
    "KR": [("KR", 0.6), ("Q", 0.85)],
    "DE": [("DE", 0.5), ("QE", 0.5), ("N", 0.85)],
    "N": [("N", 0.5), ("D", 0.85)],
    "Q": [("QE", 0.5), ("KR", 0.6)],
    "ST": [("ST", 0.5), (_HYDROPHOBIC, 0.6)],
    "GP": [("", -1)],
    "HY": [(_HYDROPHOBIC, 0.6)],
}
"""After Clustal X: these letters are tinted where one of these groups exceeds its share."""


def _codes(letters: str) -> list[int]:
    return [AMINO_ACIDS.index(letter) for letter in letters]


_BY_PROPERTY = np.zeros(LETTERS, np.uint8)
for _number, _letters in enumerate(_HUES, 1):
    _BY_PROPERTY[_codes(_letters)] = _number


def class_colours(palette: Palette) -> list[str]:
    strength = 0.22 if palette.dark else 0.16
    greys = [
        palette.tint(palette.muted, 0.09 * step) for step in range(1, len(_CONSERVATION_STEPS) + 1)
    ]
    return [palette.paper, *(palette.tint(hue, strength) for hue in _HUES.values()), *greys]


def residue_classes(scheme: str, tally: ColumnCounts | None, width: int) -> Array:
    """[letter, column]. Until there is a tally, schemes that need one tint by property."""
    if scheme == "none":
        return np.zeros((LETTERS, width), np.uint8)
    by_property = np.broadcast_to(_BY_PROPERTY[:, None], (LETTERS, width))
    if scheme == "property" or tally is None:
        return by_property
    shares = np.ascontiguousarray(tally.residues, np.float32) / max(tally.rows, 1)
    classes = np.zeros((LETTERS, width), np.uint8)
    if scheme == "conservation":
        steps = np.searchsorted(_CONSERVATION_STEPS, shares[:OTHER])
        classes[:OTHER] = np.where(steps, len(_HUES) + steps, 0)
        return classes
    for letters, rules in _CLUSTAL_RULES.items():
        tinted = np.any(
            [shares[_codes(group)].sum(axis=0) > least for group, least in rules], axis=0
        )
        classes[_codes(letters)] = by_property[_codes(letters)] * tinted
    return classes
