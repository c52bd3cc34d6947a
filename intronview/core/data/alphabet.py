"""Residues as small numbers. A cell is one byte: five bits of letter, three of introns."""

import numpy as np

from intronview.core.base.arrays import Array

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
OTHER = 20
"""X, B, Z, U, * and the like: residues that score nothing."""
GAP = 21
LETTERS = 22

LETTER_BITS = 0b11111
PHASE_0 = 1 << 5
"""An intron on the boundary just before this cell. Phases 1 and 2 are the next two bits."""

GAP_BYTE = ord("-")


def _letter_codes() -> bytes:
    codes = bytearray([OTHER]) * 256
    for code, letter in enumerate(AMINO_ACIDS):
        codes[ord(letter)] = codes[ord(letter.lower())] = code
    codes[GAP_BYTE] = GAP
    return bytes(codes)


LETTER_CODES = _letter_codes()
"""A table for `bytes.translate`."""


PLAIN_TEXT = bytes(ord((AMINO_ACIDS + "X-")[code]) for code in LETTER_CODES)
"""Another: to capitals, with X for whatever other programs might refuse."""


def encode(text: bytes) -> Array:
    """Letter codes of aligned text, read-only."""
    return np.frombuffer(text.translate(LETTER_CODES), np.uint8)
