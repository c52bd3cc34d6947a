"""Whether a change to a gene model is believable, how sure it is, and why, in words."""

import statistics
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from intronview.core.base.phrases import counted
from intronview.core.data.coordinates import phase_of, residue_of
from intronview.core.data.gene_model import Span
from intronview.core.genes.repair.locus import Fit, Locus
from intronview.core.genes.repair.profile import Profile
from intronview.core.genes.repair.proposal import Kind, Tier
from intronview.core.genes.repair.signals import ACCEPTOR, DONOR
from intronview.core.genes.repair.structure import Difference, Structure

CANONICAL = ("GT-AG", "GC-AG")

LEAST_BITS = 3.0
"""Of the whole score, for any proposal."""
LEAST_BITS_AT_ENDS = 8.0
"""A few codons from an ATG to a splice site are easily found by chance."""
LEAST_PROTEIN_BITS = 8.0
LEAST_SHARING_BITS = 4.0
LEAST_RESTORED_BITS = 15.0
"""From residues that match the family, where nothing else speaks for a change."""
HARMLESS_BITS = -3.0
"""The protein may fit this much worse, if shared sites or RNA speak for the change."""
DROPPED_BITS, DROPPED_BITS_AT_ENDS = 0.07, 0.1
"""More for each residue that a change takes from the protein's length."""
CONSERVED_BITS = 1.0
"""For each residue."""
MINOR_ISOFORM = 0.1
"""A junction with less than this share of the reads of the gene's introns splits no exon."""
SURE_BITS = 25.0
SURE_RESTORED_BITS = 25.0
SURE_BITS_AT_SHARED_SITES = 25.0
AMPLE_BITS = 100.0
SURE_SITE_BITS = 0.0
SURE_READS = 3
SURE_RELATIVES = 3
ASSEMBLY_GAP = 10
"""So many N in a new intron may hide an exon."""


@dataclass(frozen=True, eq=False)
class Evidence:
    """For one difference: the gene without it and with it."""

    locus: Locus
    profile: Profile
    place: Difference

    before: Structure
    before_fit: Fit
    after: Structure
    after_fit: Fit

    @cached_property
    def added(self) -> list[Span]:
        return sorted(self.after.introns.keys() - self.before.introns.keys())

    @cached_property
    def removed(self) -> list[Span]:
        return sorted(self.before.introns.keys() - self.after.introns.keys())

    @property
    def bits(self) -> float:
        return self.after_fit.total - self.before_fit.total

    @property
    def protein_bits(self) -> float:
        return self.after_fit.protein - self.before_fit.protein

    @property
    def restored_bits(self) -> float:
        """The part of `protein_bits` that comes from matching residues, not from fewer gaps."""
        return float(self.after_fit.matches.sum() - self.before_fit.matches.sum())

    @property
    def moves_start(self) -> bool:
        return self.before.start != self.after.start

    @property
    def moves_end(self) -> bool:
        return self.before.end != self.after.end

    def reads(self, introns: list[Span]) -> list[int]:
        return [self.locus.reads.get(intron, 0) for intron in introns]

    def sharers(self, intron: Span) -> int:
        """The relatives with an intron at the site of this new one."""
        offset = self.after.introns[intron]
        column = self.after_fit.columns[residue_of(offset)]
        return int(self.profile.sharing[phase_of(offset), column]) if column >= 0 else 0

    @cached_property
    def tier(self) -> Tier | None:
        """None if the change should not be proposed."""
        if self.bits < LEAST_BITS or self._is_ruled_out() or not self._has_support():
            return None
        is_doubtful = self.grave_doubt or (self.slight_doubt and self.restored_bits < AMPLE_BITS)
        return Tier.SURE if self._is_strong() and not is_doubtful else Tier.LIKELY

    def _is_ruled_out(self) -> bool:
        new_reads = self.reads(self.added)
        is_odd = any(
            self.locus.dna.intron_ends(intron) not in CANONICAL and not reads
            for intron, reads in zip(self.added, new_reads, strict=True)
        )
        has_less_rna = max(self.reads(self.removed), default=0) > max(new_reads, default=0)
        return is_odd or has_less_rna or self._swaps_for_a_copy() or self._feigns_a_gain()

    def _feigns_a_gain(self) -> bool:
        """An intron that nobody else has would enter the history as a gain, so it must be sound.

        The search will use a short or weak one to step over a frameshift in the assembly.
        """
        novel = [intron for intron in self._unseen if not self.sharers(intron)]
        if not novel or self.restored_bits >= AMPLE_BITS:
            return False
        # If the given intron is novel too, and is only moved, the history gains nothing.
        is_new_event = (
            len(self.added) > len(self.removed)
            or self.after_fit.sharing <= self.before_fit.sharing - LEAST_SHARING_BITS
        )
        is_slight = is_new_event and self.bits < SURE_BITS
        return is_slight or self._has_short(novel) or self._has_weak_site(novel)

    def _has_short(self, introns: list[Span]) -> bool:
        return any(stop - start < self.locus.signals.lengths.shortest[0] for start, stop in introns)

    def _has_weak_site(self, introns: list[Span]) -> bool:
        """Among those that the given model does not use."""
        for end, motif in enumerate((DONOR, ACCEPTOR)):
            sites = {intron[end] for intron in introns} - {intron[end] for intron in self.removed}
            if (self.locus.signal_bits(motif, sorted(sites)) < SURE_SITE_BITS).any():
                return True
        return False

    def _swaps_for_a_copy(self) -> bool:
        """Two exons that both fit the same columns are duplicates. The family cannot choose."""
        dropped = ~np.isin(self.before.codons[:, 0], self.after.codons[:, 0])
        lost = self.before_fit.matches[dropped]
        is_conserved = lost.sum() >= max(SURE_RESTORED_BITS, CONSERVED_BITS * len(lost))
        return bool(is_conserved and self.restored_bits < lost.sum() and not self._rna_agrees(1))

    def _rna_agrees(self, least: int) -> bool:
        reads, given = self.reads(self.added), self.reads(list(self.locus.given.introns))
        usual = 0 if self.removed else statistics.median(given or [0])
        is_common = bool(reads) and min(reads) >= max(least, MINOR_ISOFORM * usual)
        return is_common and not any(self.reads(self.removed))

    def _has_support(self) -> bool:
        if self.protein_bits >= HARMLESS_BITS and self._rna_agrees(1):
            return True
        least, each = LEAST_BITS, DROPPED_BITS
        if self.moves_start or self.moves_end:
            least, each = LEAST_BITS_AT_ENDS, DROPPED_BITS_AT_ENDS
        if self.bits < least + each * (len(self.before) - len(self.after)):
            return False
        if self.protein_bits >= LEAST_PROTEIN_BITS and self.restored_bits >= LEAST_RESTORED_BITS:
            return True
        # One relative's intron may be its own error, which this row should not be bent to.
        witnesses = 1 if self.profile.relatives < SURE_RELATIVES else 2
        is_shared = any(self.sharers(intron) >= witnesses for intron in self.added)
        if is_shared and self.after_fit.sharing - self.before_fit.sharing >= LEAST_SHARING_BITS:
            return self.protein_bits >= HARMLESS_BITS
        # Only gaps are saved. Proteins do gain and lose residues, so that is no reason to move a
        # start or to claim a new intron; but beside an intron it points to a wrong splice site.
        return self.protein_bits >= LEAST_PROTEIN_BITS and 0 < len(self.removed) >= len(self.added)

    def _is_strong(self) -> bool:
        if self._rna_agrees(SURE_READS) and self.protein_bits >= LEAST_PROTEIN_BITS:
            return True
        if self.profile.relatives < SURE_RELATIVES:
            return False
        if self.bits >= SURE_BITS and self.restored_bits >= SURE_RESTORED_BITS:
            return True
        is_shared = bool(self.added) and all(self.sharers(intron) > 1 for intron in self.added)
        is_internal = not (self.moves_start or self.moves_end)
        least = min(self.bits, self.protein_bits)
        return is_shared and is_internal and least >= SURE_BITS_AT_SHARED_SITES

    @cached_property
    def _unseen(self) -> list[Span]:
        """The new introns that no RNA shows."""
        return [intron for intron in self.added if intron not in self.locus.reads]

    @cached_property
    def grave_doubt(self) -> str:
        """What keeps a change from being sure, whatever its score."""
        if any(self.reads(self.removed)):
            return "RNA supports the given intron too, so both may be isoforms"
        if self._has_short([intron for intron in self._unseen if not self.sharers(intron)]):
            return "a new intron is unusually short, and may only step over a frameshift"
        return ""

    @cached_property
    def slight_doubt(self) -> str:
        """What keeps it from being sure, unless it restores much of the protein."""
        if any("N" * ASSEMBLY_GAP in self.locus.dna.text(slice(*i)) for i in self._unseen):
            return "a gap in the assembly may hide an exon"
        if self.moves_start and not self.place.old and (self._unseen or not self.added):
            return "the given model may be a shorter isoform"
        return "a new splice site is weak" if self._has_weak_site(self._unseen) else ""

    @cached_property
    def kinds(self) -> tuple[Kind, ...]:
        old, new = self.before.exons, self.after.exons
        of_new = [[exon for exon in old if _overlap(exon, own)] for own in new]
        of_old = [[exon for exon in new if _overlap(exon, own)] for own in old]
        found = {
            Kind.START: self.moves_start,
            Kind.END: self.moves_end,
            Kind.MISSED_EXON: not all(of_new),
            Kind.FALSE_EXON: not all(of_old),
            Kind.MISSED_INTRON: any(len(exons) > 1 for exons in of_old),
            Kind.FALSE_INTRON: any(len(exons) > 1 for exons in of_new),
            Kind.SHIFTED_SITE: _has_shifted_site(old, new),
        }
        return tuple(kind for kind, holds in found.items() if holds) or (Kind.SHIFTED_SITE,)

    def reason(self) -> str:
        old, new = self.place
        where = (
            f"residues {old.start + 1:,}–{old.stop:,}" if len(old) > 1 else f"residue {old.stop:,}"
        )
        where = f"At {where}" if old else f"After {where}" if old.start else "Before residue 1"
        came = counted(len(new), "residue")
        effect = f"{came} in place of {len(old):,}" if old else f"{came} more"
        effect = effect if new else f"{counted(len(old), 'residue')} fewer"
        facts = [f"{where}, {', '.join(self.kinds)}: {effect}"]
        if abs(self.protein_bits) >= 1:
            how = "better" if self.protein_bits > 0 else "worse"
            facts.append(f"The protein fits the family {abs(self.protein_bits):,.0f} bits {how}")
        facts += [self._describe_added(intron) for intron in self.added]
        facts += [self._describe_removed(intron) for intron in self.removed]
        if doubt := self.grave_doubt or self.slight_doubt:
            facts.append(f"Note that {doubt}")
        return ". ".join(facts) + "."

    def _describe_added(self, intron: Span) -> str:
        sharers, reads = self.sharers(intron), self.locus.reads.get(intron)
        relatives = counted(self.profile.relatives, "relative")
        site = f"at a site of {sharers} of {relatives}" if sharers else "at a site of no relative"
        rna = f", in {counted(reads, 'RNA read')}" if reads else ""
        return f"New intron: {self._size_and_ends(intron)}, {site}{rna}"

    def _describe_removed(self, intron: Span) -> str:
        reads = counted(self.locus.reads.get(intron, 0), "RNA read")
        rna = f", in {reads}" if self.locus.reads else ""
        return f"Dropped intron: {self._size_and_ends(intron)}{rna}"

    def _size_and_ends(self, intron: Span) -> str:
        return f"{intron[1] - intron[0]:,} nt, {self.locus.dna.intron_ends(intron)}"


def _overlap(first: Span, second: Span) -> bool:
    return first[0] < second[1] and second[0] < first[1]


def _has_shifted_site(old: list[Span], new: list[Span]) -> bool:
    """Whether an intron lies between the same two exons in both, but not in the same place."""
    return any(
        _overlap(left, new_left)
        and _overlap(right, new_right)
        and (left[1], right[0]) != (new_left[1], new_right[0])
        for left, right in pairwise(old)
        for new_left, new_right in pairwise(new)
    )
