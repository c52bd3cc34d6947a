import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from intronview.core.base.errors import InputError
from intronview.core.data.settings import FitOptions
from intronview.core.exports.tables import node_sheet
from intronview.core.formats import malin, newick
from intronview.core.history import fit
from intronview.core.history.bootstrap import add_intervals
from intronview.core.history.fit import fit_history
from intronview.core.history.likelihood import Likelihood
from intronview.core.history.optimise import maximise, starting_models
from intronview.core.history.patterns import count_costs
from intronview.core.history.summary import describe_node
from intronview.core.project.fitting import fit_project
from intronview.core.project.project import Project
from intronview.core.simulation.simulate import random_model, simulate_table, yule_harding_tree
from tests.support import slow_history as slow


def tree_of(text):
    return newick.parse(text)[0]


def simulated(tree, sites=20_000, seed=0, **model_changes):
    rng = np.random.default_rng(seed)
    return simulate_table(tree, replace(random_model(tree, rng), **model_changes), sites, rng)


def assert_finite_and_balanced(history):
    assert math.isfinite(history.log_likelihood) and math.isfinite(history.unobserved_sites)
    for node, parent in zip(history.nodes, history.tree.parents, strict=True):
        assert all(map(math.isfinite, node.introns_range or [node.introns]))
        if node.gains is not None:
            expected = history.nodes[parent].introns + node.gains - node.losses
            assert node.introns == approx(expected, rel=1e-6, abs=1e-4)


def test_reference_figures_of_the_oomycetes(oomycetes):
    history = fit_project(oomycetes)
    assert history.log_likelihood == approx(-10_698.959, abs=6e-4)
    assert history.unobserved_sites == approx(20_631, abs=0.6)
    expected = {"Pp": 2202.8, "Ps": 1446.3, "Ph": 1450.8, "P1": 1421.5, "P2": 1396.8}
    assert {name: history.node(name).introns for name in expected} == approx(expected, abs=0.06)
    assert history.nodes[0].introns is None
    assert history.nodes[0].introns_range == approx((1918.8, 2746.5), abs=0.06)
    assert (history.node("Ps").gains, history.node("Ps").losses) == approx((10.3, 766.7), abs=0.06)
    assert (history.node("hyal").gains, history.node("hyal").losses) == approx(
        (212, 184.3), abs=0.06
    )
    assert history.node("Pp").gains is None and not history.cautions
    costs = count_costs(history.tree, history.table.states())
    assert (costs.exact, costs.direct) == (371, 60_048)
    assert_finite_and_balanced(history)


def test_reference_figures_of_the_ciliates(ciliates):
    history = fit_project(ciliates)
    assert history.log_likelihood == approx(-49_105.716, abs=6e-4)
    expected = {"node20": 1816.2, "node11": 2919.0, "node2": 3078.8}
    assert {name: history.node(name).introns for name in expected} == approx(expected, abs=0.06)
    assert history.nodes[0].introns_range == approx((1377.8, 4044.8), abs=0.06)
    costs = count_costs(history.tree, history.table.states())
    assert not history.cautions
    assert (costs.exact, costs.direct) == (14_184, 642_810)


def test_reference_figures_of_the_global_correction(ciliates):
    history = fit_history(ciliates.table, ciliates.tree, FitOptions(correction="global"))
    assert history.log_likelihood == approx(-50_642.263, abs=6e-4)
    assert history.node("node2").introns == approx(3858.1, abs=0.06)


def test_reference_figures_of_dollo_parsimony(oomycetes):
    history = fit_history(oomycetes.intron_table(), oomycetes.tree, FitOptions("dollo"))
    assert sum(node.losses for node in history.nodes[1:]) == 1402
    assert (history.node("Pp").introns, history.nodes[0].introns) == (2043, 1874)


def test_dollo_gains_once_and_loses_nothing_in_a_clade_without_data():
    table = malin.read(b"a\t111\nb\t0?0\nc\t110\nd\t000\n")
    history = fit_history(table, tree_of("(((a,b)x,c)y,d)r;"), FitOptions("dollo"))
    assert {node.name: (node.introns, node.gains, node.losses) for node in history.nodes} == {
        "r": (0, None, None),
        "y": (2, 2, 0),
        "x": (2, 0, 0),
        "a": (3, 1, 0),
        "b": (1, 0, 1),
        "c": (2, 0, 0),
        "d": (0, 0, 0),
    }


def test_a_simulated_history_is_recovered_under_a_three_child_root():
    tree = tree_of("(((a,b),(c,d)),((e,f),g),(h,i));")
    truth = simulated(tree, 200_000)
    history = fit_history(truth.table, tree)
    assert [node.introns for node in history.nodes] == approx(truth.introns, rel=0.02)
    assert not history.cautions


def test_tips_and_species_without_a_partner_are_left_out_with_a_note():
    table = simulated(tree_of("((a,b),(c,d),(e,f));")).table
    history = fit_history(table, tree_of("((a,(B,z)x),(c,d),e);"))
    assert history.tree.tip_names == ("a", "B", "c", "d", "e") and "x" not in history.tree.names
    assert "no data: z." in history.notes[0] and "tree: f." in history.notes[1]
    with pytest.raises(InputError, match=r"fewer than two.*\(p, q\)"):
        fit_history(table, tree_of("(p,q);"))


@pytest.mark.parametrize("text", ["(a,b);", "(a,b,c);"])
def test_too_few_species_are_said_to_leave_the_history_open(text):
    history = fit_history(simulated(tree_of(text)).table, tree_of(text))
    assert_finite_and_balanced(history)
    assert history.cautions and not history.nodes[0].introns_determined


def test_a_species_without_introns_has_lost_them_all():
    tree = tree_of("((a,b),(c,d),(e,f));")
    table = simulated(tree).table
    table.symbols[0] = ord("0")
    history = fit_history(table, tree)
    assert_finite_and_balanced(history)
    assert history.node("a").introns == 0 and history.node("a").losses > 1000


def test_without_parallel_gains_the_unobserved_sites_are_said_to_be_unbounded():
    rows = ["1001000001", "1000100001", "0100010001", "0100001001", "0010000101", "0010000011"]
    text = "".join(f"{name}\t{row * 30}\n" for name, row in zip("abcdef", rows, strict=True))
    history = fit_history(malin.read(text.encode()), tree_of("((a,b),(c,d),(e,f));"))
    assert_finite_and_balanced(history)
    assert not history.unobserved_bounded and "without bound" in " ".join(history.cautions)


def caterpillar(tips):
    return tree_of("(" * (tips - 1) + "t0" + "".join(f",t{tip})" for tip in range(1, tips)))


@pytest.mark.parametrize(
    "tree",
    [
        tree_of("(" + ",".join(f"t{tip}" for tip in range(40)) + ");"),
        caterpillar(60),
        yule_harding_tree(1000, np.random.default_rng(1)),
    ],
    ids=["polytomy", "caterpillar", "1,000 tips"],
)
def test_extreme_trees_give_a_result(tree):
    assert_finite_and_balanced(fit_history(simulated(tree, 300).table, tree))


def test_empty_columns_by_the_hundred_thousand_change_nothing():
    tree = tree_of("((a,b),(c,d),(e,f));")
    table = simulated(tree).table
    padded = replace(
        table, symbols=np.pad(table.symbols, ((0, 0), (300_000, 0)), constant_values=48)
    )
    assert fit_history(padded, tree).nodes == fit_history(table, tree).nodes


def test_rate_classes_are_recovered_and_never_fit_worse():
    tree = yule_harding_tree(12, np.random.default_rng(4))
    table = simulated(tree, 300_000, loss_factors=(0.4, 3.2), loss_weights=(0.7, 0.3)).table
    fits = [fit_history(table, tree, FitOptions(loss_classes=n)) for n in (1, 2, 3)]
    assert fits[0].log_likelihood <= fits[1].log_likelihood <= fits[2].log_likelihood + 1e-6
    assert fits[1].aic < fits[1].plain_aic == approx(fits[0].aic)
    (low, common), (high, _) = sorted(
        zip(fits[1].model.loss_factors, fits[1].model.loss_weights, strict=True)
    )
    assert (high / low, common) == approx((8, 0.7), rel=0.15)


@pytest.mark.parametrize("seed", range(3))
def test_a_fit_carries_over_to_the_same_tree_in_another_order_and_to_no_other(seed):
    rng = np.random.default_rng(seed)
    tree = yule_harding_tree(7, rng).with_labels().rerooted(1, on_branch=False).with_labels()
    project = Project(tree=tree, table=simulated(tree, seed=seed).table)
    known = add_intervals(fit_project(project), 3)
    shuffled = replace(project, tree=tree.sorted_by(lambda _: rng.random()))
    carried, fresh = fit_project(shuffled, known=known), fit_project(shuffled)
    assert carried.resampling and carried.tree == fresh.tree != tree
    assert [n.introns for n in carried.nodes[1:]] == approx(
        [n.introns for n in fresh.nodes[1:]], rel=0.02
    )
    assert all(node == known.node(node.name) for node in carried.nodes)
    likelihood = Likelihood(carried.tree, carried.table.states()).evaluate(carried.model)
    assert likelihood.log_likelihood == approx(known.log_likelihood)
    rerooted = replace(project, tree=tree.rerooted(tree.tips[-1]))
    assert fit_project(rerooted, known=known).resampling is None


def test_a_length_too_short_for_the_sites_is_refused(ciliates):
    with pytest.raises(InputError, match="1,000 coding nucleotides cannot hold 15,305 sites"):
        fit_history(replace(ciliates.table, coding_length=1000), ciliates.tree)


def test_what_a_tip_shows_is_told_beside_what_is_estimated_for_it(ciliates):
    history = fit_project(ciliates)
    sheet, tip = node_sheet(history), history.tree.node("Cinf")
    line = dict(zip(sheet.header, sheet.rows[tip], strict=True))
    assert line["introns_seen"] == 1075 < line["introns"] and line["density"] is None
    assert "1,075 seen" in describe_node(history, tip)


def test_starts_that_end_apart_are_reported_and_the_best_is_shown(monkeypatch):
    tree = tree_of("((a,b),(c,d),(e,f));")
    table = simulated(tree).table
    usual = fit_history(table, tree)
    first, *others = starting_models(len(tree), 3)
    # A probability of exactly 0 has no slope, so this start never learns of any loss.
    stuck = replace(first, losses=0 * first.losses)
    monkeypatch.setattr(fit, "starting_models", lambda *_: [stuck, *others])
    history = fit_history(table, tree)
    assert usual.starts_agree and not history.starts_agree
    assert ["different optima" in caution for caution in history.cautions] == [True]
    assert history.log_likelihood == approx(usual.log_likelihood, abs=1e-3)


def test_a_search_that_is_cut_short_has_not_converged():
    tree = tree_of("((a,b),(c,d),(e,f));")
    likelihood = Likelihood(tree, simulated(tree).table.states())
    (start,) = starting_models(len(tree), 1)
    assert maximise(likelihood, start, lambda: None).converged
    assert not maximise(likelihood, start, lambda: None, flat=1e9).converged


def test_three_species_cannot_determine_their_gains_and_losses():
    """Seven patterns leave six degrees of freedom, for seven parameters."""
    tree = tree_of("(a,b,c);")
    history = fit_history(simulated(tree).table, tree)
    assert not any(history.node(name).changes_determined for name in "abc")
    assert not history.unobserved_determined


@pytest.mark.parametrize(
    ("text", "classes", "parameters"),
    [
        # Two for each branch and one for the root; a factor and a weight for each further class.
        ("((a,b),c,(d,e));", (1, 1), 15),
        ("((a,b),c,(d,e));", (1, 2), 17),
        # A root with two children adds nothing that the data can tell.
        ("((a,b),(c,(d,e)));", (1, 1), 15),
        ("((a,b),(c,(d,e)));", (2, 1), 17),
    ],
)
def test_aic_counts_the_parameters_that_the_data_can_tell(text, classes, parameters):
    tree = tree_of(text)
    options = FitOptions(loss_classes=classes[0], gain_classes=classes[1])
    history = fit_history(simulated(tree, 2000).table, tree, options)
    assert (len(history.model.loss_factors), len(history.model.gain_factors)) == classes
    assert history.aic == approx(2 * parameters - 2 * history.log_likelihood)
    assert history.plain_aic == approx(2 * 15 - 2 * history.plain_log_likelihood)


def test_the_range_of_a_root_runs_from_no_losses_below_it_to_no_gains():
    tree = tree_of("(((a,b),c),((d,e),f));")
    table = simulated(tree, loss_factors=(0.4, 5.0), loss_weights=(0.8, 0.2)).table
    history = fit_history(table, tree, FitOptions(loss_classes=2))
    model = history.model
    left, right = (slow.class_steps(model, child) for child in tree.children[0])
    (neither, second), (first, both) = sum(
        weight * prior * np.outer(to_left[root], to_right[root])
        for (weight, to_left), (_, to_right) in zip(left, right, strict=True)
        for root, prior in enumerate([1 - model.root, model.root])
    )
    # Take away the sites that cannot change, and the two children must be independent.
    shares = both - first * second / neither, 1 - (neither - first * second / both)
    all_sites = history.sites + history.unobserved_sites
    assert history.nodes[0].introns_range == approx(np.multiply(shares, all_sites))


def test_density_is_per_thousand_coding_nucleotides():
    table = replace(malin.read(b"a\t111\nb\t010\n"), coding_length=600)
    history = fit_history(table, tree_of("(a,b);"), FitOptions("dollo"))
    assert history.density(history.node("a").introns) == 5


def test_a_fit_is_not_carried_over_to_other_options():
    tree = tree_of("((a,b),c,d);")
    project = Project(tree=tree, table=simulated(tree).table)
    parsimony = fit_history(project.table, tree, FitOptions("dollo"))
    assert fit_project(project, known=parsimony).nodes == fit_project(project).nodes


def test_where_nothing_was_gained_any_number_of_empty_sites_fits_as_well():
    history = fit_history(malin.read(b"a\t11\nb\t11\nc\t11\nd\t01\n"), tree_of("((a,b),c,d);"))
    assert not history.unobserved_bounded and not history.unobserved_determined
