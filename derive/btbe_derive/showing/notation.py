"""One family's notation: from a quantity to the equations that state it, in the spec's own names and order."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy as sp

from btbe_derive.algebra.special import in_textbook_functions
from btbe_derive.algebra.symbols import identifiers, log_p, starred, t, upper, y
from btbe_derive.showing.formulas import abbreviations
from btbe_derive.showing.formulas.arrange import Arranger
from btbe_derive.showing.formulas.breaks import in_cases
from btbe_derive.showing.formulas.letters import letters_for
from btbe_derive.showing.formulas.plain import Plain
from btbe_derive.showing.formulas.recombine import over_common_divisors, recombined, with_lambert
from btbe_derive.showing.formulas.symbols import Name, names_in, p
from btbe_derive.showing.formulas.tree import Equation, Relation
from btbe_derive.showing.formulas.typeset import LINE, Typesetter
from btbe_derive.showing.statements import Statements
from btbe_derive.specs.functions import FUNCTIONS
from btbe_derive.specs.writing import as_text
from btbe_derive.stages.quantities import Quantity
from btbe_derive.stages.regions import Regions
from btbe_derive.threads import in_turn

_CALLED = {*FUNCTIONS, "S", "f", "integral", "Abs", "LambertW"}  # so no abbreviation may be a function of that name
_WIDEST = LINE - 45  # a part of a formula that cannot be broken, which leaves room for an indent and a sign


@in_turn
def as_spec_text(expr: sp.Expr, parameters: Sequence[sp.Symbol] = ()) -> str:
    """An expression of the compiler's in the notation of specs, as one formula. Terms follow `parameters`' order."""
    if sp.S(expr).has(sp.Piecewise):  # from a user's own formula, whose conditions need not be breaks
        return as_text(in_textbook_functions(expr))
    tree = Arranger(parameters).tree(recombined(_prepared(expr, p)))
    return Plain({symbol.name for symbol in expr.free_symbols}).text(tree)


def _prepared(expr: sp.Expr, tail: sp.Symbol, names: Sequence[Name] = ()) -> sp.Expr:
    """The spec's names go in first, since one may stand for a formula with a break."""
    named = abbreviations.abbreviated(over_common_divisors(with_lambert(sp.S(expr))), names)
    return in_cases(named).xreplace({log_p: sp.log(tail)})


class Notation:
    def __init__(self, regions: Regions, quantities: Sequence[Quantity], tail: sp.Symbol = upper) -> None:
        """`tail` stands for the probability above a limit."""
        spec, parameters, self._tail = regions.spec, regions.parameters, tail
        self._recombined = functools.cache(recombined)
        self.identifiers = identifiers([*spec.parameters, *spec.where])
        self.letters = letters_for(self.identifiers)
        self._taken = {*self.identifiers.values(), *(letter for letter, _ in self.letters.values())}
        self.statements, self.arranger = Statements(regions, quantities), Arranger(parameters)
        self.plain = Plain({*self.identifiers.values()})
        self.typesetter = Typesetter(
            {self.identifiers[name]: letter for name, letter in self.letters.items()},
            {starred(symbol).name: symbol.name for symbol in parameters},
        )

        own = abbreviations.names_of_spec(regions, _CALLED)
        formulas = {q.formula: _prepared(q.formula, tail, own) for q in quantities if q.formula is not None}
        stems = (stem for stem in ("Lambda", "Omega", "Psi") if stem not in self._taken)
        sums = abbreviations.recurring_sums(formulas.values(), parameters, stems)
        later = [*sums, *abbreviations.shifted_names([*own, *sums], parameters)]
        formulas = {key: abbreviations.abbreviated(expr, later) for key, expr in formulas.items()}
        bases = abbreviations.recurring_bases(formulas.values(), own, (s for s in "CD" if s not in self._taken))
        self._formulas = {key: abbreviations.abbreviated(expr, bases) for key, expr in formulas.items()}
        self._shared = [*own, *later, *bases]  # the abbreviations that mean the same throughout
        self._taken |= {name.stem for name in bases}
        self._signals = [quantity for quantity in quantities if quantity.kind == "ats"]

    def equations(self, quantity: Quantity, alone: bool = False) -> list[Equation]:
        """Its closed form and that one's letters, or else the equation that defines it.

        To be read `alone`, it is followed by the shared abbreviations too.
        """
        if quantity.formula is None:
            premise = self.statements.premise(quantity)
            holds = () if premise is None else (self.arranger.negative(-premise),)
            left, right = self.statements.definition(quantity)
            return [replace(self.equation(left, self._tail if right == upper else right), conditions=holds)]
        left, formula, letters = self.statements.left(quantity), self._formulas[quantity.formula], self._letters()
        if any(condition.is_number and condition <= 0 for condition in quantity.finite_if):
            return [self.equation(left, sp.oo)]
        if quantity.kind == "ats" and quantity is not self._signals[0] and not alone:
            known = Name("_", self._formulas[self._signals[0].formula])
            formula = abbreviations.abbreviated(formula, [known]).xreplace(
                {known: self.statements.left(self._signals[0])}
            )
        first, *rest = self._stated(left, formula, letters)
        if alone:
            rest += [replace(each, is_abbreviation=True) for each in self._defined(names_in(formula), letters)]
        return [replace(first, conditions=conditions(quantity, self.arranger)), *rest]

    def abbreviations_for(self, quantity: Quantity) -> list[Name]:
        """The shared ones, and the letters of its own closed form."""
        short = self._with_letters(self._formulas[quantity.formula], self._letters())
        return [*dict.fromkeys([*self._shared, *names_in(short)])]

    def equation(self, left: sp.Expr, right: sp.Expr) -> Equation:
        return Equation(self.arranger.tree(left), self.arranger.tree(sp.S(right)))

    def used_by(self, quantities: Sequence[Quantity]) -> list[Name]:
        """The shared abbreviations in their formulas, with each function once and with no star."""
        used = {name for q in quantities if q.formula is not None for name in names_in(self._formulas[q.formula])}
        wanted = {(name.stem, name.times == (y, t)) for name in used}  # one in x1 and x2 has a form on each side
        firsts: dict[tuple[str, bool], Name] = {}
        for name in self._shared:
            firsts.setdefault((name.stem, name.times == (y, t)), name)
        return [name for key, name in firsts.items() if key in wanted]

    def definitions(self, names: Sequence[Name]) -> list[Equation]:
        return self._defined(names, self._letters("", "Z"))  # letters that no formula has

    def _defined(self, names: Sequence[Name], letters: Iterator[str]) -> list[Equation]:
        return [equation for name in names for equation in self._stated(name, in_cases(name.value), letters)]

    def _stated(self, left: sp.Expr, right: sp.Expr, letters: Iterator[str]) -> list[Equation]:
        tree = self.arranger.tree
        short = self._with_letters(right, letters)
        own = sorted((name for name in names_in(short) if name not in self._shared), key=_alphabetical)
        return [
            Equation(tree(left), tree(short)),
            *(Equation(tree(name), tree(name.value), is_abbreviation=True) for name in own),
        ]

    def _with_letters(self, formula: sp.Expr, letters: Iterator[str]) -> sp.Expr:
        return abbreviations.with_letters(self._recombined(formula), letters, self._fits)

    def _letters(self, single: str = "ABCDGHJKMNRV", numbered: str = "Y") -> Iterator[str]:
        yield from (letter for letter in single if letter not in self._taken)
        # No name of a spec's is set with a subscript of five digits.
        yield from (f"{numbered}{index}" for index in itertools.count(10_000 if numbered in self._taken else 1))

    def _fits(self, expr: sp.Expr) -> bool:
        return all(box.width <= _WIDEST for _, box in self.typesetter.pieces(self.arranger.tree(expr)))


def _alphabetical(name: Name) -> tuple[int, str]:
    return len(name.stem), name.stem


def conditions(quantity: Quantity, arranger: Arranger) -> tuple[Relation, ...]:
    """Under which its formula holds."""
    required = (Relation(arranger.tree(a), "=", arranger.tree(b)) for a, b in quantity.requires.items())
    return (*required, *(arranger.negative(recombined(-each)) for each in quantity.finite_if))


@in_turn
def condition_as_text(quantity: Quantity, regions: Regions) -> str:
    return Plain(regions.taken).conditions(conditions(quantity, Arranger(regions.parameters)))
