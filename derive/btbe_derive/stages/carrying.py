"""The part of the runtime that a module carries, so as to work without btbe.

In comes code that uses some of the runtime's names. Out comes the runtime's own source for those names and for all
that they use in turn, as the text of one file. A method is carried if any carried code has an attribute of its name.
"""

import ast
import functools
import importlib.util
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from btbe_derive.stages import layout

_FUNCTION = ast.FunctionDef


class _Import(NamedTuple):
    module: str
    name: str | None  # None for the module itself
    bound: str


@dataclass(frozen=True, eq=False)
class _File:
    module: str
    lines: Sequence[str]
    tree: ast.Module
    imports: Mapping[str, _Import]
    definitions: Mapping[str, ast.stmt]


class Definition(NamedTuple):
    """A statement at the top level of one of the runtime's files."""

    file: _File
    node: ast.stmt


class Carried:
    """What some code needs of the runtime.

    The code's names are looked up in `modules`. Those modules of them that are also `whole` are carried entire.
    """

    def __init__(self, code: str, modules: Sequence[str], whole: Sequence[str] = ()) -> None:
        self._attributes: set[str] = set()
        self._waiting: dict[str, list[tuple[_File, ast.AST]]] = defaultdict(list)  # methods that nothing calls yet
        self._kept: dict[Definition, None] = {}
        self._whole, tree = whole, ast.parse(code)
        for file in map(_file, whole):
            for node in file.definitions.values():
                self._keep(Definition(file, node))
        own = {name for node in tree.body for name in _defined(node)}
        self._own_imports: set[_Import] = set()
        for name in sorted(_names(tree) - own):
            found = next(filter(None, (_resolve(_file(module), name) for module in modules)), None)
            if isinstance(found, Definition):
                self._keep(found)
            elif found:
                self._own_imports.add(found)
        self._reach(_attributes(tree, {}))
        files = _in_order_of_import([*whole, *modules])
        self.definitions = sorted(self._kept, key=lambda each: (files.index(each.file), each.node.lineno))
        self._names: dict[tuple[Definition, str], str] = {}  # in one file, two that share a name must be told apart
        for each in self.definitions:
            for name in _defined(each.node):
                self._names[each, name] = next(new for k in range(99) if (new := name + "_" * k) not in own)
                own.add(self._names[each, name])

    def needed_first(self, module: str) -> list[Definition]:
        """That module's definitions, with those that must come before them for their `def`s to be run."""
        found = [each for each in self.definitions if each.file.module == module]
        for each in found:
            used = (_resolve(each.file, name) for name in _names(each.node, inside_functions=False))
            found.extend(dict.fromkeys(x for x in used if isinstance(x, Definition) and x not in found))
        return [each for each in self.definitions if each in found]

    def imports(self, definitions: Sequence[Definition], others_from: str = "") -> str:
        """Of the libraries that these and the code use. Any other definition that they use is in `others_from`."""
        found = set(self._own_imports)
        for file, node in definitions:
            for name in _names(ast.parse(self._source(Definition(file, node), renamed=False))):
                if isinstance(used := _resolve(file, name), _Import):
                    found.add(used)
                elif used and used not in definitions:
                    found.add(_Import(others_from, name, name))
        return _import_block(found)

    def text(self, definitions: Sequence[Definition]) -> str:
        parts, last = [], None
        for each in definitions:
            if last is None or each.file is not last.file:
                summary = (ast.get_docstring(each.file.tree) or "").partition("\n")[0]
                parts += ["\n\n\n", layout.prose(f"From {each.file.module}: {summary}", "# "), "\n"]
                last = None
            is_block = any(isinstance(x.node, _FUNCTION | ast.ClassDef) for x in (each, last) if x)
            parts += ["\n\n" * (last is not None) + "\n" if is_block else "\n", self._source(each)]
            last = each
        return "".join(parts).strip()

    def _keep(self, definition: Definition) -> None:
        if definition in self._kept:
            return
        self._kept[definition] = None
        file, node = definition
        if not isinstance(node, ast.ClassDef):
            self._use(file, node)
            return
        for part in (*node.bases, *node.decorator_list):
            self._use(file, part)
        for name, member in (pair for statement in node.body for pair in _members(statement)):
            if self._is_used(file, name):
                self._use(file, member)
            else:
                self._waiting[name].append((file, member))

    def _use(self, file: _File, node: ast.AST) -> None:
        for name in _names(node):
            if isinstance(found := _resolve(file, name), Definition):
                self._keep(found)
        self._reach(_attributes(node, file.imports))

    def _reach(self, attributes: set[str]) -> None:
        self._attributes |= attributes
        for name in attributes:
            for file, member in self._waiting.pop(name, ()):
                self._use(file, member)

    def _is_used(self, file: _File, member: str) -> bool:
        return not member or member.startswith("__") or member in self._attributes or file.module in self._whole

    def _source(self, definition: Definition, renamed: bool = True) -> str:
        file, node = definition
        lines = self._renamed(definition) if renamed else file.lines
        if not isinstance(node, ast.ClassDef):
            return _segment(lines, node)
        parts = ["\n".join(lines[_start(lines, node) : _start(lines, node.body[0])])]
        for statement in node.body:
            members = _members(statement)
            used = [(name, member) for name, member in members if self._is_used(file, name)]
            gap = "\n" * (len(parts) > 1 and not lines[_start(lines, statement) - 1])
            if len(used) == len(members):
                parts.append(gap + _segment(lines, statement))
            elif used:
                names, values = ", ".join(name for name, _ in used), ", ".join(ast.unparse(x) for _, x in used)
                parts.append(f"{gap}    {names} = {values}")
        return "\n".join(parts)

    def _renamed(self, definition: Definition) -> list[str]:
        """Its file's lines, with the names that had to change changed within it."""
        file, node = definition
        lines, changed = list(file.lines), {}
        for name in (*_names(node), *_defined(node)):
            if isinstance(found := _resolve(file, name), Definition) and self._names.get((found, name), name) != name:
                changed[name] = self._names[found, name]
        places = [(part.lineno, part.col_offset, part.id) for part in ast.walk(node) if isinstance(part, ast.Name)]
        if isinstance(node, _FUNCTION | ast.ClassDef):
            places.append((node.lineno, lines[node.lineno - 1].index(" ") + 1, node.name))
        for row, column, name in sorted(places, reverse=True):
            if name in changed:
                lines[row - 1] = lines[row - 1][:column] + changed[name] + lines[row - 1][column + len(name) :]
        return lines


@functools.cache
def _file(module: str) -> _File:
    source = Path(importlib.util.find_spec(module).origin).read_text(encoding="utf-8")  # type: ignore[union-attr, arg-type]
    tree, imports = ast.parse(source), {}
    for node in tree.body:
        for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
            origin = (node.module or "", alias.name) if isinstance(node, ast.ImportFrom) else (alias.name, None)
            imports[alias.asname or alias.name] = _Import(origin[0], origin[1], alias.asname or alias.name)
    definitions = {name: node for node in tree.body for name in _defined(node)}
    return _File(module, source.splitlines(), tree, imports, definitions)


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] == "btbe"


def _resolve(file: _File, name: str) -> Definition | _Import | None:
    """What a global name stands for in a file. It is None for a built-in, and for most local names."""
    if name in file.definitions:
        return Definition(file, file.definitions[name])
    found = file.imports.get(name)
    return _resolve(_file(found.module), name) if found and _is_ours(found.module) else found


def _in_order_of_import(modules: Iterable[str]) -> list[_File]:
    found: list[_File] = []

    def visit(file: _File) -> None:
        if file not in found:
            for module in dict.fromkeys(each.module for each in file.imports.values() if _is_ours(each.module)):
                visit(_file(module))
            found.append(file)

    for module in modules:
        visit(_file(module))
    return found


def _defined(node: ast.stmt) -> list[str]:
    if isinstance(node, _FUNCTION | ast.ClassDef):
        return [node.name]
    targets = node.targets if isinstance(node, ast.Assign) else [node.target] if isinstance(node, ast.AnnAssign) else []
    return [part.id for target in targets for part in ast.walk(target) if isinstance(part, ast.Name)]


def _members(statement: ast.stmt) -> list[tuple[str, ast.AST]]:
    """What a statement of a class defines, by name. A field or a docstring is always carried, and has no name."""
    if isinstance(statement, _FUNCTION):
        return [(statement.name, statement)]
    if not isinstance(statement, ast.Assign):
        return [("", statement)]
    names, value = _defined(statement), statement.value
    return [*zip(names, value.elts if isinstance(value, ast.Tuple) and len(names) > 1 else [value], strict=True)]


def _names(node: ast.AST, inside_functions: bool = True) -> set[str]:
    def parts(each: ast.AST) -> Iterator[ast.AST]:
        yield each
        for child in ast.iter_child_nodes(each):
            if not (isinstance(each, _FUNCTION) and child in each.body):
                yield from parts(child)

    return {part.id for part in (ast.walk if inside_functions else parts)(node) if isinstance(part, ast.Name)}


def _attributes(node: ast.AST, imports: Mapping[str, _Import]) -> set[str]:
    """But for a library's own, such as the exp of np.exp."""

    def is_library(owner: ast.expr) -> bool:
        if isinstance(owner, ast.Attribute):
            return is_library(owner.value)
        return isinstance(owner, ast.Name) and owner.id in imports and not _is_ours(imports[owner.id].module)

    return {part.attr for part in ast.walk(node) if isinstance(part, ast.Attribute) and not is_library(part.value)}


def _start(lines: Sequence[str], node: ast.stmt) -> int:
    """The index of its first line, counting its decorators and the comment above it."""
    start = min(each.lineno for each in (node, *getattr(node, "decorator_list", ()))) - 1
    while lines[start - 1].lstrip().startswith("#"):
        start -= 1
    return int(start)


def _segment(lines: Sequence[str], node: ast.stmt) -> str:
    return "\n".join(lines[_start(lines, node) : node.end_lineno])


def _import_block(imports: Iterable[_Import]) -> str:
    """As isort would write it: the standard library, then other libraries, then btbe's own."""
    sections: list[list[str]] = [[], [], []]
    by_module: dict[tuple[bool, str], list[_Import]] = defaultdict(list)
    for each in imports:
        by_module[each.name is not None, each.module].append(each)
    for (is_from, module), group in sorted(by_module.items()):
        section = sections[2 if re.match("btbe", module) else module.partition(".")[0] not in sys.stdlib_module_names]
        if is_from:
            section.append(layout.imported(module, [each.bound for each in group]))
        else:
            section.append(f"import {module}" + f" as {group[0].bound}" * (group[0].bound != module))
    return "\n\n".join("\n".join(section) for section in sections if section)
