import numpy as np

from intronview.core.formats import malin, newick
from intronview.core.history.parsimony import dollo_states
from tests.support import slow_history as slow


def test_dollo_needs_no_more_losses_than_the_best_of_all_histories():
    rng = np.random.default_rng(0)
    for _ in range(20):
        tree = slow.random_tree(rng, 12)
        states = slow.random_states(rng, tree, 15, unknown_share=0.3)
        present, gained, lost = dollo_states(tree, states)
        assert lost.sum(axis=0).tolist() == [slow.fewest_losses(tree, c) for c in states.T.tolist()]
        assert (gained.sum(axis=0) + present[0] == 1).all()


def test_a_clade_that_shows_only_absence_lost_the_intron_at_its_stem():
    tree = newick.parse("((a,b)x,c,d);")[0]
    _, _, lost = dollo_states(tree, malin.read(b"a\t0?\nb\t?0\nc\t11\nd\t11\n").states())
    assert lost[tree.node("x")].all() and lost.sum() == 2
