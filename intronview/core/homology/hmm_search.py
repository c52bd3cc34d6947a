"""Searching a proteome with a profile HMM of each family, by pyhmmer."""

from collections.abc import Sequence
from importlib.util import find_spec
from typing import Any, NamedTuple

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, map_on_threads
from intronview.core.data.alphabet import PLAIN_TEXT
from intronview.core.data.family import Family
from intronview.core.data.row import Row

MAX_E_VALUE = 1e-9
LEAST_SHARE_OF_BEST = 0.8

_LONGEST_PROTEIN = 100_000
"""HMMER's own limit."""


class Hit(NamedTuple):
    protein: int
    bits: float
    e_value: float


def require_pyhmmer() -> None:
    if find_spec("pyhmmer") is None:
        raise InputError(
            "searching a proteome needs pyhmmer, which is not installed",
            "Run `pip install pyhmmer` in intronview's environment (`.venv/bin/pip` in a "
            "checkout).",
        )


def search(
    families: Sequence[Family], proteins: Sequence[Row], jobs: int, progress: Progress
) -> list[list[Hit]]:
    """For each family, the proteins within the E-value limit, the best first."""
    require_pyhmmer()
    from pyhmmer import easel, plan7

    alphabet = easel.Alphabet.amino()

    def sequence(number: int, text: bytes) -> Any:
        return easel.TextSequence(name=str(number), sequence=text.translate(PLAIN_TEXT).decode())

    texts = [row.residues[:_LONGEST_PROTEIN] for row in proteins]
    targets = easel.DigitalSequenceBlock(
        alphabet, [sequence(n, text).digitize(alphabet) for n, text in enumerate(texts) if text]
    )

    def find(family: Family, heartbeat: Progress) -> list[Hit]:
        background = plan7.Background(alphabet)
        builder = plan7.Builder(alphabet)
        rows = [
            sequence(n, row.text.ljust(family.width, b"-"))
            for n, row in enumerate(family.included_rows)
            if row.text
        ]
        try:
            if len(rows) == 1:
                query = sequence(0, b"".join(row.residues for row in family.included_rows))
                _, _, profile = builder.build(query.digitize(alphabet), background)
            else:
                alignment = easel.TextMSA(name="family", sequences=rows).digitize(alphabet)
                _, _, profile = builder.build_msa(alignment, background)
        except ValueError:  # No column has residues in half of the rows, so there is no profile.
            return []
        hits = plan7.Pipeline(alphabet, background, E=MAX_E_VALUE).search_hmm(profile, targets)
        return [
            Hit(int(hit.name), hit.score, hit.evalue) for hit in hits if hit.evalue <= MAX_E_VALUE
        ]

    return map_on_threads(find, families, jobs, progress)


def candidates(hits: Sequence[Sequence[Hit]]) -> list[list[Hit]]:
    """The hits whose best family this is, and that come near the family's best."""
    best: dict[int, tuple[float, int]] = {}
    for family, found in enumerate(hits):
        for hit in found:
            best[hit.protein] = max(best.get(hit.protein, (0.0, 0)), (hit.bits, -family))
    return [
        [
            hit
            for hit in found
            if best[hit.protein][1] == -family
            and hit.bits >= LEAST_SHARE_OF_BEST * max(h.bits for h in found)
        ]
        for family, found in enumerate(hits)
    ]
