"""Simulated studies for the tests of histories."""

from dataclasses import replace

import numpy as np

from intronview.core import Family, Project
from intronview.core.data.intron import Intron
from intronview.core.simulation.example import example_model, example_tree
from intronview.core.simulation.simulate import simulate_families, yule_harding_tree


def clean_study(families, tips, seed):
    """Without planted faults. With no number of tips, on the tree of the example."""
    rng = np.random.default_rng(seed)
    tree = (yule_harding_tree(tips, rng) if tips else example_tree()).with_labels()
    made = simulate_families(tree, example_model(tree), families, rng, 0, 0)
    return Project(families=made.families, tree=tree, simulated=True)


def with_false_introns(project, species):
    """A false intron that swallows four residues, every 60 columns of each gene of one species."""

    def spoilt(row):
        for column in range(30, len(row.text) - 30, 60):
            if b"-" not in row.text[column - 4 : column + 4]:
                offset = row.offset_at(3 * column) - 1
                introns = [Intron(own) for own in row.introns if own < offset] + [Intron(offset)]
                introns += [Intron(own - 12) for own in row.introns if own > offset + 12]
                row = row.with_introns(
                    introns, text=row.text[:column] + b"----" + row.text[column + 4 :]
                )
        return row

    families = [
        Family.from_rows(
            f.name, [spoilt(r) if r.species == species else r for r in f.rows], f.width
        )
        for f in project.families
    ]
    return replace(project, families=tuple(families))
