"""How wide text is, told without a font file, so that a figure can be laid out anywhere."""

FONTS = {
    "Arial": ("Arial", "Helvetica", "Liberation Sans", "Nimbus Sans", "sans-serif"),
    "Helvetica": ("Helvetica", "Arial", "Liberation Sans", "Nimbus Sans", "sans-serif"),
    "Times New Roman": ("Times New Roman", "Times", "Liberation Serif", "Nimbus Roman", "serif"),
}
"""The fonts that journals ask for, each with the stand-ins that have the same widths."""

_HELVETICA = {
    character: width
    for width, characters in {
        0.28: "'`ijl| !,./:;I[\\]ft",
        0.39: '()-r{}"*',
        0.50: "^Jcksvxyz",
        0.56: "#$0123456789?L_abdeghnopqu–",
        0.61: "+<=>~FTZ−×",
        0.67: "&ABEKPSVXY",
        0.73: "CDHNRUw",
        0.84: "GOQMm",
        1.02: "%W@…",
    }.items()
    for character in characters
}
"""In em, rounded up."""
_TIMES_CAPITAL = 1.1
"""Its small letters are narrower than Helvetica's, but some capitals are wider."""


def stand_ins(font: str) -> tuple[str, ...]:
    """The last is a generic family."""
    return FONTS.get(font, (font, "sans-serif"))


def _wide(character: str) -> float:
    """As in DejaVu Sans or a little more. Few fonts are wider."""
    if character in " .,:;'|!()[]ijlI":
        return 0.36
    if character in "frt-/":
        return 0.42
    if character in "mwMW%@…" or ord(character) >= 0x2E80:
        return 1.0
    return 0.84 if character in "+−×=<>≈" else 0.76 if character.isupper() else 0.64


def ems(text: str, font: str = "") -> float:
    """The width of a text, in units of its size."""
    if font not in FONTS:
        return sum(map(_wide, text))
    capital = _TIMES_CAPITAL if FONTS[font][-1] == "serif" else 1
    return sum((_HELVETICA.get(c) or _wide(c)) * (capital if c.isupper() else 1) for c in text)
