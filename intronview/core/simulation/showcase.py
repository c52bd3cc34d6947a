"""The example that the window opens on: simulated, with something to try for every tool."""

from dataclasses import replace

import numpy as np

from intronview.core.base.app_paths import state_folder
from intronview.core.data.alphabet import AMINO_ACIDS, GAP_BYTE
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.project.project import Project
from intronview.core.simulation.example import example_tree, simulate_example
from intronview.core.simulation.genomes import simulate_genomes
from intronview.core.simulation.simulate import misalign

_FAMILIES = 30
_WRONG_MODELS = 0.05
_WITH_A_PARALOG, _DUPLICATED = 1, "Drer"
_DIVERGENCE = 0.3
_SEED = 2


def example_with_genomes() -> Project:
    """The window's example: simulated families whose rows have gene models and genomes.

    Some gene models are wrong, some introns are misaligned, and one family has a paralog; each
    family's note says what was planted in it. The genomes are written to intronview's own folder.

    >>> project = example_with_genomes()
    >>> project.families[0].rows[0].gene.model.sequence_name
    'chr1'
    """
    rng = np.random.default_rng(_SEED)
    true_families = simulate_example(_FAMILIES).true_families
    genomes = simulate_genomes(true_families, state_folder() / "example", rng, _WRONG_MODELS)
    families = []
    for number, family in enumerate(genomes.families):
        wrong = {fault.row: fault.kind for fault in genomes.faults if fault.family == family.name}
        planted = [f"{kind.value} in {row}" for row, kind in wrong.items()]
        sound = [index for index, row in enumerate(family.rows) if row.name not in wrong]
        if found := misalign(family, sound, rng):
            index, row, _ = found
            family = family.with_rows({index: row})
            planted.append(f"misaligned intron in {row.name}")
        if number == _WITH_A_PARALOG:
            family = _with_paralog(family, rng)
            planted.append(f"paralog in {_DUPLICATED}")
        note = f"Planted: {', '.join(planted)}" if planted else ""
        families.append(family.with_marks(note=note, steps=()))
    return Project("Simulated example", tuple(families), example_tree(), simulated=True)


def _with_paralog(family: Family, rng: np.random.Generator) -> Family:
    """A diverged copy of one row, which has lost its first intron."""
    index = family.row_index(_DUPLICATED)
    original = family.rows[index]
    text = np.frombuffer(original.text, np.uint8).copy()
    changed = (text != GAP_BYTE) & (rng.random(len(text)) < _DIVERGENCE)
    text[changed] = rng.choice(list(AMINO_ACIDS.encode()), changed.sum())
    introns = (original.introns or ())[1:]
    copy = Row(f"{_DUPLICATED}_copy", text.tobytes(), introns, (), _DUPLICATED, "simulated")
    return replace(family, rows=(*family.rows[: index + 1], copy, *family.rows[index + 1 :]))
