"""Python text, laid out in 120 columns."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence

WIDTH = 120
_STATEMENT = re.compile(r"(return |if |raise |\w+ = )(.*?)(:?)")


def literal(value: object) -> str:
    """The only way that a user's text enters a module: as an ASCII literal."""
    text = ascii(value)
    return f'"{text[1:-1]}"' if isinstance(value, str) and '"' not in text else text


def constant(text: str, name: str) -> str:
    if "\n" not in text and len(line := f"{name} = {literal(text)}") <= WIDTH:
        return line
    pieces = (piece for row in text.splitlines(keepends=True) for piece in _short_literals(row))
    return "\n".join([f"{name} = (", *(f"    {piece}" for piece in pieces), ")"])


def listed(items: Sequence[str] | Mapping[str, float], name: str) -> str:
    """A list or a dictionary, assigned to a name."""
    if isinstance(items, Mapping):
        parts, (start, end) = [f"{literal(key)}: {literal(each)}" for key, each in items.items()], "{}"
    else:
        parts, (start, end) = [*map(literal, items)], "[]"
    if len(line := f"{name} = {start}{', '.join(parts)}{end}") <= WIDTH:
        return line
    return "\n".join([f"{name} = {start}", *_filled([f"{part}," for part in parts], 4), end])


def in_import_order(names: Iterable[str]) -> list[str]:
    """Constants, then classes, then functions, as isort and ruff have them."""
    return sorted(names, key=lambda name: (not name.isupper(), not name[0].isupper(), name.lower()))


def imported(module: str, names: Iterable[str]) -> str:
    names = in_import_order(names)
    if len(line := f"from {module} import {', '.join(names)}") <= WIDTH:
        return line
    return "\n".join([f"from {module} import (", *(f"    {name}," for name in names), ")"])


def signature(name: str, arguments: Sequence[str], returns: str) -> str:
    typed = [f"{argument}: Real" for argument in arguments]
    if len(line := f"def {name}({', '.join(typed)}) -> {returns}:") <= WIDTH:
        return line
    return "\n".join([f"def {name}(", *_filled([f"{each}," for each in typed], 4), f") -> {returns}:"])


def statement(text: str, indent: int) -> str:
    margin = " " * indent
    if indent + len(text) <= WIDTH or not (found := _STATEMENT.fullmatch(text)):
        return margin + text
    return "\n".join(
        [f"{margin}{found[1]}(", *_filled(_parts(found[2], indent + 4), indent + 4), f"{margin}){found[3]}"]
    )


def item(text: str, indent: int) -> str:
    """Of a tuple, with its comma."""
    return "\n".join(_filled(_parts(f"{text},", indent), indent))


def prose(text: str, margin: str) -> str:
    return textwrap.fill(text, WIDTH, initial_indent=margin, subsequent_indent=margin, break_on_hyphens=False)


def _short_literals(row: str) -> Iterator[str]:
    while len(literal(row)) > WIDTH - 4:
        end = next(end for end in range(WIDTH, 0, -1) if len(literal(row[:end])) <= WIDTH - 4)
        end = row.rfind(" ", end // 2, end) + 1 or end
        yield literal(row[:end])
        row = row[end:]
    yield literal(row)


def _parts(code: str, indent: int, depth: int = 0) -> list[str]:
    """Cut before the outermost operators, and before inner ones only where a part is still too long."""
    if indent + len(code) <= WIDTH or depth > 8 or re.search('"[^"]* [^"]*"', code):
        return [code]
    cuts = [
        found.start() + 1 if found[0] == ", " else found.start()  # a comma stays with the part before it
        for found in re.finditer(r" [-+] " if depth % 2 == 0 else r" [*/] |, ", code)
        if code.count("(", 0, found.start()) - code.count(")", 0, found.start()) <= depth // 2
    ]
    pieces = (code[start:end].strip() for start, end in zip([0, *cuts], [*cuts, len(code)], strict=True))
    return [part for piece in pieces for part in _parts(piece, indent, depth + 1)]


def _filled(parts: Sequence[str], indent: int) -> list[str]:
    lines: list[str] = []
    for part in parts:
        if lines and len(lines[-1]) + len(part) < WIDTH:
            lines[-1] += f" {part}"
        else:
            lines.append(" " * indent + part)
    return lines
