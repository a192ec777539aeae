"""The compiler: a spec in, the text of a checked module out.

| stage              | makes                                                              |
|--------------------|--------------------------------------------------------------------|
| split_regions      | Regions: the spec's formulas on their sides of the diagonal        |
| sequential_model   | SequentialModel: the laws of the first event and of the second     |
| check_distribution | nothing, or a refusal with a witness                               |
| apply_theorems     | Theorems: Theorems 1 and 2, the limits and the means               |
| derive_signals     | Signals: Theorem 3's probabilities                                 |
| list_quantities    | a Quantity for each function that a module may have                |
| special_cases      | the quantities again, where a parameter makes them 0/0 or slow     |
| rewrite            | a Function for each closed one: log-space, straight-line code      |
| render             | the module's text, with the part of the runtime that it carries    |
| check_module       | nothing, or a refusal because the oracle disagrees                 |

A wait goes through the same stages, as a first event that nothing follows.
"""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

from btbe.errors import BtbeError, quoted
from btbe.families.modules import from_source
from btbe_derive.derivation import Compiled, Derivation
from btbe_derive.forms import check_distribution, sequential_model
from btbe_derive.oracle.module import check_module
from btbe_derive.showing.formulas.symbols import p
from btbe_derive.showing.notation import Notation
from btbe_derive.specs.builtin import BUILTIN_SPECS
from btbe_derive.specs.files import load_spec
from btbe_derive.specs.spec import Spec
from btbe_derive.specs.waits import WAIT_SPECS
from btbe_derive.stages.quantities import list_quantities
from btbe_derive.stages.regions import split_regions
from btbe_derive.stages.render import render
from btbe_derive.stages.rewrite import rewrite
from btbe_derive.stages.signals import derive_signals
from btbe_derive.stages.special_cases import special_cases
from btbe_derive.stages.theorems import apply_theorems
from btbe_derive.threads import in_turn

SpecSource = Spec | str | PathLike[str]
Progress = Callable[[str], object]


def derive(spec: SpecSource, *, progress: Progress = lambda stage: None) -> Derivation:
    """Derive a family and check it against the oracle. `spec` is a Spec, a TOML file or a built-in's name."""
    return Derivation(compile_spec(as_spec(spec), progress))


@in_turn
def compile_spec(spec: Spec, progress: Progress = lambda stage: None, package: str | None = None) -> Compiled:
    """The module stands alone, unless it is for a `package` of built-ins."""
    try:
        return _compiled(spec, progress, package)
    except BtbeError:
        raise
    except Exception as error:  # SymPy and mpmath raise errors of many kinds on a formula that has no value somewhere
        raise BtbeError(
            f"{spec.name} could not be derived ({type(error).__name__}: {quoted(error, 120)}). Check that its formulas "
            "have real values for all times. If they have, this is a fault of btbe; please report it."
        ) from error


def _compiled(spec: Spec, progress: Progress, package: str | None) -> Compiled:
    progress("Splitting the spec at the diagonal")
    regions = split_regions(spec)
    progress("Finding the laws of the two events")
    model = sequential_model(regions)
    progress("Checking that it is a distribution")
    check_distribution(model)
    progress("Integrating and inverting")
    theorems = apply_theorems(model)
    quantities = list_quantities(theorems, derive_signals(theorems))
    progress("Writing floating-point code")
    cases = special_cases(regions, quantities)
    notation = Notation(regions, quantities, tail=p)
    source = render(model, notation, list(rewrite(quantities, regions, cases, notation)), package)
    progress("Checking the module against the mpmath oracle")
    check_module(from_source(source, with_numerics=True), spec, quantities, [case.example for case in cases])
    return Compiled(regions, quantities, source)


def generate(spec: SpecSource, out_dir: str | PathLike[str]) -> Path:
    """Derive a family and write it as `out_dir/<name>.py`. Returns that path."""
    return derive(spec).write(out_dir)


def as_spec(source: SpecSource) -> Spec:
    if isinstance(source, Spec):
        return source
    if not isinstance(source, str | PathLike):
        raise BtbeError(f"A spec is a Spec or the path of a TOML file, not a {type(source).__name__}.")
    builtin = {**WAIT_SPECS, **BUILTIN_SPECS}  # a name that is both means the pair
    return builtin[source] if isinstance(source, str) and source in builtin else load_spec(source)
