"""What an annotation declares about a gene, in GenBank's qualifiers or in GFF's attributes.

Producers say the same things under different keys, so the words count wherever they stand. Under
a key of their own, in an exception, or as a remark that says nothing else, they are firm. In other
text they only explain a gap that is too short to be spliced anyway: a note may as well speak of a
suppressor of frameshifts.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from intronview.core.data.coordinates import phase_of
from intronview.core.data.gene_model import SHORTEST_SPLICED, GeneModel, Span

Qualifier = tuple[str, str]

_TELLING_WORDS = (
    *("shift", "slip", "splic", "artificial", "pseudo", "exception", "quality", "so:10"),
    *("transl_except", "inserted", "deleted", "correct", "heterogeneous", "rearrange", "gap="),
)

PSEUDOGENE = "it is a pseudogene"
TRANS_SPLICED = "it is trans-spliced"
TRANSCRIPT_ONLY = "the record is of an mRNA, which does not show its gene's introns"

_NOT_PLACED = "but does not show where"
_GAP_IN_AN_EXON = "its CDS has a gap where its exons have none"

_FIRM_KEYS = {"exception", "ontology_term", "tag"}
_NAMING_KEYS = {"id", "parent", "name", "product", "gene", "translation", "go_process"}
_NO = {"0", "false", "no", "none", "na"}
_GAP_WORDS = {
    "ribosomal slippage": re.compile(r"slippage|ribosom\w+ slip|so:1000069|so:1001263"),
    "a frameshift": re.compile(r"frame ?shift"),
    "an artificial location": re.compile(
        r"artificial (location|intron|gap)|low quality (sequence|genome|protein)"
        r"|heterogeneous population|(inserted|deleted) \d+ bases?|genomic sequence error correction"
    ),
}
_TRANS = re.compile(r"\btrans ?splic(ed|ing)\b")
_TRANS_IN_A_NOTE = re.compile(
    r"(^|[;,.] *|\b(is|are|by|via) )(?!sl\d)(\w+ )?trans ?splic(ed|ing)"
    r"( gene| cds| mrna| transcript)?( *($|[;,.])| (of|between|with|to|from|at) (exon|intron|part))"
    r"|trans ?spliced (exon|intron)"
)
"""Not a spliced leader (SL1), which lies before the CDS, nor a factor that does the splicing."""
_BARE_REMARK = re.compile(
    r"(?:^|[;,.] *)((?:(?:contains|an?|putative|programmed|ribosomal|translational|artificial"
    r"|\+?[12]) +)*(?:frame ?shift(?:s|ed|ing)?|slippage|artificial (?:location|intron|gap))"
    r"(?: added| introduced| corrected)?) *(?=$|[;,.])"
)
_TRANSCRIPT = re.compile(r"(?i)(m|transcribed |other |unassigned )rna|cdna|other dna")
_RECODED = re.compile(r"(?i)pos:(.+?), *aa: *(\w+)")


def may_declare(text: str) -> bool:
    """A quick look, which spares most lines and qualifiers a closer one."""
    text = text.lower()
    for word in _TELLING_WORDS:  # noqa: SIM110 (`any` is slower)
        if word in text:
            return True
    return False


def is_transcript(molecule: str) -> bool:
    """Whether a sequence of this type was spliced before it was read."""
    return bool(_TRANSCRIPT.search(molecule))


def is_pseudogene(kind: str) -> bool:
    """By the type or biotype of a feature. A polymorphic one is whole in some individuals."""
    return "pseudogen" in kind and "polymorphic" not in kind


def spells_its_protein(model: GeneModel) -> bool:
    """Whether its parts can be translated, even if its introns cannot be told."""
    problem = model.problem
    return problem in ("", TRANSCRIPT_ONLY, _GAP_IN_AN_EXON) or problem.endswith(_NOT_PLACED)


def with_declarations(
    model: GeneModel, qualifiers: Iterable[Qualifier], exons: Sequence[Span] = ()
) -> GeneModel:
    """The model, with the gaps that are no introns marked, or with the reason why none can be.

    `exons` are its transcript's own, if the file gives them: a gap within one is no intron.
    """
    firm = noted = problem = ""
    recoded: list[tuple[int, str]] = []
    for key, value in dict.fromkeys(qualifiers):
        key = key.lower()
        if key == "transl_except":
            recoded += _recoded(value, model.strand)
        elif key not in _NAMING_KEYS and value.lower() not in _NO and may_declare(key + value):
            name, text = _plain(key), _plain(value)
            problem = problem or _problem(name, text, key in _FIRM_KEYS)
            remarks = [text] if key in _FIRM_KEYS else _BARE_REMARK.findall(text)
            firm = firm or _gap_words(" ".join([name, *remarks]))
            noted = noted or _gap_words(text) or ("an exception" if key == "exception" else "")
    if recoded:
        model = model._replace(recoded=(*model.recoded, *dict.fromkeys(recoded)))
    if problem or model.problem:
        return model._replace(problem=model.problem or problem)
    return _with_gaps_judged(model, firm, noted, exons) if len(model.parts) > 1 else model


def _plain(text: str) -> str:
    return text.lower().replace("_", " ").replace("-", " ")


def _gap_words(text: str) -> str:
    return next((words for words, pattern in _GAP_WORDS.items() if pattern.search(text)), "")


def _problem(key: str, text: str, is_firm: bool) -> str:
    if (
        key in ("pseudo", "pseudogene", "is pseudo")
        or text in ("pseudo", "pseudogene")
        or (key.endswith("type") and is_pseudogene(text))
    ):
        return PSEUDOGENE
    if _TRANS.search(key) or (_TRANS if is_firm else _TRANS_IN_A_NOTE).search(text):
        return TRANS_SPLICED
    return "its DNA is rearranged" if is_firm and "rearrangement" in text else ""


def _with_gaps_judged(model: GeneModel, firm: str, noted: str, exons: Sequence[Span]) -> GeneModel:
    gaps, declared = model.gaps(), firm or noted
    within = _within_exons(gaps, exons)
    if not declared and not within:
        return model
    short = [gap for gap in gaps if gap[1] - gap[0] < SHORTEST_SPLICED]
    if not firm and not set(within) <= set(short):
        return model._replace(problem=_GAP_IN_AN_EXON)
    unspliced = tuple(dict.fromkeys([*(short if declared else ()), *within]))
    if firm and not unspliced:
        return model._replace(problem=f"the annotation declares {firm}, {_NOT_PLACED}")
    if declared and phase_of(model.coding_length) and not model.is_partial:
        return model._replace(problem=f"the annotation declares {declared}, and the frame is lost")
    return model._replace(unspliced=unspliced, declared=declared if unspliced else "")


def _within_exons(gaps: list[Span], exons: Sequence[Span]) -> list[Span]:
    if not exons:
        return []
    exons = sorted(exons)
    introns = {(first[1], second[0]) for first, second in pairwise(exons)}
    if introns.issuperset(gaps):
        return []
    if any(start > stop for start, stop in introns):
        return []  # The exons overlap, so they are of several transcripts.
    return [
        gap
        for gap in gaps
        if gap not in introns and any(start < min(gap) and max(gap) < stop for start, stop in exons)
    ]


def _recoded(text: str, strand: int) -> list[tuple[int, str]]:
    from Bio.SeqUtils import seq1

    found = []
    for place, residue in _RECODED.findall(text):
        if positions := [int(number) - 1 for number in re.findall(r"\d{1,12}", place)]:
            first = min(positions) if strand > 0 else max(positions)
            letter = "*" if residue.upper() == "TERM" else seq1(residue)
            found.append((first, letter if len(letter) == 1 else "X"))
    return found
