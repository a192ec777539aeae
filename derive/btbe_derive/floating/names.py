"""Names for the steps of a program, which say what each holds."""

import functools
import re
from collections.abc import Callable

import sympy as sp

from btbe_derive.algebra.symbols import TIMES, log_p, lower, upper
from btbe_derive.floating import primitives as fp

_LONGEST = 32
_OF_FUNCTIONS = {"largest": "offset", "logaddexp": "log_sum", "abs1p": "abs", "pick": "piece", "probit_sf": "probit"}
_OF_FUNCTIONS |= {"student_sf": "quantile", "rising_root": "log_root"}


def name_of(node: sp.Expr, known: Callable[[sp.Expr], str | None], in_exponent: bool) -> str:
    """Its formula in words if that is short. Otherwise its part in the formula, and the times that it varies with."""
    if (words := _in_words(node, known)) and len(words) <= _LONGEST and words.isidentifier():
        return words
    role = "exponent" if in_exponent and (node.is_Add or node.is_Mul) else _operation(node)
    if times := [time.name for time in (*TIMES, log_p, lower, upper) if time in _symbols(node)]:
        return "_".join([role, "in", *times])
    shifted = all(symbol.name.endswith("_star") for symbol in _symbols(node))
    return f"{role}_of_{'shifted' if shifted else 'parameters'}"


@functools.lru_cache(maxsize=100_000)
def _symbols(node: sp.Expr) -> frozenset[sp.Symbol]:
    """SymPy would walk a shared part once for each of its uses, which in a gradient are very many."""
    return frozenset().union(*map(_symbols, node.args)) if node.args else frozenset(node.free_symbols)


def _in_words(node: sp.Expr, known: Callable[[sp.Expr], str | None]) -> str | None:
    def word(part: sp.Expr) -> str:
        text = known(part) or (str(part) if part.is_Symbol or part.is_Integer else _in_words(part, known)) or "?"
        if part == 1:
            return "one"
        return "?" if "_in_" in text or "_of_" in text else text

    if node.is_Add:
        added = [word(term) for term in node.args if not term.could_extract_minus_sign()]
        taken = [word(-term) for term in node.args if term.could_extract_minus_sign()]
        if len(added) == len(taken) == 1 and all(re.fullmatch("log_[^_]+", each) for each in (*added, *taken)):
            return f"{added[0]}_over_{taken[0].removeprefix('log_')}"
        return "_minus_".join(["_plus_".join(added), *taken]).lstrip("_")
    if node.is_Mul or node.is_Pow:
        if node.could_extract_minus_sign():
            return f"minus_{word(-node)}"
        above, below = (
            [_power(word, *part.as_base_exp()) for part in sp.Mul.make_args(side)] for side in sp.fraction(node)
        )
        product = "_times_".join(sorted(above, key=lambda text: text.startswith("log_")))
        if below == ["one"]:
            return product
        # In log_a_over_b the log is of the ratio. So a log that is itself divided is `per`.
        return ("_per_" if "log_" in product else "_over_").join([product, *below])
    if len(node.args) != 1:
        return None
    inner = word(node.args[0])
    if any(joint in inner for joint in ("_plus_", "_minus_", "_times_", "_per_")):  # it would need brackets
        return None
    is_undone = node.func == fp.Exp and inner.startswith("log_")
    return inner.removeprefix("log_") if is_undone else f"{node.func.__name__}_{inner}"


def _power(word: Callable[[sp.Expr], str], base: sp.Expr, exponent: sp.Expr) -> str:
    text = word(base)
    compound = any(joint in text for joint in ("_plus_", "_minus_"))  # which would need brackets
    return "?" if compound else text + {1: "", 2: "_squared", 3: "_cubed"}.get(exponent, "?")


def _operation(node: sp.Expr) -> str:
    if node.is_Add:
        return "sum"
    if node.is_Mul or node.is_Pow:
        if sp.fraction(node)[1] != 1:
            return "ratio"
        return "power" if node.is_Pow else "product"
    return str(_OF_FUNCTIONS.get(node.func.__name__, node.func.__name__))
