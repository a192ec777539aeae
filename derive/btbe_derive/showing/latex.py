"""A derivation as mathematics, for a document or a notebook."""

import re
from collections.abc import Callable, Iterator, Sequence

import sympy as sp

from btbe.latex_text import latex_text
from btbe_derive.showing.document import Document, Paragraph, Piece, Quoted
from btbe_derive.showing.formulas.letters import is_renamed
from btbe_derive.showing.formulas.tree import Atom, Cases, Equation, Row
from btbe_derive.showing.formulas.typeset import LINE, Box, Typesetter, joined, our_notation

_EQUALS, _INDENT = 14, 22  # widths, in points
_MOST_ROWS = 7  # in one display, since a page cannot end inside it


def as_latex(document: Document) -> str:
    """It needs amsmath alone, and is all in ASCII."""
    blocks, typesetter = [], document.notation.typesetter
    for paragraph in _paragraphs(document):
        words = "".join(_words(piece, typesetter, latex_text) for piece in paragraph.pieces)
        lines = [f"\\subsection*{{{paragraph.heading}}}"] if paragraph.heading else []
        if paragraph.equations:
            lines.append(f"\\noindent {words}")
        else:  # it may hold a user's words or a list of symbols, which TeX cannot always break where it would like
            lines.append(f"\\begin{{sloppypar}}\\noindent {words}\\end{{sloppypar}}")
        lines += [f"\\begin{{align*}}\n{rows}\n\\end{{align*}}" for rows in displays(paragraph.equations, typesetter)]
        blocks.append("\n".join(lines))
    return "\n\n".join(blocks)


def as_markdown(document: Document) -> str:
    blocks, typesetter = [], document.notation.typesetter
    for paragraph in _paragraphs(document):
        if paragraph.heading:
            blocks.append(f"#### {paragraph.heading}")
        blocks.append("".join(_words(piece, typesetter, _markdown_text) for piece in paragraph.pieces))
        for rows in displays(paragraph.equations, typesetter):
            blocks.append(f"$$\\begin{{aligned}}\n{rows}\n\\end{{aligned}}$$")
    return "\n\n".join(blocks)


def displays(equations: Sequence[Equation], typesetter: Typesetter) -> Iterator[str]:
    """The rows of each display. Equations are aligned on their signs for as long as they fit side by side."""
    run: list[tuple[Box, Box]] = []
    for equation in equations:
        left, right = _sides(equation, typesetter)
        if run and (len(run) == _MOST_ROWS or not _fit([*run, (left, right)])):
            yield _aligned(run)
            run = []
        if _fit([(left, right)]):
            run.append((left, right))
        else:
            yield " \\\\\n".join(line for row in equation.rows for line in _broken(left, row, typesetter))
    if run:
        yield _aligned(run)


def _sides(equation: Equation, typesetter: Typesetter) -> tuple[Box, Box]:
    left = typesetter.box(equation.left)
    if equation.is_abbreviation:
        left = joined((Box(r"\text{where }", 30), left), "")
    if isinstance(equation.right, Cases):
        return left, typesetter.cases(equation.rows)
    right = typesetter.box(equation.right)
    if equation.conditions:
        right = joined((right, typesetter.conditions(equation.conditions)), r" \quad ", 10)
    return left, right


def _fit(run: Sequence[tuple[Box, Box]]) -> bool:
    return max(left.width for left, _ in run) + _EQUALS + max(right.width for _, right in run) <= LINE


def _aligned(run: Sequence[tuple[Box, Box]]) -> str:
    return " \\\\\n".join(f"{left.code} &= {right.code}" for left, right in run)


def _broken(left: Box, row: Row, typesetter: Typesetter) -> list[str]:
    """Over several lines, each as full as it can be."""
    (_, first), *rest = typesetter.pieces(row.value)
    pieces = [("", joined((Box("=", _EQUALS), first))), *rest]
    if row.conditions:
        pieces.append(("", joined((Box(r"\quad", 10), typesetter.conditions(row.conditions)))))
    lines = [Box(f"& {{{left.code}}}" if left.code[0] == "-" else f"& {left.code}", left.width)]
    for sign, box in pieces:
        if lines[-1].width + box.width + 2 <= LINE:
            lines[-1] = joined((lines[-1], box), space=2)
        else:
            lines.append(Box(f"&\\quad {sign}{box.code}", _INDENT + box.width))
    return [line.code for line in lines]


def _paragraphs(document: Document) -> Iterator[Paragraph]:
    yield from document.family
    pieces: list[Piece] = []
    for name, (letter, _) in document.notation.letters.items():
        if is_renamed(name, letter) and name in document.names:
            symbol = Atom(sp.Symbol(document.notation.identifiers[name]))
            pieces += [", " if pieces else "In the spec's own names, ", symbol, " is ", Quoted(name)]
    if pieces:
        yield Paragraph([*pieces, "."])
    yield from document.body


def _words(piece: Piece, typesetter: Typesetter, escape: Callable[[str], str]) -> str:
    if isinstance(piece, str):
        return re.sub(r"\$.*?\$", lambda found: our_notation(found[0]), piece)
    return escape(piece.text) if isinstance(piece, Quoted) else f"${typesetter.box(piece).code}$"


def _markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>#$&|~]", r"\\\g<0>", text)
