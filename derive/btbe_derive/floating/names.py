"""Names for the steps of a program, which say what each holds."""

import re
from collections.abc import Callable
from typing import NamedTuple

import sympy as sp

from btbe_derive.floating import primitives as fp

_LONGEST = 36


class Label(NamedTuple):
    """A step's name in the derivation's abbreviations."""

    name: str
    is_own: bool = False  # it is an abbreviation itself or the log of one, and so deserves a line


def name_of(node: sp.Expr, known: Callable[[sp.Expr], str | None], label: Label | None) -> str | None:
    """In the derivation's abbreviations, or its formula in words, if either is short."""
    if label and label.is_own:
        return label.name
    names = (label and label.name, _in_words(node, known), "offset" if node.func == fp.Largest else None)
    return next((name for name in names if name and len(name) <= _LONGEST and name.isidentifier()), None)


def _in_words(node: sp.Expr, known: Callable[[sp.Expr], str | None]) -> str | None:
    def word(part: sp.Expr) -> str:
        text = known(part) or (str(part) if part.is_Symbol or part.is_Integer else _in_words(part, known)) or "?"
        if part == 1:
            return "one"
        return "?" if "_of_" in text or (re.fullmatch(r".*_[0-9]+", text) and not part.is_Symbol) else text

    if node.is_Add:
        added = [word(term) for term in node.args if not term.could_extract_minus_sign()]
        taken = [word(-term) for term in node.args if term.could_extract_minus_sign()]
        if any("_plus_" in each or "_minus_" in each for each in taken):  # it would need brackets
            return None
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
