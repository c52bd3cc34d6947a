import pytest

from intronview.core.base.errors import InputError
from intronview.core.formats.error_rates import read_error_rates

SPECIES = ["Homo_sapiens", "phin", "phpa"]


@pytest.fixture
def read(tmp_path):
    def read(content, species=SPECIES, warn=print):
        path = tmp_path / "rates.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_error_rates(path, species, warn)

    return read


@pytest.mark.parametrize(
    "content",
    [
        "Homo_sapiens 0.005 0.02\nphin 0 0.1",
        "# rates\r\n\r\nHomo sapiens\t5e-3\t.02\t\r\nPHIN\t0\t0.1  # a guess\r\n#phpa\t0\t0\r\n",
        "Rates of 2024\nspecies;false;missed\nHomo sapiens;0,005;0,02\n;;\nphin;0;0,1\n",
        "Homo sapiens 0,005 0,02\nphin 0,0 0,1\n",
        "Homo sapiens, 0.005, 0.02\nphin, 0, 0.1\n",
        'species,false,missed,source\n"Homo sapiens","0,005",0.02,RNA-seq\nphin,0,0.1,\n',
        "Homo_sapiens 0.5% 2 %\nphin 0% 10%\n",
        "species\tfalse (%)\tmissed (%)\nHomo_sapiens\t0.5\t2\nphin\t0\t10\n",
        "species missed false\nHomo_sapiens 0.02 0.005\nphin 0.1 0\n",
        "missed,false,species\n0.02,0.005,Homo_sapiens\n0.1,0,phin\n",
        "#species,false negatives,false positives\nHomo_sapiens,0.02,0.005\nphin,0.1,0\n",
        '"","species","false","missed"\n"1","Homo_sapiens",0.005,0.02\n"2","phin",0,0.1\n',
        "Homo_sapiens\t0.005\t0.02\nphin\t0\t0.1\n".encode("utf-16"),
    ],
)
def test_rates_are_read_as_people_save_them(read, content):
    assert read(content) == (("Homo_sapiens", 0.005, 0.02), ("phin", 0, 0.1))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no error rates"),
        ("phin 0.1\nphpa 0 0", "line 1: 'phin 0.1' is not a species with two rates"),
        ("phin\nphpa 0 0", "line 1: phin has no rates"),
        ("phin NA NA\nphpa 0 0", "line 1: phin has no rates"),
        ("phpa 0 0\nphin\t\t0.1", "line 2"),
        ("phin\t0.1\t0.1\t0.1", "line 1"),
        ("phin 0.1 0.1 0.1", "line 1"),
        ("phin 2 5", "line 1: the rate of false introns cannot be 2.0"),
        ("phin 0.6 0.4", "add up to 1"),
        ("phin 0 0\nphin 0 0.1", "line 2: phin has other rates"),
        ("phinn 0 0.1\nphpa 0 0", "no species called phinn"),
    ],
)
def test_what_is_doubtful_is_refused(read, content, words):
    with pytest.raises(InputError, match=words) as caught:
        read(content)
    assert caught.value.source.endswith("rates.txt") and caught.value.remedy


def test_species_beyond_the_study_are_left_out_with_a_word(read):
    warnings = []
    assert read("phin 0 0.1\nyeast 0 0", ["phin"], warnings.append) == (("phin", 0, 0.1),)
    assert "yeast" in warnings[0]
