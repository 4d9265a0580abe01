"""Walks whose way down leads through helpers and other classes. Each has a twin that does not end."""

from textwrap import dedent

import pytest

from c1pvass_frontend.source import read_source
from c1pvass_lint.analysis import analyse
from c1pvass_lint.options import Options
from c1pvass_lint.rules import DEFAULT_CODES

TREE = """
    class Tree:
        def size(self):
            return 1 + sum(child.size() for child in self.children)
"""

WALKS = {
    "an accessor": (
        """
        def size(node): return 1 + sum(size(each) for each in kids(node))
        def kids(node): return [each for each in (node.left, HOLE) if each]
        """,
        "node.right",
        "node",
    ),
    "a generator": (
        """
        class Tree:
            def size(self): return 1 + sum(child.size() for child in self.parts())
            def parts(self):
                yield from self.body
                yield HOLE
        """,
        "self.last",
        "Tree()",
    ),
    "an accessor of another file": (
        """
        def size(node): return 1 + sum(size(each) for each in node.parts())
        class Tree:
            def parts(self): return self.body
        ---
        class Other:
            def parts(self): return [HOLE]
        """,
        "self.inner",
        "self",
    ),
    "a list that is filled": (
        """
        def size(node):
            kids = list(node.body)
            if node.last:
                kids.append(HOLE)
            return 1 + sum([size(each) for each in reversed(kids)])
        """,
        "node.last",
        "node.again()",
    ),
    "a link that may be missing": (
        """
        def size(node):
            if HOLE:
                return 0
            return size(after(node))
        def after(node):
            if node and node.next:
                return node.next
        """,
        "node is None",
        "node == 'end'",
    ),
    "a helper that gets the pairs": (
        """
        def size(table): return isinstance(table, dict) and total(table.items())
        def total(pairs): return sum(size(HOLE) for key, value in pairs)
        """,
        "value",
        "dict(pairs)",
    ),
    "a namesake in another file": (
        TREE
        + """
    ---
    class Box:
        def size(self): return HOLE.size()
    """,
        "self.content",
        "DEFAULT",
    ),
    "a namesake that makes a part": (
        TREE
        + """
    ---
    class Box:
        def size(self):
            HOLE = self.fresh()
            return self.content.size()
    """,
        "self.note",
        "self.content",
    ),
    "a special method": (
        """
        def show(node): return [show(each) for each in node.kids] + [f"{node.label}"]
        ---
        from package.first import show
        class Label:
            def __str__(self): return "*" * len(show(HOLE))
        """,
        "self.target",
        "ROOT",
    ),
    "an override that hands the node back": (
        """
        class Walker:
            def visit(self, node): return self.enter(node)
            def enter(self, node): return [self.visit(each) for each in node.kids]
        ---
        from package.first import Walker
        class Loud(Walker):
            def enter(self, node): return HOLE(node)
        """,
        "super().enter",
        "self.visit",
    ),
    "the standard visitor": (
        """
        import ast
        class Names(ast.NodeVisitor):
            def visit_Name(self, node): HOLE(node)
            def visit_Call(self, node): self.visit(node.func)
        """,
        "self.generic_visit",
        "self.visit",
    ),
    "a dispatcher": (
        """
        from functools import singledispatch
        @singledispatch
        def freeze(value): return value
        @freeze.register(list)
        def _(value): return tuple(freeze(HOLE) for each in value)
        """,
        "each",
        "[each]",
    ),
}


def endings(tmp_path, text):
    """Of the first file. A line of dashes starts the second."""
    package = tmp_path / "package"
    package.mkdir(exist_ok=True)
    for name, part in zip(("__init__", "first", "second"), ["", *dedent(text).split("---")], strict=False):
        (package / f"{name}.py").write_text(part)
    analysis = analyse(read_source(package / "first.py"), Options(DEFAULT_CODES, verdicts=True))
    assert analysis.errors == ()
    return {each.ends for each in analysis.verdicts}


@pytest.mark.parametrize("name", WALKS)
def test_only_the_walk_that_goes_down_is_proved(tmp_path, name):
    text, smaller, other = WALKS[name]
    assert endings(tmp_path, text.replace("HOLE", smaller)) == {"data"}
    assert endings(tmp_path, text.replace("HOLE", other)) in ({"unknown"}, {"never"}, {"outside"})
