import os
import shutil

import numpy as np
import pytest

from intronview.core import Family, InputError, Row
from intronview.core.base.errors import CancelledError
from intronview.core.data.gene_tree import tree_source
from intronview.core.phylogeny.building import build_gene_tree
from intronview.core.phylogeny.external import installed_programs
from intronview.core.phylogeny.quick_tree import splits
from intronview.core.phylogeny.rooting import at_midpoint, on_outgroup, root_gene_tree
from intronview.core.phylogeny.tip_matching import with_gene_tree
from intronview.core.simulation.simulate import yule_harding_tree
from tests.support.gene_families import GENE_TREE, paralog_family, tree_of
from tests.support.slow_trees import path_lengths


@pytest.mark.parametrize("seed", range(20))
def test_the_midpoint_is_halfway_along_the_longest_path(seed):
    rng = np.random.default_rng(seed)
    tree = yule_harding_tree(int(rng.integers(2, 12)), rng)
    rooted = at_midpoint(tree)
    depths = [sum(rooted.lengths[node] for node in rooted.lineage(tip)[1:]) for tip in rooted.tips]
    assert path_lengths(rooted) == pytest.approx(path_lengths(tree))
    assert max(depths) == pytest.approx(path_lengths(tree).max() / 2)


def test_an_outgroup_may_straddle_the_old_root_but_not_be_scattered():
    tree = tree_of("((a,b),((c,d),e));")
    rooted = on_outgroup(tree, ["a", "b", "e"])
    assert {"c", "d"} in [set(rooted.leaves(child)) for child in rooted.children[0]]
    with pytest.raises(InputError, match="no branch of the gene tree parts a, c"):
        on_outgroup(tree, ["a", "c"])
    with pytest.raises(InputError, match="every row"):
        on_outgroup(tree, list("abcde"))


def test_rooting_sorts_the_rows_in_one_logged_step():
    family = with_gene_tree(paralog_family(), tree_of(GENE_TREE))
    rooted = root_gene_tree(family, ["dog_B1"])
    assert tuple(row.name for row in rooted.rows) == rooted.tree.tip_names
    assert [step.label for step in rooted.steps[1:]] == ["Root the gene tree on dog_B1"]
    assert root_gene_tree(rooted, ["out"]).rows[-1].name == "out_1"


@pytest.mark.parametrize(
    ("builder", "title"), [("quick", "BIONJ"), ("fasttree", "FastTree 2"), ("iqtree", "IQ-TREE")]
)
def test_each_builder_finds_the_tree_and_is_named(builder, title):
    if builder not in ("quick", *installed_programs()):
        pytest.skip(f"{builder} is not installed")
    family = build_gene_tree(paralog_family(), builder, 0 if builder == "iqtree" else 10)
    names, true = sorted(family.tree.tip_names), tree_of(GENE_TREE)
    assert set(splits(family.tree, names).values()) == set(splits(true, names).values())
    assert bool(family.tree.supports) == (builder != "iqtree")
    assert title in tree_source(family) and title in family.steps[-1].label


def test_a_row_without_aligned_residues_is_named_and_stays():
    warnings = []
    family = Family.from_rows("f", [Row("stub", "MK"), *paralog_family().rows])
    built = build_gene_tree(family, replicates=0, warn=warnings.append)
    assert built.rows[-1].name == "stub" and "stub" not in built.tree.tip_names
    assert "stub" in warnings[0]
    with pytest.raises(InputError, match="needs two rows"):
        build_gene_tree(Family.from_rows("f", [Row("a", "MKW")]))


def test_a_program_on_a_relative_path_that_fails_or_hangs(tmp_path, monkeypatch):
    sleep, script = shutil.which("sleep"), tmp_path / "bin" / "FastTree"
    script.parent.mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", "bin")
    with pytest.raises(InputError, match="FastTree is not on PATH"):
        build_gene_tree(paralog_family(), "fasttree")
    for body, problem in [("echo no memory >&2; exit 1", "no memory"), ("exit 0", "wrote no tree")]:
        script.write_text(f"#!/bin/sh\n{body}\n")
        script.chmod(0o755)
        with pytest.raises(InputError, match=problem):
            build_gene_tree(paralog_family(), "fasttree")
    pid = tmp_path / "pid"
    script.write_text(f"#!/bin/sh\necho $$ > {pid}\nexec {sleep} 60\n")

    def cancel(done, total):
        if pid.exists() and pid.read_text():
            raise CancelledError

    with pytest.raises(CancelledError):
        build_gene_tree(paralog_family(), "fasttree", progress=cancel)
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)
