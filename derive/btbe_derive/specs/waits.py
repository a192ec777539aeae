"""The built-in waits: the named parts, and the curves of which the runtime makes a flexible wait.

In a curve, the log of the cumulative hazard rises with the log of the wait: straight in both tails, which are thus
Weibull, and by a smooth step between each two knots. So any positive slopes and rises give a distribution.
"""

from btbe.families.flexible import STEPS
from btbe_derive.specs.compose import MARGINS
from btbe_derive.specs.spec import Parameter, Spec, positive

_DESCRIPTIONS = {
    "exponential": "A constant hazard: the wait has no memory.",
    "weibull": "A hazard that rises as a power of the time if shape > 1, and falls if shape < 1.",
    "lomax": "A falling hazard and a heavy tail: exponential waits whose rates differ from unit to unit.",
    "loglogistic": "A heavy tail, and a hazard that rises and then falls if shape > 1. Its median is the scale.",
    "lognormal": "The log of the wait is normal, as it often is for a task. Its median is the scale.",
    "gamma": "A sum of exponential steps, as many as the shape. Its hazard tends to 1/scale.",
    "gompertz": "A hazard that grows exponentially, as that of ageing does.",
}


def _curve(steps: int) -> Spec:
    numbers = range(1, steps + 1)
    where = {"u": "log(x/knot)"}
    for j in numbers:
        past_knot = "u" if j == 1 else f"z{j - 1}*span{j - 1}*3/10 - span{j - 1}"
        where[f"z{j}"] = f"10*({past_knot})/(3*span{j})"
    curve = "early*u"
    if steps:
        curve = f"late*3*span{steps}/10*log(1 + exp(z{steps} - 10/3)) - early*3*span1/10*log(1 + exp(-z1))"
        curve += "".join(f" + rise{j}/(1 + exp(5/3 - z{j}))" for j in numbers)
    slopes = {"early": 1.5, **{f"rise{j}": 0.5 for j in numbers}, **({"late": 0.8} if steps else {})}
    knots = {"knot": 0.5, **{f"span{j}": 0.4 for j in numbers}}
    return Spec(
        f"steps{steps}",
        cumulative_hazard=f"exp(level + {curve})",
        parameters={"level": Parameter("(-inf, inf)", -1), **positive(**slopes, **knots)},
        where=where,
        description=f"The curve of a flexible wait, with {steps} steps between its Weibull tails.",
    )


WAIT_SPECS = {
    name: Spec(name, part.formula, part.parameters, description=_DESCRIPTIONS[name]) for name, part in MARGINS.items()
}
CURVE_SPECS = {spec.name: spec for spec in map(_curve, STEPS)}
