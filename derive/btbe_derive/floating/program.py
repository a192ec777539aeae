"""Straight-line Python from floating-point code, with each shared subexpression computed once."""

import functools
import itertools
import keyword
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp

from btbe.errors import BtbeError
from btbe_derive.algebra.special import Curve
from btbe_derive.algebra.symbols import TIMES, gap, t, y
from btbe_derive.floating.names import Label, name_of
from btbe_derive.floating.primitives import Exp, Expm1, LogAddExp, LogCdf, LogSoftplus

_WIDTH = 72  # a subexpression longer than this gets a line of its own
_RESERVED = ("xp", "abs", *keyword.kwlist)
_OF_LOGS = (Exp, Expm1, LogAddExp, LogCdf, LogSoftplus)  # each takes the exponential of its arguments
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
    roots: Sequence[sp.Expr],
    given: Sequence[sp.Symbol] = TIMES,
    label_of: Callable[[sp.Expr], Label | None] = lambda node: None,
) -> Program:
    """Of y and the gap, only one need be `given`. A step with no better name is Z1, or log_Z1 if it is an exponent."""
    roots = [_with_plain_signs(_in_gap(root) if gap in given else root) for root in roots]
    nodes = in_order(roots)
    uses = Counter([*roots, *(part for node in nodes for part in node.args)])
    printer, lines = _Printer(), []
    for time, text in ((gap, "y - t"), (y, "t + gap")):
        if time not in given and uses[time] == 1:
            printer.known[time] = text, _SUM
        elif time not in given and uses[time]:
            lines.append(f"{time} = {text}")
    taken = {*_RESERVED, *(time.name for time in TIMES), *(part.name for part in uses if part.is_Symbol)}
    for index, curve in enumerate((part for part in uses if isinstance(part, Curve)), 1):
        printer.known[curve] = f"_curve{index}", _ATOM
        inner = write_program([curve.body])
        lines.append(f"def _curve{index}({', '.join(['xp', *(symbol.name for symbol in curve.variables)])}):")
        lines += [f"    {line}" for line in (*inner.lines, f"return {inner.results[0]}")]
    exponents = {part for node in nodes if node.func in _OF_LOGS for part in node.args}
    letters = (letter for k in itertools.count(1) if (letter := f"Z{k}") not in taken)
    for node in nodes:
        text, _ = printer.known[node] = printer.operation(node)
        cheap = node.is_Pow or (
            node.is_Mul and all(map(printer.is_name, node.args)) and (len(text) < 20 or " " not in text)
        )
        label = label_of(node)
        is_own = label and label.is_own and label.name not in taken and not cheap
        if (uses[node] > 1 and not cheap) or ((is_own or len(text) > _WIDTH) and node not in roots):
            stem = name_of(node, printer.name, label) or "log_" * (node in exponents) + next(letters)
            name = next(
                each for each in (stem, *(f"{stem}_{k}" for k in range(2, len(taken) + 3))) if each not in taken
            )
            taken.add(name)
            lines.append(f"{name} = {text}")
            printer.known[node] = name, _ATOM
    return Program(tuple(lines), tuple(printer.operand(root, _SUM) for root in roots))


@functools.lru_cache(maxsize=100_000)
def _in_gap(node: sp.Expr) -> sp.Expr:
    if node == y - t:
        return gap
    parts = tuple(map(_in_gap, node.args))
    return node if parts == node.args else node.func(*parts)


@functools.lru_cache(maxsize=100_000)
def _with_plain_signs(node: sp.Expr) -> sp.Expr:
    """(-a - b)*c = -(a + b)*c."""
    if not node.args:
        return node
    parts = [_with_plain_signs(part) for part in node.args]
    if not node.is_Mul:
        return node.func(*parts)
    negative = [part.is_Add and all(term.as_coeff_Mul()[0] < 0 for term in part.args) for part in parts]
    turned = (-part if flip else part for part, flip in zip(parts, negative, strict=True))
    return sp.Mul((-1) ** negative.count(True), *turned)


def _in_natural_order(term: str) -> tuple[bool, list[str]]:
    """What is added comes before what is taken away, and lambda2 before lambda12."""
    return term[0] == "-", [piece.zfill(9) if piece.isdigit() else piece for piece in re.split(r"([0-9]+)", term)]


class _Printer:
    """Prints operands in SymPy's own order of arguments, which does not depend on hashing."""

    def __init__(self) -> None:
        self.known: dict[sp.Expr, tuple[str, int]] = {}

    def is_name(self, node: sp.Expr) -> bool:
        return bool(node.is_Atom) or self.name(node) is not None

    def name(self, node: sp.Expr) -> str | None:
        text, _ = self.known.get(node, ("", _SUM))
        return text if text.isidentifier() else None

    def operand(self, node: sp.Expr, least: int) -> str:
        text, level = self.known.get(node) or self.operation(node)
        return text if level >= least else f"({text})"

    def operation(self, node: sp.Expr) -> tuple[str, int]:
        if node.is_Rational:
            exact = abs(node.p) < 2**31 and node.q in (1, 2, 4)
            text = f"{node.p / node.q if node.q > 1 else node.p}" if exact else f"xp.ratio({node.p}, {node.q})"
            return text, _SUM if text[0] == "-" else _ATOM
        if node.is_Atom and not (node.is_Symbol or node is sp.pi):
            raise BtbeError("The spec, or a derivative of it, has no finite real value on the diagonal or at time 0.")
        if node.is_Atom:
            return "xp.pi" if node is sp.pi else node.name, _ATOM
        if node.is_Add:
            terms = sorted((self._term(part) for part in node.args), key=_in_natural_order)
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
                if abs(part.p) != 1:
                    above.append(self.operand(sp.Integer(abs(part.p)), _ATOM))
                if part.q != 1:
                    below.append(self.operand(sp.Integer(part.q), _ATOM))
            elif part.is_Pow and not (part in self.known and self.is_name(part)):
                power = self.operand(part.base, _ATOM) + (f"**{abs(part.exp)}" if abs(part.exp) != 1 else "")
                (above if part.exp > 0 else below).append(power)
            else:
                above.append(self.operand(part, _ATOM))
        below.sort(key=str.isdigit)  # or Python would divide two whole numbers in doubles
        text = " / ".join([" * ".join(above) or "1", *below])
        return (f"-{text}", _SUM) if negative else (text, _PRODUCT)
