"""Small families, written out or drawn at random."""

from dataclasses import replace

from intronview.core.data.family import Family
from intronview.core.data.intron_placement import reaches
from intronview.core.data.row import Row


def family_of(*rows, name="family"):
    """Each row is "TEXT" (introns unknown) or ("TEXT", offsets). They are called a, b, c…"""
    rows = [(row, None) if isinstance(row, str) else row for row in rows]
    return Family.from_rows(
        name,
        [
            Row(
                chr(ord("a") + index),
                text.encode().rstrip(b"-"),
                None if introns is None else tuple(introns),
            )
            for index, (text, introns) in enumerate(rows)
        ],
        max(len(text) for text, _ in rows),
    )


def texts(family):
    return [row.text.decode().ljust(family.width, "-") for row in family.rows]


def random_family(rng, rows, width, gap_share=0.35, intron_share=0.3, letters="AWCDX"):
    """Rich in gaps and in phase-0 introns, which sit anywhere within their reach."""
    drawn = []
    for _ in range(rows):
        text = ""
        while not text.strip("-"):
            text = "".join(
                "-" if rng.random() < gap_share else rng.choice(letters) for _ in range(width)
            )
        offsets = [
            offset
            for offset in range(3 * len(text.replace("-", "")) + 1)
            if rng.random() < (intron_share / 6 if offset % 3 else intron_share)
        ]
        drawn.append((text, None if rng.random() < 0.1 else offsets))
    family = family_of(*drawn)
    scattered = [
        replace(row, sites=tuple(rng.randrange(first, last + 1, 3) for first, last in reaches(row)))
        for row in family.rows
    ]
    return replace(family, rows=tuple(scattered))


def assert_sound(family, original):
    """The same proteins and introns, and every site within its intron's reach."""
    assert [(row.name, row.residues, row.introns) for row in family.rows] == [
        (row.name, row.residues, row.introns) for row in original.rows
    ]
    assert_sites_in_reach(family)


def assert_sites_in_reach(family):
    for row in family.rows:
        assert len(row.text) <= family.width and not row.text.endswith(b"-")
        for site, (first, last) in zip(row.sites, reaches(row), strict=True):
            assert site in range(first, last + 1, 3)


def facts(family):
    """What a file must bring back."""
    return [(row.name, row.text, row.introns, row.sites) for row in family.rows]
