"""The functions that a formula may call."""

from collections.abc import Callable, Mapping
from typing import Any

import sympy as sp

# SymPy lacks these, or would turn them into others.
Phi_inv, Phi2, besseli, Ei, digamma = (
    sp.Function(name, real=True) for name in ("Phi_inv", "Phi2", "besseli", "Ei", "digamma")
)
betainc, student, student_inv, student2 = (
    sp.Function(name, real=True) for name in ("betainc", "student", "student_inv", "student2")
)
inverse = sp.Function("inverse", real=True)  # of a formula in an Argument, and the value that it is to have
INFINITY = sp.Dummy("inf")  # as an end of an integral or a sum. SymPy's own is refused wherever it turns up


class Argument(sp.Symbol):  # type: ignore[misc]
    """The variable of a function that is inverted. It bears the function's name, and is no name of the spec."""

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set()


class LongDecimal(sp.Symbol):  # type: ignore[misc]
    """A literal exponent with many digits, named by its fraction. SymPy would take an age to find a number's root."""

    is_number = True

    @property
    def exact(self) -> sp.Rational:
        return sp.Rational(self.name.strip("()"))

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set()

    def _eval_evalf(self, precision: int) -> Any:
        return self.exact._eval_evalf(precision)  # noqa: SLF001


Functions = Mapping[str, tuple[Callable[..., sp.Expr], tuple[int, ...]]]

_ANY = tuple(range(2, 21))
FUNCTIONS: Functions = {
    "exp": (sp.exp, (1,)),
    "expm1": (lambda x: sp.exp(x) - 1, (1,)),
    "log": (sp.log, (1,)),
    "ln": (sp.log, (1,)),
    "log1p": (lambda x: sp.log(1 + x), (1,)),
    "sqrt": (sp.sqrt, (1,)),
    "abs": (sp.Abs, (1,)),
    "max": (lambda *x: sp.Max(*x, evaluate=False), _ANY),
    "min": (lambda *x: sp.Min(*x, evaluate=False), _ANY),
    "erf": (sp.erf, (1,)),
    "erfc": (sp.erfc, (1,)),
    "gamma": (sp.gamma, (1,)),
    "uppergamma": (lambda a, x: sp.uppergamma(a, x, evaluate=False), (2,)),
    "lowergamma": (lambda a, x: sp.lowergamma(a, x, evaluate=False), (2,)),
    "gammaincc": (lambda a, x: sp.uppergamma(a, x, evaluate=False) / sp.gamma(a), (2,)),
    "gammainc": (lambda a, x: sp.lowergamma(a, x, evaluate=False) / sp.gamma(a), (2,)),
    "beta": (lambda a, b: sp.gamma(a) * sp.gamma(b) / sp.gamma(a + b), (2,)),
    "digamma": (digamma, (1,)),
    "E1": (lambda x: sp.uppergamma(0, x, evaluate=False), (1,)),
    "Ei": (Ei, (1,)),
    "besseli": (besseli, (2,)),
    "Phi": (lambda z: sp.erfc(-z / sp.sqrt(2), evaluate=False) / 2, (1,)),
    "Phi_inv": (Phi_inv, (1,)),
    "Phi2": (Phi2, (3,)),
    "betainc": (betainc, (3,)),
    "student": (student, (2,)),
    "student_inv": (student_inv, (2,)),
    "student2": (student2, (4,)),
    **{name: (getattr(sp, name), (1,)) for name in ("sin", "cos", "tan", "atan", "sinh", "cosh", "tanh")},
}
# What other systems call a function, in lower case, and how to write it here.
ELSEWHERE = {
    **dict.fromkeys(("expint", "exp1", "expn"), "E1(z) for order 1, or z^(n - 1)*uppergamma(1 - n, z) for order n"),
    **dict.fromkeys(("pnorm", "ndtr", "normcdf", "phi"), "Phi(z) for the standard normal distribution function"),
    **dict.fromkeys(("qnorm", "ndtri", "norminv", "probit"), "Phi_inv(p)"),
    **dict.fromkeys(("iv", "i0", "i1"), "besseli(nu, z)"),
    **dict.fromkeys(("psi", "polygamma"), "digamma(z)"),
    **dict.fromkeys(("heaviside", "step"), "Piecewise((0, z < 0), (1, True))"),
    **dict.fromkeys(("pbeta", "ibeta", "betaincreg"), "betainc(a, b, x)"),
    **dict.fromkeys(("pt", "stdtr", "tcdf"), "student(nu, z)"),
    **dict.fromkeys(("qt", "stdtrit", "tinv"), "student_inv(nu, p)"),
    "erfinv": "Phi_inv((1 + z)/2)/sqrt(2)",
    "expi": "Ei(z)",
    "pow": "a^b",
}
