import random

from intronview.core.align.audit import audit_refining, exact_pair_score
from intronview.core.align.realign import refine_family
from intronview.core.align.scoring import score_family
from intronview.core.data.family import Family
from intronview.core.data.settings import Scoring
from intronview.core.project.loading import load
from tests.support.families import random_family


def test_for_two_rows_alone_the_usual_score_is_exact():
    rng = random.Random(1)
    for _ in range(200):
        pair = random_family(rng, 2, rng.randint(1, 12), intron_share=0)
        assert exact_pair_score(*pair.rows, Scoring()) == score_family(pair).protein_score


def test_refining_is_called_into_doubt_only_where_it_scatters_residues(data, coronin):
    rows = load(data / "large" / "DHFR.a2m").project.families[0].rows
    before, warnings = [Family.from_rows("DHFR", rows[::30]), coronin], []
    audit_refining(before, list(map(refine_family, before)), Scoring(), warnings.append)
    (warning,) = warnings
    assert "DHFR" in warning and "coronin" not in warning
