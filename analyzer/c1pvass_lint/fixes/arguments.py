"""Pass on the counter, the limit or the visited set that a call leaves out."""

import ast
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, product

from c1pvass_lint.findings import Fix
from c1pvass_lint.fixes.calls import Call, calls_in, parameters
from c1pvass_lint.fixes.passing import giving
from c1pvass_lint.fixes.site import FUNCTIONS, Site, Unfixable, names_in
from c1pvass_lint.fixes.values import Gap, for_count, for_visited

_MOST_AT_ONCE = 2
"""A counter and its limit."""
_FRESH = ("set()", "frozenset()", "list()", "dict()", "[]", "{}", "()", "None")


def propose_count(site: Site) -> Iterator[list[Fix]]:
    call, others = _blamed(site)
    return _rounds(site, call, others, call.omitted, for_count)


def propose_visited(site: Site) -> Iterator[list[Fix]]:
    call, others = _blamed(site)
    fresh = [name for name, value in call.given.items() if ast.unparse(value) in _FRESH]
    return _rounds(site, call, others, [*fresh, *call.omitted], for_visited)


def _blamed(site: Site) -> tuple[Call, list[Call]]:
    node, calls = site.at_finding(ast.Call), calls_in(site)
    for call in calls:
        if call.node is node:
            return call, [each for each in calls if each is not call]
    raise Unfixable


def _rounds(
    site: Site, call: Call, others: list[Call], lacking: list[str], values_for: Callable[[Gap], list[str]]
) -> Iterator[list[Fix]]:
    """Smaller repairs first: one argument before two, and this call before all that are like it.

    One finding may stand for both calls in `count(node.left) + count(node.right)`.
    """
    tested, earlier = _tested(site), list(site.statements_before(call.node))
    relevant = [name for name in lacking if name in tested] or lacking
    suspects = [name for name in relevant if _sees(site, call, name)]
    choices = {name: values_for(Gap(call, name, others, tested, earlier)) for name in suspects}
    siblings = call.siblings(others)
    for everywhere, size in product((False, True), range(1, _MOST_AT_ONCE + 1)):
        fixes = []
        for names in combinations(suspects, size):
            alike = [each for each in siblings if everywhere and _lacks_the_same(site, each, call, names)]
            by_keyword = any(each.arg in names for sibling in siblings for each in sibling.node.keywords)
            for values in product(*(choices[name] for name in names)):
                fixes.append(_fix(site, [call, *alike], dict(zip(names, values, strict=True)), by_keyword))
        yield fixes


def _fix(site: Site, calls: list[Call], values: Mapping[str, str], by_keyword: bool) -> Fix:
    edits = (edit for call in calls for edit in giving(site, call, values, by_keyword))
    return Fix(f"Pass {' and '.join(values.values())} to {calls[0].callee.name}()", tuple(edits))


def _lacks_the_same(site: Site, other: Call, call: Call, names: Sequence[str]) -> bool:
    def argument(each: Call, name: str) -> str | bool:
        return ast.unparse(each.given[name]) if name in each.given else name in each.omitted

    return all(argument(other, name) == argument(call, name) and _sees(site, other, name) for name in names)


def _tested(site: Site) -> set[str]:
    """The names at the finding's notes. A note on a call is about another way round, not about the test."""
    nodes = (node for note in site.finding.related for node in site.around(ast.expr, note.span)[:1])
    return {name for node in nodes if not isinstance(node, ast.Call) for name in names_in(node)}


def _sees(site: Site, call: Call, name: str) -> bool:
    """Whether the name, where the call stands, is a parameter of a function around it."""
    for scope in site.ancestors(call.node):
        if isinstance(scope, (*FUNCTIONS, ast.Lambda)) and name in parameters(scope):
            return not isinstance(scope, ast.Lambda)
        if any(name in names_in(each.target) for each in getattr(scope, "generators", ())):
            return False
    return False
