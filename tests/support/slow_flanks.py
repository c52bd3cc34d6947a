"""The flank rule as it is defined: each row, site and pair of residues by itself."""

from intronview.core.data.alphabet import LETTER_CODES
from intronview.core.sites.blocks import find_blocks


class SlowFlanks:
    def __init__(self, family, settings):
        self.family, self.settings = family, settings
        self.rows = family.included_rows
        self.main = [
            column
            for column in range(family.width)
            if sum(row.has_residue(column) for row in self.rows) > len(self.rows) / 2
        ]
        self.kept = [3 * c + phase for c in self.main for phase in range(3) if self.keeps(c, phase)]

    def is_clean(self, row, flank):
        if len(flank) < self.settings.flank:
            return False
        if not all(column in self.main and row.has_residue(column) for column in flank):
            return False
        table = self.settings.scoring.matrix.table
        scores = [
            table[LETTER_CODES[row.text[column]], LETTER_CODES[other.text[column]]]
            for column in flank
            for other in self.rows
            if other is not row and other.has_residue(column)
        ]
        return sum(scores) >= self.settings.flank_score * len(scores)

    def supports(self, row, site):
        column, phase = divmod(site, 3)
        if row.excluded or (phase and not (column in self.main and row.has_residue(column))):
            return False
        view = [c for c in range(self.family.width) if c in self.main or row.has_residue(c)]
        left = [c for c in view if c < column][-self.settings.flank :]
        right = [c for c in view if c >= column + bool(phase)][: self.settings.flank]
        return self.is_clean(row, left) and self.is_clean(row, right)

    def keeps(self, column, phase):
        site = 3 * column + phase
        if self.settings.evidence == "both" and not find_blocks(self.family, self.settings).keeps(
            site
        ):
            return False
        supporters = sum(self.supports(row, site) for row in self.rows)
        touched = [column] if phase else [column, *[c for c in self.main if c < column][-1:]]
        forced = {c: kind for start, stop, kind in self.family.masks for c in range(start, stop)}
        verdicts = [forced.get(c) for c in touched]
        if False in verdicts:
            return False
        return supporters > (0 if all(verdicts) else len(self.rows) / 2)

    def introns(self, row):
        """The positions of the row's supported introns."""
        return [
            site if site % 3 else 3 * min(c for c in self.main if c >= site // 3)
            for offset, site in row.placed_introns()
            if self.supports(row, site) and not row.is_unknown_at(offset)
        ]

    def symbol(self, species, site):
        rows = [row for row in self.rows if row.taxon == species]
        if len(rows) != 1 or not self.supports(rows[0], site):
            return "?"
        if rows[0].is_unknown_at(rows[0].offset_at(site)):
            return "?"
        return "312"[site % 3] if site in self.introns(rows[0]) else "0"

    def table(self, species):
        """{site: its column}"""
        columns = {site: "".join(self.symbol(name, site) for name in species) for site in self.kept}
        return {site: column for site, column in columns.items() if column.strip("0?")}
