from intronview.core.data.family import Family, Mask
from intronview.core.data.row import Row
from intronview.core.data.settings import Settings
from intronview.core.exports.cleaning import clean, excerpt
from intronview.core.exports.iqtree_jalview import jalview_features

ROWS = (
    Row("a/101-108", b"MKWCMKWC", (4,)),
    Row("b/1-4", b"--WCMK", (6,)),
    Row("b/21-26", b"MKW--KWC", (3,)),
    Row("c d", b"MKWCMKWC", (5,)),
)


def names_when_cut_to(*ranges):
    masks = (Mask(0, 8, False), *(Mask(start, stop, True) for start, stop in ranges))
    family = Family("f", ROWS, 8, masks=masks)
    return [row.name for row in clean(family, Settings(), blocks_only=True).family.rows]


def test_a_range_is_corrected_where_one_stretch_is_left_and_else_dropped():
    assert names_when_cut_to((2, 6)) == ["a/103-106", "b/1-4", "b/23-24", "c d"]
    assert names_when_cut_to((0, 3), (5, 7)) == ["a", "b", "b/21-25", "c d"]
    assert names_when_cut_to((0, 1), (2, 3), (5, 6)) == ["a", "b", "b_2", "c d"]
    assert excerpt(Family("f", ROWS, 8), [0], range(1, 3)).rows[0].name == "a/102-103"


def test_features_count_from_the_start_of_the_range_and_tell_namesakes_apart():
    lines = jalview_features(Family("f", ROWS, 8)).decode().splitlines()[3:]
    assert [line.split("\t")[1:5] for line in lines] == [
        ["a", "-1", "102", "102"],
        ["ID_NOT_SPECIFIED", "1", "2", "3"],
        ["ID_NOT_SPECIFIED", "2", "21", "22"],
        ["c_d", "-1", "2", "2"],
    ]
