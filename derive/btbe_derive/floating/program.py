"""Straight-line Python from floating-point code, with each shared subexpression computed once."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from btbe_derive.algebra.symbols import TIMES, gap, t, y
from btbe_derive.floating import primitives as fp

_WIDTH = 72  # a subexpression longer than this gets a line of its own
_SUM, _PRODUCT, _ATOM = range(3)


@dataclass(frozen=True)
class Program:
    lines: tuple[str, ...]
    results: tuple[str, ...]


def in_order(roots: Sequence[sp.Expr]) -> list[sp.Expr]:
    """Each distinct operation once, after its operands."""
    seen: dict[sp.Expr, None] = {}

    def visit(node: sp.Expr) -> None:
        if node.args and node not in seen:
            for part in node.args:
                visit(part)
            seen[node] = None

    for root in roots:
        visit(root)
    return list(seen)


def write_program(
    roots: Sequence[sp.Expr], names: Mapping[sp.Expr, str], given: Sequence[sp.Symbol] = TIMES
) -> Program:
    """`names` are for the subexpressions that have one in the spec. Of y and the gap, only one need be `given`."""
    if gap in given:
        roots = [root.xreplace({y - t: gap}) for root in roots]
    nodes = in_order(roots)
    uses = Counter([*roots, *(part for node in nodes for part in node.args)])
    printer, counts = _Printer(), Counter[str]()
    lines = [line for time, line in ((gap, "gap = y - t"), (y, "y = t + gap")) if time in uses and time not in given]
    taken = {part.name for node in nodes for part in node.args if part.is_Symbol}
    for node in nodes:
        text, _ = printer.known[node] = printer.operation(node)
        cheap = node.is_Pow or (node.is_Mul and all(printer.is_name(part) for part in node.args) and len(text) < 20)
        if node in names or (uses[node] > 1 and not cheap) or (len(text) > _WIDTH and node not in roots):
            name = names.get(node) or _name(node, counts)
            while name in taken:
                name += "_"
            taken.add(name)
            lines.append(f"{name} = {text}")
            printer.known[node] = name, _ATOM
    return Program(tuple(lines), tuple(printer.operand(root, _SUM) for root in roots))


def _name(node: sp.Expr, counts: Counter[str]) -> str:
    if node.func == fp.Log and node.args[0].is_Symbol and node.args[0].name[-1] != "_":
        return f"log_{node.args[0].name}"
    kind = "sum" if node.is_Add else "product" if node.is_Mul or node.is_Pow else node.func.__name__.replace("_", "")
    kind = {"exp": "power", "largest": "offset", "log1p": "log", "expm1": "excess", "abs1p": "abs"}.get(kind, kind)
    counts[kind] += 1
    return f"{kind}_{counts[kind]}"


class _Printer:
    """Prints operands in SymPy's own order of arguments, which does not depend on hashing."""

    def __init__(self) -> None:
        self.known: dict[sp.Expr, tuple[str, int]] = {}

    def is_name(self, node: sp.Expr) -> bool:
        return bool(node.is_Atom) or self.known[node][0].isidentifier()

    def operand(self, node: sp.Expr, least: int) -> str:
        text, level = self.known.get(node) or self.operation(node)
        return text if level >= least else f"({text})"

    def operation(self, node: sp.Expr) -> tuple[str, int]:
        if node.is_Rational:
            exact = abs(node.p) < 2**31 and node.q in (1, 2, 4)
            text = f"{node.p / node.q if node.q > 1 else node.p}" if exact else f"xp.ratio({node.p}, {node.q})"
            return text, _SUM if text[0] == "-" else _ATOM
        if node.is_Atom:
            return "xp.pi" if node is sp.pi else node.name, _ATOM
        if node.is_Add:
            terms = sorted((self._term(part) for part in node.args), key=lambda text: text[0] == "-")
            return terms[0] + "".join(f" - {s[1:]}" if s[0] == "-" else f" + {s}" for s in terms[1:]), _SUM
        if node.is_Mul or node.is_Pow:
            return self._product(sp.Mul.make_args(node))
        name = node.func.__name__
        return (f"{'' if name == 'abs' else 'xp.'}{name}({', '.join(self.operand(a, _SUM) for a in node.args)})", _ATOM)

    def _term(self, node: sp.Expr) -> str:
        return self.operand(node, _PRODUCT if node.is_Add else _SUM)

    def _product(self, parts: Sequence[sp.Expr]) -> tuple[str, int]:
        above, below, negative = [], [], False
        for part in parts:
            if part.is_Rational:
                negative = part.p < 0
                above += [self.operand(sp.Integer(abs(part.p)), _ATOM)] * (abs(part.p) != 1)
                below += [self.operand(sp.Integer(part.q), _ATOM)] * (part.q != 1)
            elif part.is_Pow and not (part in self.known and self.is_name(part)):
                power = self.operand(part.base, _ATOM) + (f"**{abs(part.exp)}" if abs(part.exp) != 1 else "")
                (above if part.exp > 0 else below).append(power)
            else:
                above.append(self.operand(part, _ATOM))
        text = " / ".join([" * ".join(above) or "1", *below])
        return (f"-{text}", _SUM) if negative else (text, _PRODUCT)
