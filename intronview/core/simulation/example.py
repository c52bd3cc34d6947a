"""The built-in example: simulated families on a tree of 18 eukaryotes."""

import numpy as np

from intronview.core.data.tree import Tree
from intronview.core.formats import newick
from intronview.core.history.model import Model
from intronview.core.project.project import Project
from intronview.core.simulation.simulate import SimulatedFamilies, simulate_families

_TREE = """(
  (
    (((Hsap:.03,Rnor:.04)Mammals:.08,(Trub:.06,Drer:.05)Fish:.06)Vertebrates:.1,
     (((Dmel:.1,Agam:.1)Diptera:.06,Amel:.12)Insects:.08,(Cele:.04,Cbri:.04)Nematodes:.25)
      Ecdysozoa:.04)Bilateria:.08,
    (((Scer:.24,Ncra:.18)Saccharomyceta:.04,Spom:.22)Ascomycota:.05,
     (Umay:.16,Cneo:.16)Basidiomycota:.07)Fungi:.08
  )Opisthokonts:.05,
  (Osat:.09,Atha:.09)Plants:.2,
  (Pfal:.06,Pber:.06)Plasmodium:.32
)Eukaryotes;"""

_ROOT_DENSITY = 0.007
_USUAL_BRANCH = (0.12, 0.0006)
_BRANCHES = {
    "Bilateria": (0.05, 0.003),
    "Mammals": (0.02, 0.0001),
    "Hsap": (0.01, 0.0001),
    "Rnor": (0.02, 0.0001),
    "Diptera": (0.6, 0.0004),
    "Nematodes": (0.65, 0.002),
    "Ascomycota": (0.55, 0.0004),
    "Scer": (0.96, 0.0001),
    "Umay": (0.85, 0.0002),
    "Cneo": (0.2, 0.003),
    "Plants": (0.15, 0.003),
    "Plasmodium": (0.8, 0.0008),
}
"""Invented probabilities of loss and of gain for each nucleotide."""


def example_tree() -> Tree:
    return newick.parse(_TREE)[0]


def example_model(tree: Tree) -> Model:
    """Suits any tree: branches that it does not know get the usual rates."""
    losses, gains = np.array([_BRANCHES.get(name, _USUAL_BRANCH) for name in tree.names]).T.copy()
    gains[0] = losses[0] = 0
    return Model(_ROOT_DENSITY, gains, losses)


def simulate_example(families: int = 40, seed: int = 1) -> SimulatedFamilies:
    tree = example_tree()
    return simulate_families(tree, example_model(tree), families, np.random.default_rng(seed), 0.9)


def example_project() -> Project:
    """The built-in example: simulated families with planted faults, on a tree of eukaryotes.

    >>> project = example_project()
    >>> len(project.families), len(project.species), project.simulated
    (40, 18, True)
    """
    return Project("Simulated example", simulate_example().families, example_tree(), simulated=True)
