"""The text of a module, from its programs."""

import ast
import importlib.resources
import textwrap
from collections.abc import Sequence

import jinja2

from btbe.families.family import FORMAT_VERSION
from btbe_derive.forms.sequential import SequentialModel
from btbe_derive.showing.notation import as_lines
from btbe_derive.stages.quantities import Quantity
from btbe_derive.stages.rewrite import Function

_ARITHMETIC = ("floats", "precise", "bounds", "checked")


def render(model: SequentialModel, quantities: Sequence[Quantity], functions: Sequence[Function]) -> str:
    regions = model.regions
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("btbe_templates", "module"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["literal"] = _literal
    environment.filters["formula"] = lambda quantity: _wrapped(as_lines(quantity, regions.taken))
    return environment.get_template("module.py.jinja").render(
        format_version=FORMAT_VERSION,
        spec=regions.spec,
        spec_lines=str(regions.spec).split("\n")[:-1],
        parameters=[
            (symbol.name, *entry)
            for symbol, entry in zip(regions.parameters, regions.spec.parameters.items(), strict=True)
        ],
        cases=list(model.first_densities),
        numeric=[quantity.name for quantity in quantities if quantity.formula is None],
        functions=functions,
        arithmetic=[_without_imports(name) for name in _ARITHMETIC],
    )


def _literal(value: object) -> str:
    """The only way that a user's text enters a module: as an ASCII literal."""
    text = ascii(value)
    return f'"{text[1:-1]}"' if isinstance(value, str) and '"' not in text else text


def _wrapped(lines: list[str]) -> list[str]:
    options = {"break_long_words": False, "break_on_hyphens": False}
    return [row for line in lines for row in textwrap.wrap(line, 100, subsequent_indent="    ", **options)]  # type: ignore[arg-type]


def _without_imports(name: str) -> str:
    source = (importlib.resources.files("btbe.arithmetic") / f"{name}.py").read_text(encoding="utf-8")
    imports = [node for node in ast.parse(source).body if isinstance(node, ast.Import | ast.ImportFrom)]
    return "\n".join(source.splitlines()[imports[-1].end_lineno :]).strip()
