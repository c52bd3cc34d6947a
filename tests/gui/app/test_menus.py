import re
from collections import Counter
from pathlib import Path

import pytest

from intronview.gui.app.actions import ACTIONS
from intronview.gui.app.menu_layout import MENUS, SUBMENUS, keys_in
from intronview.gui.toolkit.mnemonics import plain, with_unique_mnemonics

ROOT = Path(__file__).parents[3]
OLD_STYLE = re.compile(r"\b(?:File|Edit|View|Check|Mend|Trees|Export|Help) (?:>|→) [A-Z]")


def paths(title, layout):
    for keys in layout:
        for key in keys:
            path = f"{title} › {ACTIONS[key].title if key in ACTIONS else plain(key)}"
            yield path
            yield from paths(path, SUBMENUS.get(key, ()))


PATHS = [path for title, layout in MENUS.items() for path in paths(plain(title), layout)]


def wrong_paths(text):
    """Each arrow must lie within a path that exists. Lines and string literals may break one."""
    text = " ".join(re.sub(r'"\s*\n\s*f?"', "", text).split())
    found = (re.finditer(rf"\b{re.escape(path)}\b", text) for path in PATHS if path in text)
    right = {at for matches in found for match in matches for at in range(*match.span())}
    arrows = [m.start() for m in re.finditer(" › ", text) if m.start() not in right]
    arrows += [match.start() for match in OLD_STYLE.finditer(text)]
    return [text[max(at - 15, 0) : at + 35] for at in arrows]


def test_every_menu_path_in_the_messages_and_the_manual_exists():
    patterns = "intronview/**/*.py", "docs/*.md", "README.md", "resources/*.html"
    texts = {path: path.read_text("utf-8") for each in patterns for path in ROOT.glob(each)}
    assert sum(" › " in text for text in texts.values()) > 5
    wrong = {path.name: found for path, text in texts.items() if (found := wrong_paths(text))}
    assert wrong == {}


@pytest.mark.parametrize(
    "text", ["Build › Choose orthologs", "Mend › Choose", "Mend › Gaps › Undo", "File > Save"]
)
def test_a_wrong_path_is_noticed(text):
    assert wrong_paths(text) and not wrong_paths("use **Mend › Gaps ›\nInsert a gap**.")


def test_every_action_has_one_place_and_no_keys_collide():
    places = Counter(key for layout in MENUS.values() for key in keys_in(layout))
    assert places == Counter(list(ACTIONS))
    keys = [key for action in ACTIONS.values() for key in action.shortcut.split("; ") if key]
    assert len(keys) == len(set(keys))
    titles = [action.title for action in ACTIONS.values()]
    assert len(titles) == len(set(titles))


def test_every_item_has_a_letter_of_its_own_and_every_menu_fits_a_small_screen(empty):
    menus, seen = [empty.window.menuBar()], set()
    for menu in menus:
        items = [item for item in menu.actions() if not item.isSeparator()]
        letters = [item.text().partition("&")[2][:1].lower() for item in items]
        assert all(letters) and len(letters) == len(set(letters)), letters
        assert menu.sizeHint().height() < 700
        menus += [item.menu() for item in items if item.menu()]
        seen.update(items)
    assert set(empty.window.menus.actions.values()) <= seen


def test_a_letter_is_given_up_to_a_text_that_has_no_other():
    texts = ["&Save as", "&Save", "ab", "b&a", "&b"]
    assert with_unique_mnemonics(texts[:2]) == ["Save &as", "&Save"]
    assert with_unique_mnemonics(["&ab", "aaaa"]) == ["a&b", "&aaaa"]
    assert with_unique_mnemonics(texts[2:]) == ["ab", "b&a", "&b"]
