"""The text of a module, from its programs."""

import ast
import importlib.resources
from collections.abc import Sequence

import jinja2

from btbe.families.modules import FORMAT_VERSION
from btbe.families.ranges import DependentRange, plain
from btbe_derive.forms.sequential import SequentialModel
from btbe_derive.showing.formulas.symbols import p
from btbe_derive.showing.notation import Notation
from btbe_derive.showing.text import wrapped
from btbe_derive.specs.spec import form_in_words, is_wait
from btbe_derive.stages import layout
from btbe_derive.stages.quantities import Quantity
from btbe_derive.stages.rewrite import Function

_ARITHMETIC = ("special", "student", "inversion", "floats", "precise", "bounds", "checked")


def render(
    model: SequentialModel, quantities: Sequence[Quantity], functions: Sequence[Function], standalone: bool
) -> str:
    """A module that does not stand alone imports the arithmetic that `render_arithmetic` gives."""
    regions, environment = model.regions, _environment()
    notation = Notation(regions, quantities, tail=p)
    environment.filters["formula"] = lambda quantity: _stated(quantity, notation)
    return environment.get_template("module.py.jinja").render(
        format_version=FORMAT_VERSION,
        spec=regions.spec,
        form=form_in_words(regions.spec),
        is_wait=is_wait(regions.spec),
        cases=list(model.first_densities),
        numeric=[quantity.name for quantity in quantities if quantity.formula is None],
        functions=functions,
        standalone=standalone,
        dependent={k: str(p.range) for k, p in regions.spec.parameters.items() if isinstance(p.range, DependentRange)},
    )


def render_arithmetic() -> str:
    return _environment().get_template("arithmetic.py.jinja").render()


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("btbe_templates", "module"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    filters = (layout.literal, layout.constant, layout.signature, layout.statement, layout.item, layout.prose, plain)
    environment.filters |= {function.__name__: function for function in filters}
    environment.globals |= {"arithmetic": [*map(_without_imports, _ARITHMETIC)], "calling": _without_imports("calling")}
    return environment


def _stated(quantity: Quantity, notation: Notation) -> list[str]:
    lines = [line for equation in notation.equations(quantity, alone=True) for line in notation.plain.lines(equation)]
    return [row for line in lines for row in wrapped(line, layout.WIDTH - 8)]


def _without_imports(name: str) -> str:
    source = (importlib.resources.files("btbe.arithmetic") / f"{name}.py").read_text(encoding="utf-8")
    imports = [node for node in ast.parse(source).body if isinstance(node, ast.Import | ast.ImportFrom)]
    return "\n".join(source.splitlines()[imports[-1].end_lineno :]).strip()
