"""The key to a structure figure: of all its signs, those that it uses."""

from collections.abc import Mapping
from functools import partial

from intronview.core.data.coordinates import phase_of
from intronview.core.figures.domain_colours import domain_key
from intronview.core.figures.lettering import Key
from intronview.core.figures.palette import Palette
from intronview.core.figures.shapes import Line, Shape
from intronview.core.figures.structure import symbols
from intronview.core.figures.structure.content import Content
from intronview.core.figures.structure.style import ALIGNMENT, PROTEIN, SHORTENED
from intronview.core.sites.wording import KEPT_COLUMNS, NOT_KEPT

_SWATCH = 12


def legend_keys(
    content: Content, group_colours: Mapping[str, str], palette: Palette
) -> list[list[Key]]:
    """Each list starts a line."""
    shown = {domain.name for own in content.domains.values() for domain in own}
    hues = domain_key(content.family, shown)
    domains = [_swatch(name, hue, palette) for name, hue in hues.items()]
    groups = [_swatch(name, hue, palette, 4, 10) for name, hue in group_colours.items()]
    notes = [Key("simulated data", palette.warning)] if content.simulated else []
    lines = [
        _gene_keys(content, palette) + domains,
        _intron_keys(content, palette),
        groups + _tree_keys(content, palette) + notes,
    ]
    return [line for line in lines if line]


def _swatch(
    text: str, hue: str, palette: Palette, width: float = _SWATCH, height: float = symbols.EXON
) -> Key:
    return Key(text, palette.ink, lambda x, y: [symbols.bar(x, x + width, y, height, hue)], width)


def _gene_keys(content: Content, palette: Palette) -> list[Key]:
    tracks, ink = content.tracks.values(), palette.ink

    def line(text: str, colour: str, dashed: bool = False) -> Key:
        return Key(text, ink, lambda x, y: [symbols.thread(x, x + 12, y, colour, dashed)], _SWATCH)

    exon = symbols.exon_colour(palette)
    keys = [_swatch("coding sequence", exon, palette)]
    if any(track.utrs for track in tracks):
        keys.append(_swatch("UTR", palette.muted, palette, height=symbols.UTR))
    if content.scale == ALIGNMENT:
        keys += [line("gap", exon)] * any(track.breaks for track in tracks)
    elif content.scale != PROTEIN:
        keys.append(line("intron, not to scale" if content.scale == SHORTENED else "intron", ink))
    if any(track.unmeasured for track in tracks):
        keys.append(line("intron of unknown length", ink, True))
    if any(row.introns is None or row.unknown_offsets for row in content.rows):
        hollow = partial(symbols.unknown_bar, palette=palette)
        keys.append(Key("introns unknown", ink, lambda x, y: [hollow(x, x + _SWATCH, y)], _SWATCH))
    if content.evidence and content.scale == ALIGNMENT:
        keys.append(_swatch(KEPT_COLUMNS[content.rule], palette.block, palette, height=3))
    return keys


def _intron_keys(content: Content, palette: Palette) -> list[Key]:
    def mark(text: str, phase: int, hue: str, solid: bool = True) -> Key:
        draw = partial(symbols.intron_mark, phase=phase, hue=hue, palette=palette, solid=solid)
        return Key(text, palette.ink, lambda x, y: draw(x + 4, y), 8)

    def join(x: float, y: float) -> list[Shape]:
        return [Line(((x + 2, y - 5), (x + 2, y + 5)), palette.phases[0], 1)]

    phases = sorted({phase_of(offset) for row in content.rows for offset in row.introns or ()})
    keys = [
        mark(f"{'' if place else 'intron in '}phase {phase}", phase, palette.phases[phase])
        for place, phase in enumerate(phases)
    ]
    if phases and content.evidence:
        keys.append(mark(NOT_KEPT[content.rule], phases[0], palette.phases[phases[0]], False))
    if phases and content.style.joins and content.family.aligned:
        keys.append(Key("same site", palette.ink, join, 4))
    return keys


def _tree_keys(content: Content, palette: Palette) -> list[Key]:
    def support(least: float, strong: bool) -> Key:
        text = f"support ≥ {least:.0%}" if strong else f"≥ {least:.0%}"
        return Key(
            text, palette.ink, lambda x, y: [symbols.support_mark(x + 2, y, strong, palette)], 4
        )

    keys = []
    if content.tree and content.tree.supports:
        keys += [support(symbols.STRONG_SUPPORT, True), support(symbols.FAIR_SUPPORT, False)]
    if content.duplications:
        square = partial(symbols.duplication_mark, palette=palette)
        keys.append(Key("duplication", palette.ink, lambda x, y: [square(x + 3, y)], 6))
    return keys
