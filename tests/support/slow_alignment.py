"""The alignment score pair by pair, and realignment by trying everything."""

from itertools import combinations, product

from intronview.core.data.alphabet import AMINO_ACIDS


def as_plain(family):
    """(text, sites or None) for each included row."""
    return [
        (
            row.text.decode().ljust(family.width, "-"),
            None if row.introns is None else {site for site in row.sites if site >= 0},
        )
        for row in family.included_rows
    ]


def without_empty_columns(rows):
    width = len(rows[0][0])
    kept = [column for column in range(width) if any(text[column] != "-" for text, _ in rows)]

    def moved(site):
        return 3 * sum(column < site // 3 for column in kept) + site % 3

    return [
        ("".join(text[column] for column in kept), sites and {moved(site) for site in sites})
        for text, sites in rows
    ]


def column_score(first, second, scoring):
    if first == "-" or second == "-":
        return 0 if first == second else -scoring.gap_extend
    first, second = first.upper(), second.upper()
    if first in AMINO_ACIDS and second in AMINO_ACIDS:
        return scoring.matrix.entries[20 * AMINO_ACIDS.index(first) + AMINO_ACIDS.index(second)]
    return 0


def pair_score(first, second, scoring):
    score = sum(column_score(a, b, scoring) for a, b in zip(first[0], second[0], strict=True))
    if first[1] is not None and second[1] is not None:
        score += scoring.intron_match * len(first[1] & second[1])
        score -= scoring.intron_mismatch * len(first[1] ^ second[1])
    for (a, sites), (b, _) in ((first, second), (second, first)):
        for boundary in range(1, len(a)):
            intron = 3 * boundary in (sites or ())
            for here, beside in ((boundary, boundary - 1), (boundary - 1, boundary)):
                if a[here] == "-" and b[here] != "-" and (a[beside] != "-" or intron):
                    score -= scoring.gap_open / 2
    return score


def row_score(rows, index, scoring):
    rows = without_empty_columns(rows)
    others = rows[:index] + rows[index + 1 :]
    return sum(pair_score(rows[index], other, scoring) for other in others)


def alignment_score(rows, scoring):
    return sum(pair_score(a, b, scoring) for a, b in combinations(without_empty_columns(rows), 2))


def paths(residues, columns):
    """Every series of M (match), I (a column for the row alone) and S (a gap in the row)."""
    if residues == columns == 0:
        yield ""
    for step, down, right in (("M", 1, 1), ("I", 1, 0), ("S", 0, 1)):
        if residues >= down and columns >= right:
            for rest in paths(residues - down, columns - right):
                yield step + rest


def _laid_out(text, columns, width):
    letters = dict(zip(columns, text, strict=True))
    return "".join(letters.get(column, "-") for column in range(width))


def _site_choices(site, columns):
    unit, phase = divmod(site, 3)
    if phase:
        return [3 * columns[unit] + phase]
    return [3 * boundary for boundary in range(columns[unit - 1] + 1, columns[unit] + 1)]


def best_row_score(family, index, scoring):
    rows = as_plain(family)
    rest = without_empty_columns(rows[:index] + rows[index + 1 :])
    row = family.included_rows[index]
    residues = row.residues.decode()
    offsets = [offset for offset, _ in row.placed_introns()]
    rest_sites = sorted(set().union(*(sites or () for _, sites in rest)))
    scores = []
    for path in paths(len(residues), len(rest[0][0])):
        own = [column for column, step in enumerate(path) if step != "S"]
        theirs = [column for column, step in enumerate(path) if step != "I"]
        text = _laid_out(residues, own, len(path))
        texts = [_laid_out(other, theirs, len(path)) for other, _ in rest]
        for choice in product(*(_site_choices(site, theirs) for site in rest_sites)):
            new_site = dict(zip(rest_sites, choice, strict=True))
            others = [
                (other, sites and {new_site[site] for site in sites})
                for other, (_, sites) in zip(texts, rest, strict=True)
            ]
            for placed in product(*(_site_choices(offset, own) for offset in offsets)):
                mine = (text, None if row.introns is None else set(placed))
                scores.append(sum(pair_score(mine, other, scoring) for other in others))
    return max(scores)
