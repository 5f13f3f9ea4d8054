"""The manual and the messages use common words, and "run" in one sense: English is a second language to many."""

import ast
import re

import pytest

from tests.helpers import ROOT

RARE = r"dear(er|est|ly)?|mend(s|ed|ing)?|slip(s|ped)?|hand(s|ed|ing)? (\w+ )?round|worths?"
# A run is one solve in a study. These are the ways in which the word crept in for plants, hours and commands.
OTHER_RUNS = (
    r"running costs?|runs? of hours|(to|can|cannot|never|may|will|and|then|is|are|it) runs?|(?<=[.:] )run(?= +[`e])"
)
UNWANTED = re.compile(rf"(?<![\w-])({RARE}|{OTHER_RUNS})(?![\w-])", re.IGNORECASE)
RELEASED_NAMES = {"worth", "Dear gas"}
FOR_DEVELOPERS = {"development.md", "performance.md"}


def prose(path):
    """Without code, where released names may stand."""
    return re.sub(r"```.*?```|`.*?`", "`", path.read_text(encoding="utf-8"), flags=re.DOTALL)


def texts(path):
    """Every string but the docstrings. Those of commands are their help."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr) and path.parent.name != "cli"}
    strings = [node.value for node in nodes if isinstance(node, ast.Constant) and node not in docstrings]
    return [text for text in strings if isinstance(text, str) and text not in RELEASED_NAMES]


def test_the_manual():
    pages = [ROOT / "README.md", ROOT / "examples" / "README.md", *(ROOT / "docs").glob("*.md")]
    pages.remove(ROOT / "docs" / "reference.md")  # It is made of the schema's texts, which are among the messages.
    found = [(page.name, word[0]) for page in pages for word in UNWANTED.finditer(prose(page))]
    assert [(name, word) for name, word in found if name not in FOR_DEVELOPERS or "run" not in word] == []


def test_the_messages():
    strings = [(path.name, text) for path in (ROOT / "esm_xl").rglob("*.py") for text in texts(path)]
    assert len(strings) > 1000
    assert [(name, text) for name, text in strings if UNWANTED.search(text)] == []


@pytest.mark.parametrize("text", ["Mend it", "a dearer plan", "to hand round", "free to run", "Saved. Run esm-xl"])
def test_such_words_are_found(text):
    assert UNWANTED.search(text)
