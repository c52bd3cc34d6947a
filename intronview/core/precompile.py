"""Compiling the kernels before they are first needed."""

import numpy as np

from intronview.core.align.realign import realign_row
from intronview.core.align.scoring import score_family
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.tree import Tree
from intronview.core.history.likelihood import Likelihood
from intronview.core.history.optimise import starting_models


def compile_kernels() -> None:
    """Takes some seconds the first time ever, and loads the result from disk after that."""
    from intronview.core.genes.repair.propose import compile_repair_kernels

    # One kernel compiles at a time, and the tree is wanted first.
    tree = Tree((-1, 0, 0), ("", "a", "b"), (None,) * 3)
    Likelihood(tree, np.ones((2, 1), np.uint8)).evaluate(starting_models(len(tree), 1)[0])
    score_family(realign_row(Family.from_rows("", [Row("a", b"MK"), Row("b", b"-K")]), 0))
    compile_repair_kernels()
