import gzip

import pytest

from intronview.core.base.errors import InputError
from intronview.core.formats.junctions import read_junctions

STAR = (
    "c1\t101\t200\t1\t1\t0\t7\t3\t40\nc1\t301\t350\t2\t2\t0\t2\t0\t9\nc1\t5\t60\t1\t1\t1\t0\t4\t9\n"
)
FORMS = {
    "star": STAR,
    "spaces and crlf": STAR.replace("\t", "  ").replace("\n", "\r\n"),
    "with a heading": "chrom\tstart\tend\tstrand\tmotif\tknown\tunique\tmulti\toverhang\n" + STAR,
    "gzip": gzip.compress(STAR.encode()),
    "through R": STAR.replace("c1", '"c1"').replace("200", "2e+02"),
    "utf-16": STAR.encode("utf-16"),
    "bed12": "track name=junctions\n"
    "c1\t80\t230\tJ1\t7\t+\t80\t230\t255,0,0\t2\t20,30\t0,120\n"
    "c1\t290\t360\tJ2\t2\t-\t290\t360\t0\t2\t10,10,\t0,60,\n",
    "bed6": "c1\t100\t200\tJ1\t7\t+\nc1\t300\t350\tJ2\t2\t-\n",
    "hints": "# made by bam2hints\n"
    "c1\tb2h\tintron\t101\t200\t0\t+\t.\tmult=6;pri=4;src=E\n"
    "c1\tb2h\tintron\t101\t200\t0\t.\t.\tpri=4;src=E\n"
    "c1\tb2h\texonpart\t1\t90\t0\t+\t.\tsrc=E\n"
    "c1\tProtHint\tintron\t401\t500\t9\t+\t.\tsrc=P;mult=9\n"
    "c1\tb2h\tintron\t301\t350\t2\t-\t.\tmult=2;src=E\n",
}


def read(tmp_path, content, copies=1):
    path = tmp_path / "junctions"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_junctions([path] * copies)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_introns(tmp_path, form):
    junctions = read(tmp_path, FORMS[form])
    assert junctions.within("c1", 0, 1000, 1) == {(100, 200): 7}
    assert junctions.within("c1", 0, 1000, -1).pop((300, 350)) == 2


def test_only_whole_introns_are_within_a_stretch(tmp_path):
    junctions = read(tmp_path, STAR, copies=2)
    assert junctions.within("c1", 100, 200, 1) == {(100, 200): 14}
    assert junctions.within("c1", 101, 999, 1) == junctions.within("c1", 0, 199, 1) == {}
    assert junctions.covers("c1") and not junctions.covers("c2")


def test_a_spliced_read_gives_each_of_its_introns(tmp_path):
    junctions = read(tmp_path, "c1\t0\t300\tr\t1\t+\t0\t300\t0\t3\t10,10,10\t0,100,290\n")
    assert junctions.within("c1", 0, 300, 1) == {(10, 100): 1, (110, 290): 1}


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ("", "no splice junctions"),
        (STAR + "c1\t9\n", "line 4: this is no splice junction"),
        ("c1\t200\t101\t1\t1\t0\t7\t3\t40\n", "line 1"),
        (">c1\nACGT\n", "line 2"),
    ],
)
def test_other_files_are_refused(tmp_path, content, problem):
    with pytest.raises(InputError, match=problem):
        read(tmp_path, content)


def test_real_hints(data):
    junctions = read_junctions([data / "annotation" / "braker_arabidopsis" / "RNAseq.hints"])
    assert len(junctions) == 1029
    assert junctions.within("X1", 7000, 9300, 1) == {(7098, 9179): 9}
