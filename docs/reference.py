"""Writes the reference in api.md from the docstrings: `python -m docs.reference`."""

import inspect
import re
from pathlib import Path

from intronview.core import api

PAGE = Path(__file__).with_name("api.md")
HEADING = "\n## Reference\n"
GENERATED = (
    "<!-- Generated from the docstrings, and so left alone by the formatter. -->\n<!-- fmt:off -->"
)


def topics():
    """The names of `api.__all__`, under the comments that group them there."""
    groups = re.findall(r'    # (.+)\n((?:    ".+",\n)+)', inspect.getsource(api))
    return {title: re.findall(r"\w+", names) for title, names in groups}


def signature(name):
    """With the defaults that a reader can use, and without the types."""
    shown = []
    for parameter in inspect.signature(getattr(api, name)).parameters.values():
        default = parameter.default
        if default is parameter.empty:
            shown.append(parameter.name)
        elif not parameter.name.startswith("_"):
            is_plain = isinstance(default, str | float | int | tuple | None)
            shown.append(f"{parameter.name}={repr(default) if is_plain else '…'}")
    return f"{name}({', '.join(shown)})"


def as_markdown(paragraph):
    if paragraph.startswith(">>>"):
        return f"```pycon\n{paragraph}\n```"
    if paragraph.startswith(("Args:", "Attributes:")):
        items = re.sub(r"\n {8}", " ", paragraph).splitlines()[1:]
        return "\n".join(re.sub(r"^ +([\w, ]+?):", r"- `\1`:", item) for item in items)
    return paragraph


def entry(name):
    paragraphs = inspect.getdoc(getattr(api, name)).split("\n\n")
    return "\n\n".join([f"#### {name}", f"`{signature(name)}`", *map(as_markdown, paragraphs)])


def page():
    introduction = PAGE.read_text("utf-8").partition(HEADING)[0]
    parts = [f"{GENERATED}\n\n| For | Names |\n|---|---|"]
    for title, names in topics().items():
        parts[0] += f"\n| {title} | {', '.join(f'[{name}](#{name.lower()})' for name in names)} |"
        parts += [f"### {title}", *map(entry, names)]
    return f"{introduction}{HEADING}\n" + "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
