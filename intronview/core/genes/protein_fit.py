"""Whether a gene model codes for a protein, and in which frame."""

from typing import NamedTuple

from intronview.core.data.coordinates import nucleotides, phase_of
from intronview.core.data.gene_model import GeneModel
from intronview.core.formats.annotations.translation import in_best_code, other_frames, translate

_MOST_PERCENT_DIFFERENT = 10
"""A curated protein may differ here and there from the genome that it is placed on."""

OPEN_FRAME = "it is partial, and without its genome the frame is open"


class Fit(NamedTuple):
    model: GeneModel
    """In the frame that fits, and knowing whether its last codon is the stop."""
    differences: int
    """Residues."""
    oddity: int
    """How unusual the protein's length is for it."""

    @property
    def misfit(self) -> tuple[int, int]:
        return self.differences, self.oddity


def fit(model: GeneModel, protein: bytes, usual_code: int = 1) -> Fit | None:
    """None if the model cannot be the one."""
    if model.problem:
        return None
    found = _fit_as_it_is(model, protein)
    if found and model.phase and (found.differences or not model.has_phase):
        found = None if _fills(protein, model) else found
    if model.coding and not (found or model.is_translation_given):
        return _fit_in_another_frame(model, protein, usual_code)
    if model.translation is not None or (closing := _closing_frame(model)) is None:
        return found
    if frame_is_open(model, protein):
        return None
    return found or _fit_as_it_is(closing, protein)


def _fit_in_another_frame(model: GeneModel, protein: bytes, usual_code: int) -> Fit | None:
    """The protein shows the frame. Against one that the file states, it must agree throughout."""
    for other in other_frames(model):
        if _has_length(other, protein) and not (other.phase and _fills(protein, other)):
            other = other._replace(translation=translate(model.coding, other, usual_code))
            found = _fit_as_it_is(other, protein)
            if found and (model.frame_is_doubtful or not found.differences):
                return found
    return None


def _fills(protein: bytes, model: GeneModel) -> bool:
    """Whether the parts are just long enough for it, from a start codon to a stop.

    If their DNA spells it in another frame, that DNA is of another assembly and off by a base or
    two. Taking that frame would shift every intron.
    """
    length = model.coding_length + model.phase
    return protein.upper().startswith(b"M") and length == nucleotides(len(protein) + 1)


def frame_is_open(model: GeneModel, protein: bytes) -> bool:
    """Whether the length fits in two frames, and nothing speaks for either."""
    closing = _closing_frame(model)
    return (
        closing is not None
        and model.translation is None
        and (not model.has_phase or bool(model.has_stop))
        and not protein.upper().startswith(b"M")
        and len(model.parts) > 1
        and _has_length(model, protein)
        and _has_length(closing, protein)
    )


def _closing_frame(model: GeneModel) -> GeneModel | None:
    """The model in the frame in which it ends on a whole codon, if it may be in the wrong one."""
    spare = phase_of(model.coding_length)
    return model._replace(phase=spare) if spare and model.frame_is_doubtful else None


def _has_length(model: GeneModel, protein: bytes) -> bool:
    return len(protein) - model.leading_residues(protein) in model.residue_counts


def _fit_as_it_is(model: GeneModel, protein: bytes) -> Fit | None:
    if not _has_length(model, protein):
        return None
    own = protein[model.leading_residues(protein) :]
    model, different = in_best_code(model, own)
    if 100 * different > _MOST_PERCENT_DIFFERENT * len(own):
        return None
    has_stop = nucleotides(len(own) + 1) == model.coding_length
    return Fit(model._replace(has_stop=has_stop), different, model.residue_counts.index(len(own)))
