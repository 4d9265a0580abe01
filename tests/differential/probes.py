"""Compile a program with probes that report each call, each decision and each round of a loop.

    def f(n):                       def f(n):
        if n > 0:                       with _probe.enter(1):
            f(n - 1)                        if _probe.decide(..., _probe.atom(..., n > 0)):
                                                f(n - 1)

Probes are used rather than `sys.settrace`, whose events differ between versions of Python.
"""

import ast
from typing import NamedTuple

from tests.differential.files import split

PROBE = "_probe"


class Probed(NamedTuple):
    modules: dict[str, object]
    """The code of each."""
    tree: ast.Module
    """The program without probes."""
    globals: tuple[str, ...]
    """The globals that functions write."""
    attributes: tuple[tuple[str, str], ...]
    """The plain attributes that are stored to, as in `("self", "depth")`."""


def place_of(node):
    """A node's line and column, both from 1."""
    return node.lineno, node.col_offset + 1


def compile_with_probes(source):
    tree = ast.parse(source)
    nodes = list(ast.walk(tree))
    names = {name for node in nodes if isinstance(node, ast.Global) for name in node.names}
    methods = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    attributes = {
        (node.value.id, node.attr)
        for node in nodes
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
        if isinstance(node.value, ast.Name) and node.attr not in methods
    }
    modules = {name: _compiled(text) for name, text in split(source).items()}
    return Probed(modules, tree, tuple(sorted(names)), tuple(sorted(attributes)))


def _compiled(text):
    probed = ast.fix_missing_locations(_Prober().visit(ast.parse(text)))
    return compile(probed, "<generated>", "exec", optimize=0)


def _probe(method, *arguments):
    function = ast.Attribute(ast.Name(PROBE, ast.Load()), method, ast.Load())
    return ast.Call(
        function, [each if isinstance(each, ast.AST) else ast.Constant(each) for each in arguments], []
    )


def _with_atoms(test):
    """Report the outcome of each comparison or plain value that a condition is made of."""
    match test:
        case ast.BoolOp():
            test.values = [_with_atoms(each) for each in test.values]
        case ast.UnaryOp(op=ast.Not()):
            test.operand = _with_atoms(test.operand)
        case ast.Compare(ops=[ast.NotEq()]):
            return ast.copy_location(_probe("atom", place_of(test), test, True), test)
        case (
            ast.Name()
            | ast.Attribute()
            | ast.Compare(ops=[ast.Eq() | ast.Lt() | ast.LtE() | ast.Gt() | ast.GtE()])
        ):
            return ast.copy_location(_probe("atom", place_of(test), test, False), test)
    return test


class _Prober(ast.NodeTransformer):
    def __init__(self):
        self._ranged = set()
        """The parameters in sight that have a declared range."""

    def _function(self, node):
        outer = self._ranged
        ranged = {each.arg for each in node.args.args if isinstance(each.annotation, ast.Subscript)}
        self._ranged = outer | ranged
        self.generic_visit(node)
        self._ranged = outer
        declarations = [each for each in node.body if isinstance(each, ast.Global | ast.Nonlocal)]
        rest = [each for each in node.body if each not in declarations] or [ast.Pass()]
        node.body = [*declarations, ast.With([ast.withitem(_probe("enter", node.lineno))], rest)]
        return node

    def visit_Lambda(self, node):
        self.generic_visit(node)
        node.body = _probe("leave", _probe("enter", node.lineno), node.body)
        return node

    def _decision(self, node):
        test = node.test
        span = (*place_of(test), test.end_lineno, test.end_col_offset + 1)
        self.generic_visit(node)
        node.test = _probe("decide", span, _with_atoms(node.test))
        return node

    def _stores(self, node):
        """Statements that report what `node` has assigned to parameters with a declared range."""
        names = (each for each in ast.walk(node) if isinstance(each, ast.Name) and each.id in self._ranged)
        stored = [each.id for each in names if isinstance(each.ctx, ast.Store)]
        return [ast.Expr(_probe("assigned", name, ast.Name(name, ast.Load()))) for name in stored]

    def _assignment(self, node):
        return [self.generic_visit(node), *self._stores(node)]

    def _loop(self, node):
        self.generic_visit(node)
        node.body[:0] = [ast.Expr(_probe("tick")), *self._stores(node.target)]
        return node

    def visit_While(self, node):
        self._decision(node)
        node.body.insert(0, ast.Expr(_probe("go_round", node.lineno)))
        return [ast.Expr(_probe("begin_loop", node.lineno)), node]

    def visit_comprehension(self, node):
        self.generic_visit(node)
        node.ifs.insert(0, _probe("tick"))
        return node

    def visit_Match(self, node):
        """A case that is added after each, and never matches, reports that the one before did not."""
        self.generic_visit(node)
        cases = []
        for case in node.cases:
            pattern = case.pattern
            span = (*place_of(pattern), pattern.end_lineno, pattern.end_col_offset + 1)
            case.body.insert(0, ast.Expr(_probe("decide", span, True)))
            cases.append(case)
            if case.guard or not (isinstance(pattern, ast.MatchAs) and pattern.pattern is None):
                cases.append(ast.match_case(ast.MatchAs(), _probe("decide", span, False), [ast.Pass()]))
        node.cases = cases
        return node

    visit_FunctionDef = visit_AsyncFunctionDef = _function
    visit_If = visit_IfExp = visit_Assert = _decision
    visit_For = visit_AsyncFor = _loop
    visit_Assign = visit_AugAssign = _assignment
