"""Special functions, in the forms that the rules need."""

from typing import Any, NamedTuple

import sympy as sp


class OmegaStep(sp.Function):  # type: ignore[misc]
    """The z >= 0 with exp(z) - 1 + k*z = m, for k >= -1 and m >= 0.

    It is Lambert's W measured from the start of the step, so it neither overflows as k nears 0 nor cancels
    as m does.
    """

    nargs = 2
    is_real = True


class GammaTail(sp.Function):  # type: ignore[misc]
    """uppergamma(a, x)/gamma(a), kept whole so that the rules know that it lies between 0 and 1."""

    nargs = 2
    is_positive = True

    @classmethod
    def eval(cls, a: sp.Expr, x: sp.Expr) -> sp.Expr | None:
        if x == 0:
            return sp.S.One
        return sp.S.Zero if x == sp.oo else None

    def fdiff(self, argindex: int = 2) -> sp.Expr:
        a, x = self.args
        return -(x ** (a - 1)) * sp.exp(-x) / sp.gamma(a)  # the spec's a holds no time


class NormalTail(sp.Function):  # type: ignore[misc]
    """erfc(z)/2, kept whole for the same reason."""

    nargs = 1
    is_positive = True

    @classmethod
    def eval(cls, z: sp.Expr) -> sp.Expr | None:
        return sp.erfc(z) / 2 if z in (0, sp.oo, -sp.oo) else None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return -sp.exp(-(self.args[0] ** 2)) / sp.sqrt(sp.pi)


class UpperGamma(sp.Function):  # type: ignore[misc]
    """uppergamma(a, x), for an a that may be 0 or less. E1(x) is that at a = 0."""

    nargs = 2
    is_positive = True

    @classmethod
    def eval(cls, a: sp.Expr, x: sp.Expr) -> sp.Expr | None:
        if x == 0:
            return sp.oo if a.is_nonpositive else sp.nan
        return sp.S.Zero if x == sp.oo else None

    def fdiff(self, argindex: int = 2) -> sp.Expr:
        a, x = self.args
        return -(x ** (a - 1)) * sp.exp(-x)


class ExpIntegral(sp.Function):  # type: ignore[misc]
    """Ei(x)."""

    nargs = 1
    is_real = True

    @classmethod
    def eval(cls, x: sp.Expr) -> sp.Expr | None:
        if x == 0:
            return -sp.oo
        if x == sp.oo:
            return sp.oo
        return -UpperGamma(0, -x) if x.is_extended_negative else None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return sp.exp(self.args[0]) / self.args[0]


class Digamma(sp.Function):  # type: ignore[misc]
    nargs = 1
    is_real = True


class BesselSeries(sp.Function):  # type: ignore[misc]
    """besseli(order, 2*sqrt(w))/w**(order/2). It is smooth and positive at w = 0, and its slope is the next order's."""

    nargs = 2
    is_positive = True

    @classmethod
    def eval(cls, order: sp.Expr, w: sp.Expr) -> sp.Expr | None:
        if w == 0:
            return 1 / sp.gamma(order + 1)
        return sp.oo if w == sp.oo else None

    def fdiff(self, argindex: int = 2) -> sp.Expr:
        return BesselSeries(self.args[0] + 1, self.args[1])


class Probit(sp.Function):  # type: ignore[misc]
    """The standard normal quantile."""

    nargs = 1
    is_real = True

    @classmethod
    def eval(cls, p: sp.Expr) -> sp.Expr | None:
        if isinstance(p, NormalTail):
            return -sp.sqrt(2) * p.args[0]
        if p.is_Add and p.as_coeff_Add()[0] == 1 and not (1 - p).is_Add:
            return -cls(1 - p)
        return {sp.S.Zero: -sp.oo, sp.S.Half: sp.S.Zero, sp.S.One: sp.oo}.get(p)

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return sp.sqrt(2 * sp.pi) * sp.exp(self**2 / 2)


class Binormal(sp.Function):  # type: ignore[misc]
    """P[X < a, Y < b], for standard normals with a correlation that holds no time."""

    nargs = 3
    is_positive = True

    @classmethod
    def eval(cls, a: sp.Expr, b: sp.Expr, rho: sp.Expr) -> sp.Expr | None:
        if rho == 0 or {a, b} & {sp.oo, -sp.oo}:
            return normal(a) * normal(b)
        return None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        own, other, rho = self.args[argindex - 1], self.args[2 - argindex], self.args[2]
        return sp.exp(-(own**2) / 2) / sp.sqrt(2 * sp.pi) * normal((other - rho * own) / sp.sqrt(1 - rho**2))


class BetaRatio(sp.Function):  # type: ignore[misc]
    """Of (a, b, x): the regularised incomplete beta function, whose a and b hold no time."""

    nargs = 3
    is_positive = True

    @classmethod
    def eval(cls, a: sp.Expr, b: sp.Expr, x: sp.Expr) -> sp.Expr | None:
        if x in (0, 1):
            return x
        return x**a if b == 1 else 1 - (1 - x) ** b if a == 1 else None

    def fdiff(self, argindex: int = 3) -> sp.Expr:
        a, b, x = self.args
        return x ** (a - 1) * (1 - x) ** (b - 1) / Beta(a, b) if argindex == 3 else sp.nan


class Beta(sp.Function):  # type: ignore[misc]
    """The beta function, kept whole since its gamma functions cancel where an argument is large."""

    nargs = 2
    is_positive = True


class Student(sp.Function):  # type: ignore[misc]
    """Of (nu, z): Student's distribution function, whose degrees of freedom hold no time."""

    nargs = 2
    is_positive = True

    @classmethod
    def eval(cls, nu: sp.Expr, z: sp.Expr) -> sp.Expr | None:
        if isinstance(z, StudentQuantile) and z.args[0] == nu:
            return z.args[1]
        if isinstance(-z, StudentQuantile) and (-z).args[0] == nu:
            return 1 - (-z).args[1]
        return {-sp.oo: sp.S.Zero, sp.S.Zero: sp.S.Half, sp.oo: sp.S.One}.get(z)

    def fdiff(self, argindex: int = 2) -> sp.Expr:
        return student_density(*self.args) if argindex == 2 else sp.nan


class StudentQuantile(sp.Function):  # type: ignore[misc]
    """Of (nu, p)."""

    nargs = 2
    is_real = True

    @classmethod
    def eval(cls, nu: sp.Expr, p: sp.Expr) -> sp.Expr | None:
        if isinstance(p, Student) and p.args[0] == nu:
            return p.args[1]
        if p.is_Add and p.as_coeff_Add()[0] == 1 and not (1 - p).is_Add:
            return -cls(nu, 1 - p)
        return {sp.S.Zero: -sp.oo, sp.S.Half: sp.S.Zero, sp.S.One: sp.oo}.get(p)

    def fdiff(self, argindex: int = 2) -> sp.Expr:
        return 1 / student_density(self.args[0], self) if argindex == 2 else sp.nan


class Bistudent(sp.Function):  # type: ignore[misc]
    """Of (nu, a, b, rho): P[X < a, Y < b] for Student's pair. Only a and b hold a time."""

    nargs = 4
    is_positive = True

    @classmethod
    def eval(cls, nu: sp.Expr, a: sp.Expr, b: sp.Expr, rho: sp.Expr) -> sp.Expr | None:
        return Student(nu, a) * Student(nu, b) if {a, b} & {sp.oo, -sp.oo} else None

    def fdiff(self, argindex: int = 2) -> sp.Expr:
        """Given one of the pair, the other is Student's with one more degree of freedom."""
        if argindex not in (2, 3):
            return sp.nan
        nu, own, other, rho = self.args[0], self.args[argindex - 1], self.args[4 - argindex], self.args[3]
        spread = sp.sqrt(nu + own**2) * sp.sqrt(1 - rho**2) / sp.sqrt(nu + 1)
        return student_density(nu, own) * Student(nu + 1, (other - rho * own) / spread)


class Curve(sp.Symbol):  # type: ignore[misc]
    """A function of one variable and some parameters, as an atom, so that no rule reaches inside it."""

    __slots__ = ("body", "notes", "variables")
    body: sp.Expr
    variables: tuple[sp.Symbol, ...]  # its own, and then the parameters
    notes: Any

    def __new__(cls, body: sp.Expr, variables: tuple[sp.Symbol, ...], notes: Any = None) -> "Curve":
        curve: Curve = sp.Symbol.__xnew__(cls, "curve", real=True)
        curve.body, curve.variables, curve.notes = body, variables, notes
        return curve

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.body, self.variables, self.notes), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.body, sp.Tuple(*self.variables), str(self.notes)

    def sort_key(self, order: Any = None) -> Any:
        return self.body.sort_key(order)

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set()

    def at(self, expr: sp.Expr, *values: sp.Expr) -> sp.Expr:
        """An expression in its variables, with these values for them."""
        return expr.xreplace(dict(zip(self.variables, values, strict=True)))


class Inverted(NamedTuple):
    """What is known of a curve that stands for one of a spec's functions."""

    name: str
    argument: sp.Lambda  # the curve's variable, from the function's own
    ends: tuple[sp.Expr | None, sp.Expr | None]  # the curve's limits at 0 and at inf
    rises: bool
    is_positive: bool


class Root(sp.Function):  # type: ignore[misc]
    """Of (curve, s, *parameters): the positive number at which a monotonic curve is s."""

    is_positive = True

    @classmethod
    def eval(cls, curve: Curve, s: sp.Expr, *parameters: sp.Expr) -> sp.Expr | None:
        if curve.at(curve.body, curve.variables[0], *parameters).has(sp.nan, sp.zoo):
            return sp.nan
        for place, end in zip((sp.S.Zero, sp.oo), curve.notes.ends, strict=True):
            if end is not None and s == curve.at(end, place, *parameters):
                return place
        return None

    def fdiff(self, argindex: int = 2) -> sp.Expr:
        curve, _, *parameters = self.args
        rise = 1 if argindex == 2 else -curve.body.diff(curve.variables[argindex - 2])
        return curve.at(rise / curve.body.diff(curve.variables[0]), self, *parameters)


class Switch(sp.Function):  # type: ignore[misc]
    """Of (test, below, above): `below` where the test is negative, and `above` elsewhere."""

    nargs = 3
    is_real = True

    @classmethod
    def eval(cls, test: sp.Expr, below: sp.Expr, above: sp.Expr) -> sp.Expr | None:
        if below == above or test.is_extended_negative:
            return below
        return above if test.is_extended_nonnegative else None

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        test, *pieces = self.args
        return Switch(test, *(piece.diff(symbol) for piece in pieces))


def normal(z: sp.Expr) -> sp.Expr:
    """The standard normal distribution function."""
    return NormalTail(-z / sp.sqrt(2))


def student_density(nu: sp.Expr, z: sp.Expr) -> sp.Expr:
    return nu ** (nu / 2) * (nu + z**2) ** (-(nu + 1) / 2) / Beta(nu / 2, sp.S.Half)


def in_textbook_functions(expr: sp.Expr) -> sp.Expr:
    """For reading. The names are those that a spec uses."""
    for kind, form in _TEXTBOOK.items():
        expr = expr.replace(kind, form)
    return expr


def _as_normal(z: sp.Expr) -> sp.Expr:
    scaled = -sp.sqrt(2) * z
    if z.has(sp.sqrt(2)) and not scaled.has(sp.sqrt(2)):
        return sp.Function("Phi")(scaled)
    return sp.Function("erfc")(z) / 2


def _as_pieces(test: sp.Expr, below: sp.Expr, above: sp.Expr) -> sp.Expr:
    if (change := sp.expand(above - below)) in (sp.expand(test), sp.expand(-test)):
        return sp.Function("max" if change == sp.expand(test) else "min")(below, above)
    return Switch(test, below, above)


def _as_inverse(curve: Curve, s: sp.Expr, *_: sp.Expr) -> sp.Expr:
    return curve.notes.argument(sp.Function(f"{curve.notes.name}_inv", positive=True)(s))


_TEXTBOOK = {
    Root: _as_inverse,
    BetaRatio: sp.Function("betainc"),
    Beta: sp.Function("beta"),
    Student: sp.Function("student"),
    StudentQuantile: sp.Function("student_inv"),
    Bistudent: sp.Function("student2"),
    GammaTail: lambda a, x: sp.Function("uppergamma")(a, x) / sp.gamma(a),
    UpperGamma: lambda a, x: sp.Function("E1")(x) if a == 0 else sp.Function("uppergamma")(a, x),
    NormalTail: _as_normal,
    ExpIntegral: sp.Function("Ei"),
    Digamma: sp.Function("digamma"),
    BesselSeries: lambda order, w: sp.Function("besseli")(order, 2 * sp.sqrt(w)) / w ** (order / 2),
    Probit: sp.Function("Phi_inv"),
    Binormal: sp.Function("Phi2"),
    Switch: _as_pieces,
}
