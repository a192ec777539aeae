"""Paragraphs and tables, as plain text for a terminal or as HTML for a notebook."""

import html
import unicodedata
from collections.abc import Sequence

from btbe.errors import printable

Table = tuple[Sequence[str], Sequence[Sequence[object]]]
Block = str | Table


def as_text(blocks: Sequence[Block]) -> str:
    return printable("\n\n".join(block if isinstance(block, str) else _text_table(*block) for block in blocks))


def as_html(blocks: Sequence[Block]) -> str:
    return "\n".join(f"<p>{_escaped(block)}</p>" if isinstance(block, str) else _html_table(*block) for block in blocks)


def text_table(headers: Sequence[str], rows: Sequence[Sequence[str]], set_right: Sequence[bool]) -> str:
    """Nothing is wrapped or cut."""
    widths = [max(map(_width, column)) for column in zip(headers, *rows, strict=True)]
    lines = []
    for row in (headers, ["-" * width for width in widths], *rows):
        gaps = [" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [gap + cell if right else cell + gap for cell, gap, right in zip(row, gaps, set_right, strict=True)]
        lines.append("  ".join(cells).rstrip())
    return "\n".join(lines)


def _width(text: str) -> int:
    """In a terminal, where a Chinese character takes two places and an accent none."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def _text_table(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    cells = [[printable(str(cell)) for cell in row] for row in rows]
    return text_table(headers, cells, [index > 0 for index in range(len(headers))])


def _html_table(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{_escaped(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    return (
        f"<table><thead>{line('th', headers)}</thead><tbody>{''.join(line('td', row) for row in rows)}</tbody></table>"
    )


def _escaped(text: str) -> str:
    return html.escape(printable(text)).replace("\n", "<br>")
