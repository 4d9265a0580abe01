"""Writes arguments into a call, laid out as those that it has."""

from collections.abc import Mapping
from functools import partial

import libcst as cst

from c1pvass_frontend.source import Edit
from c1pvass_lint.fixes.calls import Call
from c1pvass_lint.fixes.site import Site, Unfixable

_COMMA = cst.Comma(whitespace_after=cst.SimpleWhitespace(" "))


def giving(site: Site, call: Call, values: Mapping[str, str], by_keyword: bool) -> list[Edit]:
    """Give each parameter its value: in place of the argument that is there, or as a new one."""
    edits = [Edit(site.source.span(call.given[name]), values[name]) for name in values if name in call.given]
    added, position = [], len(call.node.args)
    positional_only = {each.arg for each in call.callee.args.posonlyargs}
    for name in (each for each in call.omitted if each in values):
        is_next = call.slots[position : position + 1] == (name,) and not call.node.keywords
        if is_next and (not by_keyword or name in positional_only):
            added.append(cst.Arg(cst.parse_expression(values[name])))
            position += 1
        elif name in positional_only:
            raise Unfixable
        else:
            tight = cst.AssignEqual(cst.SimpleWhitespace(""), cst.SimpleWhitespace(""))
            added.append(cst.Arg(cst.parse_expression(values[name]), cst.Name(name), tight))
    if added:
        edits.append(site.rewrite(call.node, cst.Call, partial(_extended, added=added)))
    return edits


def _extended(call: cst.Call, added: list[cst.Arg]) -> cst.Call:
    for argument in added:
        call = call.with_changes(args=[*call.args[:-1], *_last_two(call, argument)])
    return call


def _last_two(call: cst.Call, new: cst.Arg) -> list[cst.Arg]:
    """The last argument and a new one after it, laid out as the others are."""
    if not call.args:
        return [new]
    last = call.args[-1]
    if isinstance(last.value, cst.GeneratorExp) and not last.value.lpar:
        last = last.with_deep_changes(last.value, lpar=[cst.LeftParen()], rpar=[cst.RightParen()])
    before = call.whitespace_before_args
    if len(call.args) > 1:
        before = cst.ensure_type(call.args[-2].comma, cst.Comma).whitespace_after
    match before, last.comma:
        case cst.ParenthesizedWhitespace(last_line=indent), cst.Comma(
            whitespace_after=cst.ParenthesizedWhitespace() as ending
        ):
            closing = cst.Comma(whitespace_after=cst.ParenthesizedWhitespace(last_line=ending.last_line))
            return [last.with_deep_changes(ending, last_line=indent), new.with_changes(comma=closing)]
    return [
        last.with_changes(comma=_COMMA, whitespace_after_arg=cst.SimpleWhitespace("")),
        new.with_changes(comma=last.comma, whitespace_after_arg=last.whitespace_after_arg),
    ]
