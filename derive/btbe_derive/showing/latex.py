"""A derivation as mathematics, for a document or a notebook."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

import sympy as sp

from btbe_derive.algebra.symbols import gap, starred
from btbe_derive.showing.notation import readable
from btbe_derive.showing.text import caption, legend
from btbe_derive.stages.quantities import Quantity
from btbe_derive.stages.regions import Regions


def as_latex(regions: Regions, quantities: Sequence[Quantity]) -> str:
    equations = _equations(regions, quantities)
    blocks = [f"\\noindent {words}\n\\begin{{align*}}\n{rows}\n\\end{{align*}}" for words, rows in equations]
    return "\n".join([_mathematical(legend(regions)), "", *blocks])


def as_markdown(regions: Regions, quantities: Sequence[Quantity]) -> str:
    equations = _equations(regions, quantities)
    blocks = [f"{words}\n\n$$\\begin{{aligned}}\n{rows}\n\\end{{aligned}}$$" for words, rows in equations]
    return "\n\n".join([_mathematical(legend(regions)), *blocks])


def _equations(regions: Regions, quantities: Sequence[Quantity]) -> Iterator[tuple[str, str]]:
    names = {s: _latex_parameter(name) for s, name in zip(regions.parameters, regions.spec.parameters, strict=True)}
    names |= {starred(symbol): f"{{{name}}}^{{*}}" for symbol, name in names.items()}
    names = {symbol: f"{{{name}}}" if "^" in name else name for symbol, name in names.items()}
    for quantity in quantities:
        if quantity.formula is not None:
            expr, abbreviations = readable(quantity, regions.taken)
            spelled = names | {symbol: _latex_name(symbol.name) for symbol in (*quantity.variables, gap)}
            rows = [f"& {sp.latex(expr, symbol_names=spelled)}"]
            rows += [f"{letter} &= {sp.latex(value, symbol_names=spelled)}" for letter, value in abbreviations]
            yield _mathematical(caption(quantity)), " \\\\\n".join(rows)


def _latex_parameter(name: str) -> str:
    """In ASCII, and with a tilde if the derivation has a variable of that name."""
    spelled = "".join(c if c.isascii() else _spelled(c) for c in name)
    return f"\\tilde{{{_latex_name(name)}}}" if name in ("t", "y", "p", "lower", "upper") else _latex_name(spelled)


def _spelled(letter: str) -> str:
    word = unicodedata.name(letter, "x").split(" WITH ")[0].split()[-1].replace("LAMDA", "LAMBDA")
    return word.title() if letter.isupper() else word.lower()


def _latex_name(name: str) -> str:
    """Greek letters and subscripts as SymPy sets them, and a word upright."""
    stem, index = re.fullmatch(r"(.*?)_?([0-9]*)", name).groups()  # type: ignore[union-attr]
    greek = stem.lower() in sp.core.alphabets.greeks
    letter = sp.latex(sp.Symbol(stem)) if greek or len(stem) == 1 else "\\mathrm{" + stem.replace("_", "\\_") + "}"
    return f"{letter}_{{{index}}}" if index else str(letter)


def _mathematical(sentence: str) -> str:
    """Set the symbols of a caption as mathematics."""
    sentence = re.sub(r"\bx([12])\b", r"$x_\1$", sentence.replace("_", "\\_"))
    sentence = re.sub(r"\b([tygpfS])\b|\bS([12])\b", lambda m: f"${m[1] or 'S_' + m[2]}$", sentence)
    sentence = re.sub(r"dS/dx([12])", r"$\\partial S/\\partial x_\1$", sentence)
    for plain, typeset in (("<=", "$\\le$"), (">", "$>$"), ("P*", "P$^*$"), ("-$", "$-")):
        sentence = sentence.replace(plain, typeset)
    return sentence
