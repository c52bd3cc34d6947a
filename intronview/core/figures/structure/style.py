"""What the structure figure shows."""

from dataclasses import dataclass

from intronview.core.base import checks

ALIGNMENT, PROTEIN, GENOME, SHORTENED = "alignment", "protein", "genome", "shortened"
SCALES = {
    ALIGNMENT: "Alignment scale",
    PROTEIN: "Protein scale",
    GENOME: "Genome scale",
    SHORTENED: "Genome, short introns",
}
DOMAIN_PLACES = {"beside": "Domains beside", "exons": "Domains on exons", "none": "No domains"}
GROUPINGS = {"named": "Named groups", "clades": "Clades", "species": "Species", "none": "None"}
MOST_CLADES = 10


@dataclass(frozen=True)
class StructureStyle:
    """What the figure of gene structures shows. None leaves a choice to the data and the room.

    Args:
        scale: "alignment" (columns), "protein" (residues), "genome" (nucleotides, with UTRs), or
            "shortened" (the same, with all introns at one length).
        domains: "beside" the exons, on the "exons", or "none".
        groups: Colour rows by their "named" groups, by "clades", by "species", or "none".
        clades: How many clades to colour, at most.
        tree: Whether to draw the gene tree, and put the rows in its order.
        branch_lengths: Whether to draw it to scale.
        joins: Whether lines join the introns of one site.
        kept: Whether to show which introns count in the table of sites.

    >>> style = StructureStyle(scale="protein", groups="species")
    >>> "Residues" in draw_figure(example_project(), "structures", style=style).svg()
    True
    """

    scale: str | None = None
    domains: str | None = None
    groups: str | None = None
    clades: int = 4
    tree: bool = True
    branch_lengths: bool = True
    joins: bool = True
    kept: bool | None = None

    def __post_init__(self) -> None:
        for value, choices in (
            (self.scale, SCALES),
            (self.domains, DOMAIN_PLACES),
            (self.groups, GROUPINGS),
        ):
            if value is not None:
                checks.one_of(value, choices)
        checks.whole_number(self.clades, "the number of clades", 1, MOST_CLADES)
