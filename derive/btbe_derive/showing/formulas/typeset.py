"""A tree as LaTeX, with an estimate of its width, so that a long formula can be broken."""

import functools
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from btbe.latex_text import GREEK
from btbe_derive.algebra.symbols import lower, upper
from btbe_derive.showing.formulas.symbols import Name, x
from btbe_derive.showing.formulas.tree import Atom, Call, Cases, Node, Power, Product, Relation, Row, Sum, Term

# Widths are in points, in 10-point Computer Modern, and err on the wide side.
LINE = 345  # the text of LaTeX's article class
_SLIGHT = 50  # an exponential of less is written as a power of e
_WIDE = 0.75 * LINE  # a sum in brackets is broken only if it is wider
_LETTER, _CAPITAL, _DIGIT, _SIGN, _SCRIPT = 6, 8.5, 5, 13.5, 0.8
_BRACES = (r"\{", r"\}")
_SIGNS = {"<=": r"\le", ">=": r"\ge"}
_FIXED = {lower: r"\alpha_L", upper: r"\alpha_U", x: "x", sp.pi: r"\pi", sp.oo: r"\infty"}
_FUNCTIONS = {
    **{name: f"\\{name}" for name in ("log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "max", "min", "Phi")},
    **dict.fromkeys(("gamma", "uppergamma"), r"\Gamma"),
    "atan": r"\arctan",
    "Phi2": r"\Phi_2",
    "Phi_inv": r"\Phi^{-1}",
    "E1": "E_1",
    "beta": r"\mathrm{B}",
    "student_inv": r"\operatorname{student}^{-1}",
    "student2": r"\operatorname{student}_2",
    "LambertW": "W_0",
}
_OUR_NOTATION = (
    (r"\b(UCL|LCL|h|P)([12])_(\d+)", r"\1_{(\2),\3}"),
    (r"\b(UCL|LCL|P)([12])", r"\1_{(\2)}"),
    (r"\bX\(([12])\)", r"X_{(\1)}"),
    (r"\b([Xx])([12])", r"\1_\2"),
    (r"_12", "_{12}"),
    (r"_star", "^{*}"),
    (r"(UCL|LCL|TBE|ATS)", r"\\mathrm{\1}"),
    (r"\|", r"\\mid"),
    (r"<=", r"\\le"),
    (r"\binf\b", r"\\infty"),
    (r"\blower\b", r"\\alpha_L"),
    (r"\bupper\b", r"\\alpha_U"),
)


@dataclass(frozen=True)
class Box:
    code: str
    width: float
    is_tall: bool = False  # so that brackets around it must grow
    parts: tuple["Box", ...] = ()  # of a sum in brackets, the same in pieces that may stand on different lines


def joined(boxes: Iterable[Box], between: str = " ", space: float = 0) -> Box:
    boxes = [*boxes]
    width = sum(box.width for box in boxes) + space * (len(boxes) - 1)
    return Box(between.join(box.code for box in boxes), width, any(box.is_tall for box in boxes))


def our_notation(text: str) -> str:
    """The symbols of a left-hand side or of the legend. No text of a user's comes here."""
    for pattern, replacement in _OUR_NOTATION:
        text = re.sub(pattern, replacement, text)
    return text


class Typesetter:
    def __init__(self, letters: Mapping[str, tuple[str, str]], stars: Mapping[str, str]) -> None:
        """`letters` is by a symbol's name, and `stars` has the name of the parameter behind each starred one."""
        self._letters, self._stars = letters, stars
        self.box = functools.cache(self._box)

    def pieces(self, node: Node) -> list[tuple[str, Box]]:
        """The parts between which a line may end, each with the sign that would then open the next."""
        if isinstance(node, Sum) and len(node.terms) > 1:
            first, *rest = self._terms(node, small=False)
            return [("", first), *(("{}", term) for term in rest)]
        if isinstance(node, Sum) and not isinstance(node.terms[0][1], Sum):
            (_, head), *tail = self.pieces(node.terms[0][1])
            return [("", _measured("-", 8, head)), *tail]
        pieces: list[tuple[str, Box]] = []
        for factor in self._factors(node, small=False) if isinstance(node, Product) else [self.box(node)]:
            first, *rest = factor.parts if factor.parts and factor.width > _WIDE else (factor,)
            pieces += [(r"\times " if pieces else "", first), *(("{}", part) for part in rest)]
        return pieces

    def _box(self, node: Node | Relation, small: bool = False) -> Box:
        """In a `small` place, such as an exponent, a fraction is written with a slash."""
        match node:
            case Relation(left, sign, right):
                return joined((self.box(left, True), self.box(right, True)), f" {_SIGNS.get(sign, sign)} ", _SIGN)
            case Atom(value):
                return self._atom(value)
            case Sum():
                return joined(self._terms(node, small))
            case Product():
                return joined(self._factors(node, small), space=1.7)
            case Power(base, exponent):
                return self._power(base, exponent, small)
            case Call(function, arguments):
                return self._call(function, arguments, small)
            case Term(template, arguments):
                boxes = [self.box(argument, small=True) for argument in arguments]
                parts = our_notation(template.replace("{}", "#")).split("#")
                code = "".join(part + box.code for part, box in zip(parts, [*boxes, Box("", 0)], strict=True))
                return Box(code, sum(map(_width_of_term, parts)) + sum(box.width for box in boxes))
            case Cases(rows):
                return self.cases(rows)

    def cases(self, rows: tuple[Row, ...]) -> Box:
        values, conditions = [self.box(row.value) for row in rows], [self.conditions(row.conditions) for row in rows]
        lines = [
            ("\\displaystyle " if value.is_tall else "") + f"{value.code} & {condition.code}"
            for value, condition in zip(values, conditions, strict=True)
        ]
        between = " \\\\[2ex]\n" if any(value.is_tall for value in values) else " \\\\\n"
        width = 24 + max(box.width for box in values) + max(box.width for box in conditions)
        return Box(f"\\begin{{cases}}\n{between.join(lines)}\n\\end{{cases}}", width, True)

    def conditions(self, relations: tuple[Relation, ...]) -> Box:
        return _measured(r"\text{if } ", 10, joined(map(self.box, relations), r",\ ", 8))

    def _atom(self, value: sp.Expr) -> Box:
        if value in _FIXED:
            return Box(_FIXED[value], 13)
        if not value.is_Symbol or value.is_number:
            return Box(str(value), _DIGIT * len(str(value)))
        stem = value.stem if isinstance(value, Name) else self._stars.get(value.name, value.name)
        is_starred = value.is_starred if isinstance(value, Name) else value.name in self._stars
        letter, index = self._letters.get(stem) or (stem.rstrip("0123456789"), re.sub(r"\D", "", stem))
        code = f"\\{letter}" if letter in GREEK else letter
        width = _LETTER if letter.islower() else _CAPITAL
        if "^" in letter:
            code, width = f"{{{code}}}", width + 20
        if index:
            code, width = f"{code}_{_braced(index)}", width + 4.5 * len(index)
        if is_starred:
            code += "^{*}"
            if not index:  # or it stands above that
                width += 4.5
        if isinstance(value, Name) and value.times:
            return Box(f"{code}({', '.join(map(str, value.times))})", width + 4 + 9 * len(value.times))
        return Box(code, width)

    def _terms(self, total: Sum, small: bool) -> list[Box]:
        boxes = []
        for index, (side, term) in enumerate(total.terms):
            box = self._bracketed(term, small) if isinstance(term, Sum) else self.box(term, small)
            if index:
                boxes.append(_measured("+ " if side > 0 else "- ", _SIGN, box))
            else:
                boxes.append(box if side > 0 else _measured("-", 8, box))
        return boxes

    def _factors(self, product: Product, small: bool) -> list[Box]:
        """An exponential or a tall factor stands after the fraction, unless the denominator is as heavy."""
        above = [self._factor(factor, small, factor is product.above[-1]) for factor in product.above]
        if not product.below:
            return above
        if small:
            bottom = self._factor(product.below[0], small, False)
            if product.below[1:]:
                bottom = _in_brackets(self.box(Product(product.below, ()), small))
            return [joined((joined(above, space=1.7), bottom), "/", _DIGIT)]
        after = [factor for factor in product.above if self._is_heavy(factor)]
        if any(map(self._is_heavy, product.below)):
            after = []
        inside = tuple(factor for factor in product.above if factor not in after) or (Atom(sp.S.One),)
        top, bottom = (self.box(Product(side, ()) if side[1:] else side[0]) for side in (inside, product.below))
        fraction = Box(f"\\frac{{{top.code}}}{{{bottom.code}}}", max(top.width, bottom.width) + 3, True)
        return [fraction, *(box for factor, box in zip(product.above, above, strict=True) if factor in after)]

    def _is_heavy(self, factor: Node) -> bool:
        box = self.box(factor)
        return box.code.startswith(r"\exp") or box.is_tall or box.width > _WIDE

    def _factor(self, factor: Node, small: bool, is_last: bool) -> Box:
        """log t has no brackets, so nothing may follow it: log(t) y would read as the log of t y."""
        if isinstance(factor, Sum | Product):
            return self._enclosed(Box("", 0), factor, small, "[]" if _has_brackets(factor) else "()")
        if isinstance(factor, Call) and factor.function == "log" and (small or not is_last):
            return _measured(r"\log", 15, self._bracketed(factor.arguments[0], small or _is_short(factor.arguments[0])))
        box = self.box(factor, small)
        is_number = isinstance(factor, Power) and box.code[0].isdigit()  # which must not run into one before it
        return _in_brackets(box) if is_number else box

    def _power(self, base: Node, exponent: Node, small: bool) -> Box:
        box, top = self.box(base, small or _is_short(base)), self.box(exponent, small=True)
        if not isinstance(base, Atom):
            box = _in_brackets(box, "[]" if isinstance(base, Call) or _has_brackets(base) else "()")
        code = f"{{{box.code}}}" if isinstance(base, Atom) and "^" in box.code else box.code
        return Box(f"{code}^{_braced(top.code)}", box.width + _SCRIPT * top.width + 1, box.is_tall)

    def _call(self, function: str, arguments: tuple[Node, ...], small: bool) -> Box:
        small = small or function == "gamma"
        boxes = [self.box(argument, small or _is_short(argument)) for argument in arguments]
        match function, boxes:
            case "exp", _ if (top := self.box(arguments[0], True)).width < _SLIGHT and "^" not in top.code:
                return Box(f"e^{_braced(top.code)}", _LETTER + _SCRIPT * top.width)
            case "exp", _:
                return self._enclosed(Box(r"\exp", 18), arguments[0], small or _is_short(arguments[0]), _BRACES)
            case "sqrt", [inner]:
                return Box(f"\\sqrt{{{inner.code}}}", inner.width + 11, inner.is_tall)
            case "Abs", [inner]:
                return Box(f"\\left|{inner.code}\\right|", inner.width + 10, inner.is_tall)
            case "log", [inner] if isinstance(arguments[0], Atom):
                return _measured(r"\log ", 17, inner)
            case "besseli", [order, inner]:
                return _measured(f"I_{_braced(order.code)}", 6 + order.width, _in_brackets(inner))
            case "LambertW", [inner, _]:
                return _measured("W_{-1}", 21, _in_brackets(inner))
            case "integral", [inner, variable, start, end]:
                inner = _in_brackets(inner, "[]") if isinstance(arguments[0], Sum) else inner
                code = f"\\int_{_braced(start.code)}^{_braced(end.code)} {inner.code} \\,d{variable.code}"
                return Box(code, 28 + _SCRIPT * max(start.width, end.width) + inner.width, True)
        head = _FUNCTIONS.get(function, f"\\operatorname{{{function}}}")
        if function not in _FUNCTIONS and (stem := function.removesuffix("_inv")) != function:
            head = (f"\\{stem}" if stem in GREEK else f"\\operatorname{{{stem}}}") + "^{-1}"
        if not arguments:
            return Box({"besseli": "I", "LambertW": "W"}.get(function, head), _CAPITAL)
        return _measured(head, 5 + 5 * len(function), _in_brackets(joined(boxes, ", ", 4.5)))

    def _enclosed(self, head: Box, node: Node, small: bool, pair: Sequence[str]) -> Box:
        """Brackets that open and close on different lines cannot grow by themselves, so they are given a size."""
        whole = joined((head, _in_brackets(self.box(node, small), pair)), "")
        if not isinstance(node, Sum) or len(node.terms) == 1:
            return whole
        first, *middle, last = self._terms(node, small)
        opening, closing = (f"\\biggl{pair[0]}", f"\\biggr{pair[1]}") if whole.is_tall else pair
        ends = joined((head, Box(opening, 8), first), ""), joined((last, Box(closing, 8)), "")
        return replace(whole, parts=(ends[0], *middle, ends[1]))

    def _bracketed(self, node: Node, small: bool) -> Box:
        return _in_brackets(self.box(node, small))


def _is_short(node: Node) -> bool:
    """Such as t/scale or -t/scale, which reads best with a slash."""
    if isinstance(node, Sum) and len(node.terms) == 1:
        return _is_short(node.terms[0][1])
    if not isinstance(node, Product) or len(node.below) != 1:
        return False
    return all(isinstance(factor, Atom) for factor in (*node.above, *node.below))


def _has_brackets(node: Node) -> bool:
    """Round ones, about a sum inside it, so that its own had better be square."""
    inner: list[Node] = []
    for part in [term for _, term in node.terms] if isinstance(node, Sum) else [node]:
        factors = part.above if isinstance(part, Product) else (part,)
        inner += [factor.base for factor in factors if isinstance(factor, Power)]
        if len(factors) > 1:
            inner += factors
    return any(isinstance(each, Sum) and not _has_brackets(each) for each in inner)


def _measured(code: str, width: float, box: Box) -> Box:
    return Box(code + box.code, width + box.width, box.is_tall)


def _in_brackets(box: Box, pair: Sequence[str] = "()") -> Box:
    if box.is_tall:
        return Box(f"\\left{pair[0]}{box.code}\\right{pair[1]}", box.width + 19, True)
    return Box(f"{pair[0]}{box.code}{pair[1]}", box.width + (8 if pair == "()" else 10))


def _braced(code: str) -> str:
    """A command is left bare only if it is a Greek letter, and the printer never lets a letter follow that."""
    return code if len(code) == 1 or code[1:] in GREEK else f"{{{code}}}"


def _width_of_term(code: str) -> float:
    seen = re.sub(r"\\mathrm|[{}_^ ]", "", code).replace(r"\mid", "|")
    return sum(_SIGN if c in "<>=|" else _CAPITAL if c.isupper() else 4.5 for c in seen)
