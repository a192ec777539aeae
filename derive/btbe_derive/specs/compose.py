"""A new spec from parts: a copula or a generator over two margins, three independent shocks, or transitions."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp

from btbe.errors import BtbeError, nearest, quoted
from btbe_derive.specs.parser import parse_formula
from btbe_derive.specs.spec import Parameter, Spec, positive, x1, x2
from btbe_derive.specs.writing import as_text


@dataclass(frozen=True)
class Part:
    """A margin's survival function in `x`, a survival copula in `u` and `v`, or a generator in `u`."""

    formula: sp.Expr | str
    parameters: Mapping[str, Parameter]


MARGINS = {
    "exponential": Part("exp(-x/scale)", positive(scale=5)),
    "weibull": Part("exp(-(x/scale)^shape)", positive(scale=5, shape=1.5)),
    "lomax": Part("(1 + x/scale)^-shape", positive(scale=10, shape=3.5)),
    "loglogistic": Part("1/(1 + (x/scale)^shape)", positive(scale=5, shape=3)),
    "lognormal": Part("erfc(log(x/scale)/(sqrt(2)*sigma))/2", positive(scale=5, sigma=0.6)),
    "gamma": Part("gammaincc(shape, x/scale)", positive(scale=2, shape=2.5)),
    "gompertz": Part("exp(-shape*(exp(x/scale) - 1))", positive(scale=5, shape=0.5)),
}
COPULAS = {
    "independent": Part("u*v", {}),
    "clayton": Part("(u^-theta + v^-theta - 1)^(-1/theta)", positive(theta=2)),
    "gumbel": Part("exp(-((-log(u))^(1/delta) + (-log(v))^(1/delta))^delta)", {"delta": Parameter("(0, 1]", 0.6)}),
    "frank": Part(
        "-log(1 + (exp(-theta*u) - 1)*(exp(-theta*v) - 1)/(exp(-theta) - 1))/theta",
        {"theta": Parameter("(-inf, inf)", 4)},
    ),
    "joe": Part("1 - (1 - (1 - (1 - u)^theta)*(1 - (1 - v)^theta))^(1/theta)", {"theta": Parameter("[1, inf)", 2)}),
    "gaussian": Part("Phi2(Phi_inv(u), Phi_inv(v), rho)", {"rho": Parameter("(-1, 1)", 0.6)}),
    "student": Part(
        "student2(nu, student_inv(nu, u), student_inv(nu, v), rho)",
        {**positive(nu=4), "rho": Parameter("(-1, 1)", 0.6)},
    ),
    "fgm": Part("u*v*(1 + rho*(1 - u)*(1 - v))", {"rho": Parameter("[-1, 1]", 0.5)}),
    "amh": Part("u*v/(1 - theta*(1 - u)*(1 - v))", {"theta": Parameter("[-1, 1)", 0.5)}),
}


def from_copula(name: str, copula: str | Part, margin1: str | Part, margin2: str | Part) -> Spec:
    """S(x1, x2) = C(S1(x1), S2(x2)). A part is a `Part` or a name; a margin's parameters end in 1 or 2."""
    u, of_u = _margin(margin1, x1, "1")
    v, of_v = _margin(margin2, x2, "2")
    part = _lookup(copula, COPULAS, "copula")
    survival = _read(part, {"u": u, "v": v}, "", "copula")
    return Spec(name, survival, _merged(of_u, of_v, part.parameters), where={"u": u, "v": v})


def from_generator(name: str, generator: Part, margin1: str | Part, margin2: str | Part) -> Spec:
    """An Archimedean copula over two margins: S = inverse(phi, phi(S1(x1)) + phi(S2(x2))). The generator is in `u`."""
    if not isinstance(generator, Part):
        raise BtbeError('A generator is a Part, such as Part("u^-theta - 1", {"theta": Parameter("(0, inf)", 2)}).')
    u, of_u = _margin(margin1, x1, "1")
    v, of_v = _margin(margin2, x2, "2")
    phi = "phi_" if "phi" in generator.parameters else "phi"
    where = {f"{phi}(u)": generator.formula, "u": u, "v": v}
    return Spec(name, f"inverse({phi}, {phi}(u) + {phi}(v))", _merged(of_u, of_v, generator.parameters), where=where)


def from_shocks(name: str, shock1: str | Part, shock2: str | Part, common: str | Part) -> Spec:
    """Each time ends at its own shock or the common one, which makes ties. Parameters end in 1, 2 or 12."""
    parts = [_margin(shock1, x1, "1"), _margin(shock2, x2, "2"), _margin(common, sp.Max(x1, x2), "12")]
    return Spec(name, sp.Mul(*(survival for survival, _ in parts)), _merged(*(names for _, names in parts)))


def from_transitions(
    name: str,
    *,
    x1_first: str | Part | None = None,
    x2_first: str | Part | None = None,
    tie: str | Part | None = None,
    x2_after_x1: str | Part | None = None,
    x1_after_x2: str | Part | None = None,
    dependent: bool = False,
) -> Spec:
    """Each part is the law of a wait: from the start for a first event, and from the first event for a second.

    Parameters end in 1, 2, 12, 3 and 4, in the order of the arguments. If `dependent`, a second event's wait is
    multiplied by the first time to a power, `power3` or `power4`.
    """
    waits = {
        "x1_first": (x1_first, x1, "1"),
        "x2_first": (x2_first, x2, "2"),
        "tie": (tie, x1, "12"),
        "x2_after_x1": (x2_after_x1, (x2 - x1) / (x1 ** sp.Symbol("power3") if dependent else 1), "3"),
        "x1_after_x2": (x1_after_x2, (x1 - x2) / (x2 ** sp.Symbol("power4") if dependent else 1), "4"),
    }
    transitions, groups = {}, []
    for key, (part, time, suffix) in waits.items():
        if part is not None:
            survival, parameters = _margin(part, time, suffix)
            transitions[key] = {"survival": survival}
            groups.append(parameters)
            if dependent and "after" in key:
                groups.append({f"power{suffix}": Parameter("(-inf, inf)", 0.3)})
    return Spec(name, parameters=_merged(*groups), transitions=transitions)


def _margin(margin: str | Part, time: sp.Expr, suffix: str) -> tuple[sp.Expr, dict[str, Parameter]]:
    part = _lookup(margin, MARGINS, "margin")
    return _read(part, {"x": time}, suffix, "margin"), _suffixed(part.parameters, suffix)


def _suffixed(parameters: Mapping[str, Parameter], suffix: str) -> dict[str, Parameter]:
    """The names change in the formulas of ranges too."""

    def renamed(parameter: Parameter) -> Parameter:
        text = re.sub(
            r"(?<![\w.])[^\W\d]\w*", lambda word: word[0] + suffix * (word[0] in parameters), str(parameter.range)
        )
        return Parameter(text, parameter.example)

    return {key + suffix: renamed(parameter) for key, parameter in parameters.items()}


def _read(part: Part, variables: Mapping[str, sp.Expr], suffix: str, role: str) -> sp.Expr:
    names = {key: sp.Symbol(key + suffix) for key in part.parameters}
    text = part.formula if isinstance(part.formula, str) else as_text(part.formula)
    return parse_formula(text, {**names, **variables}, role)


def _lookup(part: str | Part, known: Mapping[str, Part], role: str) -> Part:
    if isinstance(part, Part):
        return part
    if not isinstance(part, str) or part not in known:
        raise BtbeError(f"Unknown {role} {quoted(part)}.{nearest(str(part), known)} Known: {', '.join(known)}.")
    return known[part]


def _merged(*groups: Mapping[str, Parameter]) -> dict[str, Parameter]:
    merged: dict[str, Parameter] = {}
    for group in groups:
        for key, parameter in group.items():
            if key in merged:
                raise BtbeError(f"Two parts both have a parameter {key}. Rename one.")
            merged[key] = parameter
    return merged
