"""Lower a cycle and its callers together."""

import ast
from collections.abc import Sequence
from functools import partial

from c1pvass_frontend import graphs
from c1pvass_frontend.calls.callers import callers_of
from c1pvass_frontend.calls.doubts import Account
from c1pvass_frontend.calls.exposure import is_caught
from c1pvass_frontend.calls.graph import MOST_LINES, CallGraph
from c1pvass_frontend.calls.letters import admits_text, makes_items
from c1pvass_frontend.calls.meanings import Function
from c1pvass_frontend.calls.results import decorated, decorators_of
from c1pvass_frontend.calls.summaries import Deed
from c1pvass_frontend.index.decorators import decorator_names, is_cached
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.lower.blocks import Blocks
from c1pvass_frontend.lower.bodies import Reading, exact_body
from c1pvass_frontend.lower.copies import propagate_copies
from c1pvass_frontend.lower.facts import facts_about
from c1pvass_frontend.lower.memos import share_memos
from c1pvass_frontend.lower.variables import Variables
from c1pvass_frontend.lower.writes import Writes
from c1pvass_frontend.program.expressions import Const, Variable
from c1pvass_frontend.program.instructions import Exit, Instruction
from c1pvass_frontend.program.program import Facts, Procedure, Program
from c1pvass_frontend.span import Span
from c1pvass_frontend.syntax import TooComplex


def lower_cycle(graph: CallGraph, cycle: Sequence[Scope], body_of: Reading = exact_body) -> Program:
    """Raises `TooComplex` for the cycle or one of its functions. A caller that is too deep is left out."""
    program, graph.accounts[cycle[0]] = _lower_together(graph, cycle, callers_of(graph, cycle), body_of)
    return program


def lower_function(graph: CallGraph, function: Scope, body_of: Reading = exact_body) -> Program:
    """One function or module, for the sake of its loops. Raises `TooComplex`.

    Callers have a say only in the arguments that a private function tests.
    """
    is_tested = any(each.arg in graph.usage(function).limited for each in function.parameters)
    callers = callers_of(graph, [function]) if function.is_private and is_tested else []
    return _lower_together(graph, [function], callers, body_of)[0]


def _lower_together(
    graph: CallGraph, cycle: Sequence[Scope], callers: Sequence[Scope], body_of: Reading
) -> tuple[Program, Account]:
    if sum(function.line_count for function in cycle) > MOST_LINES:
        raise TooComplex(f"its cycle of {len(cycle)} functions is longer than {MOST_LINES:,} lines")
    bodies = {function: body_of(function) for function in cycle}
    for caller in callers:
        try:
            bodies[caller] = body_of(caller)
        except TooComplex:
            continue
    variables = Variables(graph, cycle, list(bodies)[len(cycle) :], body_of)
    builders = [_lower(variables, function, body) for function, body in bodies.items()]
    writes = Writes(variables, {each for builder in builders for each in builder.code.flags()})
    resumable = graphs.reachable((each for builder in builders for each in builder.runs_later), graph.callees)
    facts = {variable: facts_about(variables, variable, writes, resumable) for variable in [*variables.all]}
    spoiling = writes.spoiling(facts, [each for builder in builders for each in builder.pauses])
    code: list[Instruction] = []
    inlined_at: dict[int, Span] = {}
    procedures = []
    for builder in builders:
        builder.code.settle_effects(writes.forgotten, spoiling)
        instructions, inlined = builder.code.finish(len(code))
        nodes = range(len(code), len(code) + len(instructions))
        procedures.append(_describe(builder, builder.function, nodes, builder.number < len(cycle)))
        private = _private(builder)
        new = partial(variables.new, owner=builder.number)
        instructions = propagate_copies(instructions, nodes.start, private)
        code += share_memos(dict(zip(nodes, instructions, strict=True)), private, new)
        inlined_at |= inlined
    program = Program(
        tuple(procedures),
        tuple(code),
        tuple(variables.all),
        {variable: facts.get(variable, Facts()) for variable in variables.all},
        is_caught(graph, cycle),
        any(Deed("consumes") in graph.summaries.of(function) for function in cycle),
        tuple(each for builder in builders for each in builder.side_calls),
        inlined_at,
        variables.splicing.is_abridged,
    )
    return program, variables.account


def _lower(variables: Variables, function: Scope, body: list[ast.stmt]) -> Blocks:
    builder = Blocks(variables, function)
    frame, span = builder.frame, heading(function)
    for parameter in function.parameters:
        variables.length(variables.named(function, parameter.arg))
    builder.start_put_back(span)
    builder.block(body)
    builder.assign(span, frame.result, Const(None))
    builder.code.place(frame.on_return)
    builder.code.add(Exit(span, is_normal=True), None)
    builder.code.place(frame.on_error)
    builder.code.add(Exit(span, is_normal=False), None)
    return builder


def _private(builder: Blocks) -> frozenset[Variable]:
    """The procedure's own variables that no nested function assigns. Its `error` is set by any failure."""
    variables = builder.variables
    own = [each for each in variables.owned[builder.number] if each is not builder.error]
    return frozenset(each for each in own if variables.is_private(each))


def heading(function: Scope) -> Span:
    """The first line of a definition."""
    source, node = function.module.source, function.node
    if isinstance(node, ast.Module):
        return Span(source.path, 1, 1, 1, 1)
    span = source.span(node)
    return span._replace(end_line=span.line, end_column=len(source.lines[span.line - 1]) + 1)


def _describe(builder: Blocks, function: Scope, nodes: range, in_cycle: bool) -> Procedure:
    variables, graph = builder.variables, builder.graph
    parameters = [variables.named(function, parameter.arg) for parameter in function.parameters]
    parameters += [variables.parameter(function, name) for name in variables.signature(function).adopted]
    lengths = [length for parameter in parameters if (length := variables.length(parameter))]
    callers = {site.caller for site in graph.calls_of(function)}
    is_closed = (
        function.is_private
        and function.module is graph.home
        and function not in variables.apart
        and callers <= variables.numbers.keys()
        and _is_started(graph, function)
        and not variables.escapes(function)
    )
    return Procedure(
        builder.number,
        function.title,
        function.qualified_name,
        heading(function),
        nodes,
        (*parameters, *lengths),
        builder.frame.result,
        builder.error,
        in_cycle=in_cycle,
        is_public=_is_public(graph, function),
        is_open=not is_closed,
        is_method=function.is_method,
        is_wrapper=function.is_copy,
        admits_text=admits_text(function),
        meets_made_items=makes_items(function.module),
        is_cached=is_cached(function) or "cache" in " ".join(map(ast.unparse, decorators_of(function))),
        is_overridable=_is_overridable(function),
        adopted=tuple(each for each in parameters if each in variables.adopted),
    )


def _is_public(graph: CallGraph, function: Scope) -> bool:
    """Whether it is what callers in other files get by some name."""
    written = function.wraps or function
    return not written.is_private and Function(function) in decorated(graph.names, written)


def _is_started(graph: CallGraph, function: Scope) -> bool:
    """Whether any code that others can run leads to the function. If none does, its callers are elsewhere."""
    above = graphs.reachable([function], lambda scope: [site.caller for site in graph.calls_of(scope)])
    return any(
        not scope.is_private or (not graph.calls_of(scope) and scope is not function) for scope in above
    )


def _is_overridable(function: Scope) -> bool:
    cls = function.cls
    if cls is None or not isinstance(cls.node, ast.ClassDef):
        return False
    written = [ast.unparse(each) for each in (*cls.node.bases, *cls.node.keywords)]
    return any("ABC" in base or "Protocol" in base for base in written) or any(
        "abc.abstractmethod" in decorator_names(method) for method in cls.children
    )
