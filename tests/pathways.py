"""Pathways for tests, and their limits by integration in mpmath, which shares nothing with the runtime."""

import mpmath as mp
from hypothesis import strategies as st

import btbe
from btbe.families.flexible import Knots, flexible_wait

# Each wait's survival function, from the textbook.
SURVIVAL = {
    "exponential": lambda x, scale: mp.exp(-x / scale),
    "weibull": lambda x, scale, shape: mp.exp(-((x / scale) ** shape)),
    "loglogistic": lambda x, scale, shape: 1 / (1 + (x / scale) ** shape),
    "lognormal": lambda x, scale, sigma: mp.ncdf(-mp.log(x / scale) / sigma),
    "gamma": lambda x, scale, shape: mp.gammainc(shape, x / scale, mp.inf, regularized=True),
}


def weibull(scale, shape):
    return "weibull", {"scale": scale, "shape": shape}


def chain():
    return btbe.Pathway(
        {
            (None, "sent"): weibull(2, 1.5),
            ("sent", "arrived"): ("lognormal", {"scale": 6, "sigma": 0.4}),
            ("arrived", "left"): ("gamma", {"scale": 4, "shape": 3}),
        }
    )


def any_order():
    """After triage, fluids and antibiotics come in either order, unless the patient leaves first."""
    return btbe.Pathway(
        {
            (None, "triage"): weibull(1, 1.2),
            ("triage", "fluids"): weibull(5, 0.9),
            ("triage", "antibiotics"): weibull(7, 2),
            ("triage", "left"): weibull(20, 1.5),
            ("fluids", "antibiotics"): weibull(2, 1.3),
            ("antibiotics", "fluids"): weibull(3, 3),
        },
        terminal=["left"],
    )


def repairs():
    return btbe.Pathway({(None, "failure"): weibull(10, 2), ("failure", "failure"): weibull(6, 1.2)}, repeats=True)


def dependent():
    """The second wait is a Weibull's, stretched by the first."""
    wait = flexible_wait(Knots(3.0, (), ("power",), middle=2.0, reach=1.5))
    second = wait, {"level": 0.0, "early": 2.0, "power": 0.8}
    return btbe.Pathway({(None, "a"): weibull(2, 1.5), ("a", "b"): second, ("b", "c"): weibull(4, 1)})


@st.composite
def waits(draw):
    name, scale = draw(st.sampled_from(sorted(SURVIVAL))), draw(st.floats(0.5, 20))
    if name == "lognormal":
        return name, {"scale": scale, "sigma": draw(st.floats(0.3, 1))}
    shapes = {"weibull": (0.7, 4), "gamma": (0.7, 5), "loglogistic": (3, 6)}
    return name, {"scale": scale} | ({"shape": draw(st.floats(*shapes[name]))} if name in shapes else {})


@st.composite
def pathways(draw):
    """A chain of up to four stages, with up to three more transitions in any direction, and perhaps repeats."""
    stages, repeats = ["a", "b", "c", "d"][: draw(st.integers(1, 4))], draw(st.booleans())
    edges = [*zip([None, *stages], stages, strict=False)]
    others = [(a, b) for a in (None, *stages) for b in stages if (a, b) not in edges and (repeats or a != b)]
    edges += draw(st.lists(st.sampled_from(others), max_size=3, unique=True)) if others else []
    return btbe.Pathway({edge: draw(waits()) for edge in edges}, repeats=repeats)


def share_below(pathway, stage, after, had, length):
    """P[the stay is shorter | it ends in this stage]: the integral of its density times its rivals' survival."""
    awaited = {
        event: (SURVIVAL[family.name], parameters)
        for (state, event), (family, parameters) in pathway.transitions.items()
        if state == after and (pathway.repeats or event not in had)
    }
    own, parameters = awaited.pop(stage)

    def density(s):
        rivals = mp.fprod(survival(mp.exp(s), **values) for survival, values in awaited.values())
        return -mp.diff(lambda u: own(mp.exp(u), **parameters), s, h=mp.mpf(10) ** -12) * rivals

    with mp.workdps(30):
        cuts = [mp.mpf(s) for s in (-60, -25, -12, -6, -3, -1.5, 0, 1, 2, 3, 4, 6, 9, 16)]
        edge = mp.log(length)
        below = mp.quad(density, [*(s for s in cuts if s < edge), edge], method="gauss-legendre", maxdegree=4)
        above = mp.quad(density, [edge, *(s for s in cuts if s > edge)], method="gauss-legendre", maxdegree=4)
        return float(below / (below + above))
