"""The colours of the window and of exported figures."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Palette:
    dark: bool
    paper: str
    panel: str
    ink: str
    muted: str
    line: str
    accent: str
    phases: tuple[str, str, str]
    """Of introns in phase 0, 1 and 2. Like `gain` and `loss`, from Okabe and Ito's safe set."""
    gain: str
    loss: str
    block: str
    warning: str

    def tint(self, colour: str, strength: float) -> str:
        return mix(self.paper, colour, strength)


LIGHT = Palette(
    dark=False,
    paper="#ffffff",
    panel="#f2f3f5",
    ink="#1d2329",
    muted="#636c76",
    line="#ccd1d7",
    accent="#2563c9",
    phases=("#0072b2", "#e69f00", "#cc5fa0"),
    gain="#00805d",
    loss="#c24e00",
    block="#3f9c82",
    warning="#9a5b00",
)
DARK = Palette(
    dark=True,
    paper="#1b1e23",
    panel="#272b32",
    ink="#e4e7eb",
    muted="#9ba4af",
    line="#464d57",
    accent="#6ba5ff",
    phases=("#56b4e9", "#e69f00", "#e07fb8"),
    gain="#3fcfa2",
    loss="#ff8f4d",
    block="#4fb89a",
    warning="#f0b557",
)

SERIES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8c7a5b", "#8e6bd1")
"""For lines that only need telling apart."""
DOMAIN_HUES = (
    *("#5fb8a5", "#a79bd9", "#d9c769", "#e69a8d", "#9bc46c"),
    *("#8fc3e3", "#b99470", "#d9a3cd", "#7f9c8c", "#c4c9a0"),
)
"""Pale enough for the marks of introns to stand out on them."""
GROUP_HUES = (
    *("#3b4f9e", "#b8433a", "#1f7a4d", "#8a4fa8", "#9a7b12"),
    *("#1a8a9c", "#7a4a2b", "#c2417f", "#5f7a1f", "#4b5563"),
)


def mix(first: str, second: str, share_of_second: float) -> str:
    pairs = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share_of_second) for a, b in pairs).hex()
