"""A counter program as text, for tests and for debugging."""

from c1pvass_frontend.program.expressions import (
    Binary,
    Catches,
    Compare,
    Const,
    Expr,
    Opaque,
    TypeTest,
    Variable,
    in_order,
)
from c1pvass_frontend.program.instructions import (
    Assign,
    Branch,
    Call,
    Effect,
    Exit,
    Instruction,
    Loop,
    Mark,
    Repeat,
)
from c1pvass_frontend.program.program import Program


def show_program(program: Program) -> str:
    lines = []
    for procedure in program.procedures:
        lines.append(f"{procedure.qualified_name}({', '.join(map(str, procedure.parameters))}):")
        for node in procedure.nodes:
            instruction = program.code[node]
            following = getattr(instruction, "next", node + 1)
            jump = "" if following == node + 1 else f"; goto {following}"
            lines.append(f"{node:>3}  {_instruction(program, instruction)}{jump}")
    return "\n".join(lines)


def _instruction(program: Program, instruction: Instruction) -> str:
    match instruction:
        case Assign(target=target, value=value):
            return f"{target} = {show(value)}"
        case Branch(condition=condition, yes=yes, no=no):
            return f"if {show(condition)} then {yes} else {no}"
        case Effect(kind=kind, on_error=on_error):
            return f"{kind} else {on_error}"
        case Call(callee=callee, arguments=arguments, result=result, on_error=on_error):
            passed = ", ".join(f"{each.parameter}={show(each.value)}" for each in arguments)
            return f"{result} = {program.procedures[callee]}({passed}) else {on_error}"
        case Loop(kind=loop):
            return loop
        case Repeat():
            return "repeat"
        case Mark(role=role):
            return f"mark {role}"
        case Exit(is_normal=is_normal):
            return "return" if is_normal else "unwind"


def show(expression: Expr, nested: bool = False) -> str:
    match expression:
        case Variable(name=name):
            return name
        case Const(value=value):
            return repr(value)
        case Opaque(reads=reads):
            return f"?({', '.join(map(str, in_order(reads)))})" if reads else "?"
        case Binary(symbol=symbol, left=left, right=right) | Compare(symbol=symbol, left=left, right=right):
            text = f"{show(left, nested=True)} {symbol} {show(right, nested=True)}"
            return f"({text})" if nested else text
        case TypeTest(operand=operand, of_integer=of_integer):
            return f"isinstance({show(operand)}, {'int' if of_integer else '...'})"
        case Catches(names=names):
            return f"caught by {', '.join(sorted(names))}"
