from dataclasses import replace
from importlib.util import find_spec

import pytest

from intronview.core.homology.add_species import add_species
from intronview.core.simulation.example import simulate_example
from intronview.core.sites.intron_sites import carriers

needs_pyhmmer = pytest.mark.skipif(not find_spec("pyhmmer"), reason="pyhmmer is not installed")


def without(families, species):
    cut = [
        replace(f, rows=tuple(row for row in f.rows if row.species != species)) for f in families
    ]
    own = [next(row for row in f.rows if row.species == species) for f in families]
    return cut, [replace(row, name=f"p{index}", species=None) for index, row in enumerate(own)]


@needs_pyhmmer
def test_a_removed_species_is_put_back_with_close_calls_and_misses_reported():
    true = simulate_example(4).true_families
    cut, proteins = without(true, "Drer")
    added = add_species(
        [*cut[:3], true[3]],
        "Drer",
        [proteins[0], proteins[1], replace(proteins[1], name="copy"), proteins[3]],
    )
    assert [(a.status, a.protein) for a in added.additions] == [
        ("added", "p0"),
        ("close call", "p1"),
        ("no hit", None),
        ("skipped", None),
    ]
    row = added.families[0].rows[-1]
    assert (row.species, row.introns) == ("Drer", proteins[0].introns)
    assert len(carriers(added.families[0])) == len(carriers(true[0]))


@needs_pyhmmer
def test_real_orthologs_are_told_from_the_rest_of_a_proteome(oomycetes):
    cut, proteins = without(oomycetes.families, "albu")
    added = add_species(cut[100:112], "albu", proteins)
    assert [addition.protein for addition in added.additions] == [
        f"p{index}" for index in range(100, 112)
    ]
