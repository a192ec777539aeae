"""What it costs to write a model as transitions, and to leave its hazards to be integrated numerically."""

import math
import tempfile
from functools import partial

import numpy as np

import btbe
from btbe_derive import BUILTIN_SPECS, Spec, generate
from measure import best_time, print_table

FREUND = BUILTIN_SPECS["freund_weibull"]
RATES = {"x1_first": ("rate1", "x1"), "x2_first": ("rate2", "x2"), "x2_after_x1": ("after2", "x2")}
RATES["x1_after_x2"] = "after1", "x1"
# The last factor is 1, but no rule sees that, so each hazard is integrated numerically.
HAZARDS = {"closed": "{0}*eta*{1}^(eta - 1)", "numeric": "{0}*eta*{1}^(eta - 1)*(sin({1})^2 + cos({1})^2)^eta"}


def as_transitions(hazard: str) -> btbe.Family:
    transitions = {name: {"hazard": hazard.format(*parts)} for name, parts in RATES.items()}
    with tempfile.TemporaryDirectory() as folder:
        return btbe.load_family(generate(Spec("m", parameters=FREUND.parameters, transitions=transitions), folder))


def chart_of(family: btbe.Family) -> btbe.Chart:
    return btbe.Chart(family(**family.example), alpha=0.01)


def main() -> None:
    families = [btbe.load_family(FREUND.name), *map(as_transitions, HAZARDS.values())]
    times = chart_of(families[0]).model.rvs(100_000, rng=0)
    few = np.array(times)[:, :500]
    work = {
        "`chart.run`, 100,000 vectors": lambda f: chart_of(f).run(*times).to_frame().signal.count(),
        "one elapsed ATS after a shift": lambda f: chart_of(f).ats(f(**f.example | {"eta": 1.2}), "elapsed"),
        "a fit of 500 vectors": lambda f: btbe.fit(f, *few).loglik,
        "the same, rounded": lambda f: btbe.fit(f, *np.round(few, 1), resolution=0.1).loglik,
    }
    rows = []
    for name, task in work.items():
        assert all(math.isclose(task(family), task(families[0]), rel_tol=1e-6) for family in families[1:]), name
        base, *others = (best_time(partial(task, family), 1) for family in families)
        rows.append((name, f"{base:.3f} s", *(f"{other / base:.2g}" for other in others)))
    headers = "work", "survival spec", "transitions, times as long", "with numeric hazards"
    print_table("Freund's model, written three ways", headers, rows)


if __name__ == "__main__":
    main()
