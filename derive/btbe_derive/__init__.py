"""The compiler from a spec to a module, and the checker of published claims.

The public interface is the names below. The modules inside the package may change between releases.
"""

from btbe_derive.claims import ClaimResult, verify
from btbe_derive.compiler import derive, generate
from btbe_derive.derivation import Derivation
from btbe_derive.specs.builtin import BUILTIN_SPECS
from btbe_derive.specs.compose import Part, from_copula, from_generator, from_shocks, from_transitions
from btbe_derive.specs.files import load_spec
from btbe_derive.specs.spec import Parameter, Spec, x1, x2

__all__ = [
    "BUILTIN_SPECS",
    "ClaimResult",
    "Derivation",
    "Parameter",
    "Part",
    "Spec",
    "derive",
    "from_copula",
    "from_generator",
    "from_shocks",
    "from_transitions",
    "generate",
    "load_spec",
    "verify",
    "x1",
    "x2",
]
